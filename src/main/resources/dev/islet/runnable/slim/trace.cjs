// Runs @vercel/nft in an installed artifact, and writes the paths that it finds to a file in the home folder.
const fs = require('node:fs');
const path = require('node:path');

const task = JSON.parse(fs.readFileSync(process.argv[2], 'utf8'));
const { nodeFileTrace, resolve } = require(task.tracer);

const NEEDS_COMPILING = /(?<!\.d)\.([cm]?ts|[jt]sx)$/;
const SOURCE_ENDINGS = ['.ts', '.tsx', '.jsx', '.mts', '/index.ts', '/index.tsx'];
const ENTRY = '.islet-entry.js';

/** A compiler adds this import to every file with JSX. The tsconfig may extend others, so every one on the way up is asked. */
function jsxRuntimes(file) {
  const sources = new Set(['react']);
  for (let folder = path.dirname(file); folder.startsWith(process.cwd()); folder = path.dirname(folder)) {
    const config = path.join(folder, 'tsconfig.json');
    const named = fs.existsSync(config) && /"jsxImportSource"\s*:\s*"([^"]+)"/.exec(fs.readFileSync(config, 'utf8'));
    if (named) sources.add(named[1]);
  }
  return [...sources].flatMap((source) => [`${source}/jsx-runtime`, `${source}/jsx-dev-runtime`]);
}

const importing = (modules) =>
  modules.map((name) => `\nrequire(${JSON.stringify(name)});import(${JSON.stringify(name)});`).join('');

/** The tracer parses JavaScript alone. */
function readFile(file) {
  if (!fs.statSync(file, { throwIfNoEntry: false })?.isFile()) return null;
  const source = fs.readFileSync(file, 'utf8');
  if (!NEEDS_COMPILING.test(file)) return source;
  const hasJsx = file.endsWith('x');
  const { code } = require(task.compiler).transformSync(source, {
    sourcefile: path.relative('.', file),
    loader: hasJsx ? 'tsx' : 'ts',
    target: 'es2022',
    tsconfigRaw: { compilerOptions: { experimentalDecorators: true, verbatimModuleSyntax: true } },
  });
  return code + importing(hasJsx ? jsxRuntimes(file) : []);
}

/** The tracer tries TypeScript's endings only outside node_modules, where workspace packages now lie too. */
async function resolveSources(specifier, parent, ...rest) {
  try {
    return await resolve(specifier, parent, ...rest);
  } catch (error) {
    const stem = path.resolve(path.dirname(parent), specifier.replace(/\.[cm]?jsx?$/, ''));
    const source = specifier.startsWith('.') && SOURCE_ENDINGS.map((ending) => stem + ending).find(fs.existsSync);
    if (!source) throw error;
    return source;
  }
}

async function main() {
  fs.writeFileSync(ENTRY, importing(task.modules));
  const { fileList } = await nodeFileTrace([ENTRY, ...task.files], {
    conditions: ['node', ...task.conditions],
    mixedModules: true,
    // Which of the two files Node takes depends on its version.
    moduleSyncCatchall: true,
    readFile: async (file) => readFile(file),
    resolve: resolveSources,
  });
  fs.writeFileSync(path.join(process.env.HOME, task.answer), [...fileList].join('\0'));
}

main().catch((error) => {
  console.error(error.message);
  process.exit(1);
});
