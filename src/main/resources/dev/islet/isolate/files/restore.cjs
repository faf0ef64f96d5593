// Written by Islet. The build generated files into node_modules, or linked to packages there. This puts them back after an
// install, wherever the package manager has placed those packages.
const fs = require('node:fs');
const path = require('node:path');

const root = path.dirname(__dirname);
const { folders, links, packageFolders } = JSON.parse(fs.readFileSync(path.join(__dirname, 'index.json'), 'utf8'));

function childrenOf(folder) {
  try {
    return fs.readdirSync(folder).sort();
  } catch {
    return [];
  }
}

/** Each installed copy of a package, the shallowest first. */
function copiesOf(name, version) {
  const open = new Set(packageFolders.map((folder) => path.join(root, folder, 'node_modules')));
  const copies = new Set();
  for (const modules of open) {
    const manifest = path.join(modules, name, 'package.json');
    if (fs.existsSync(manifest) && (!version || require(manifest).version.startsWith(version))) {
      copies.add(fs.realpathSync(path.dirname(manifest)));
    }
    for (const child of childrenOf(modules)) {
      const holdsPackages = /^(@|\.(pnpm|bun|store)$)/.test(child);
      for (const inner of holdsPackages ? childrenOf(path.join(modules, child)) : ['']) {
        const nested = path.join(modules, child, inner, 'node_modules');
        if (fs.existsSync(nested)) open.add(fs.realpathSync(nested));
      }
    }
  }
  return [...copies];
}

/** Files are replaced, never written into: they may be hard links to a store that other projects share. */
function copy(from, to) {
  if (fs.statSync(from).isDirectory()) {
    fs.mkdirSync(to, { recursive: true });
    for (const child of childrenOf(from)) copy(path.join(from, child), path.join(to, child));
  } else {
    fs.rmSync(to, { force: true });
    fs.copyFileSync(from, to);
  }
}

for (const { from, beside, version, into = [] } of folders) {
  const up = beside?.startsWith('@') ? '../..' : '..';
  const places = beside ? copiesOf(beside, version).map((found) => path.join(found, up)) : [];
  for (const modules of [...places, ...into.map((folder) => path.join(root, folder, 'node_modules'))]) {
    copy(path.join(__dirname, from), modules);
  }
}

for (const { link, name, version, inside } of links) {
  const [found] = copiesOf(name, version);
  if (!found) throw new Error(`${link} must lead to ${name}, which is not installed.`);
  const place = path.join(root, link);
  fs.mkdirSync(path.dirname(place), { recursive: true });
  fs.rmSync(place, { force: true, recursive: true });
  fs.symlinkSync(path.relative(fs.realpathSync(path.dirname(place)), path.join(found, inside)), place, 'junction');
}
