// Preloaded into a build's Node processes. A file system records reads, but not that a path was asked for and wasn't there.
const fs = require('node:fs');
const Module = require('node:module');
const path = require('node:path');
const { fileURLToPath } = require('node:url');

const { root, log } = JSON.parse(fs.readFileSync(path.join(__dirname, 'note-probes.json'), 'utf8'));
const { openSync, writeSync } = fs;
const seen = new Set();
let descriptor;

function note(given, ending) {
  try {
    const text = given instanceof URL ? fileURLToPath(given) : Buffer.isBuffer(given) ? given.toString() : given;
    if (typeof text !== 'string' || text.includes('/node_modules/')) return;
    const file = path.resolve(text) + ending;
    if (!file.startsWith(`${root}/`) || seen.has(file)) return;
    seen.add(file);
    descriptor ??= openSync(log, 'a');
    writeSync(descriptor, `${file.slice(root.length + 1) || '/'}\0`);
  } catch {
    // The call itself reports a path that is none.
  }
}

function watch(holder, name, pathsOf = ([first]) => [first]) {
  const original = holder[name];
  if (typeof original !== 'function') return;
  // What the package manager itself lists tells nothing of a script.
  const ending = /^(read|open)dir/.test(name) && process.env.npm_lifecycle_event ? '/' : '';
  // A proxy keeps what hangs on the function, such as realpath.native.
  holder[name] = new Proxy(original, {
    apply(target, self, args) {
      for (const given of pathsOf(args)) note(given, ending);
      return Reflect.apply(target, self, args);
    },
  });
}

for (const name of 'access exists stat lstat open readFile readdir opendir realpath readlink copyFile cp link'.split(
  ' ',
)) {
  watch(fs, name);
  watch(fs, `${name}Sync`);
  watch(fs.promises, name);
}
watch(Module, '_resolveFilename', ([request, parent]) =>
  /^[./]/.test(request)
    ? ['', '.js', '.json'].map((ending) => path.resolve(parent?.path ?? '.', request + ending))
    : [],
);
Module.syncBuiltinESMExports();
