// Preloaded into a program that Islet verifies. It ends a program that has loaded and only waits, and when one
// stops early, as for a missing secret, it checks the top-level requires that were not reached.
const fs = require('node:fs');
const Module = require('node:module');

const TOP_LEVEL_REQUIRE = /^(?:(?:const|let|var) [^=\n]+= )?(?:[\w$]+\()?require\(['"]([^'"\n]+)['"]\)/gm;
const COMMENTS_AND_TEMPLATES = /\/\*[\s\S]*?\*\/|`[^`]*`/g;
const isOwnCode = (file) => /\.c?js$/.test(file) && !file.includes('/node_modules/');

function checkRequires(file, seen) {
  if (seen.has(file) || !isOwnCode(file)) return;
  seen.add(file);
  const source = fs.readFileSync(file, 'utf8').replace(COMMENTS_AND_TEMPLATES, '');
  for (const [, specifier] of source.matchAll(TOP_LEVEL_REQUIRE)) {
    try {
      checkRequires(Module.createRequire(file).resolve(specifier), seen);
    } catch (error) {
      if (error.code === 'MODULE_NOT_FOUND') fs.writeSync(2, `Cannot find module '${specifier}' from '${file}'\n`);
    }
  }
}

process.on('exit', (code) => {
  if (code !== 0 && process.mainModule) checkRequires(process.mainModule.filename, new Set());
});

const TICK_MILLIS = 250;
const QUIET_TICKS = 4;
let quiet = 0;
let used = process.cpuUsage();
setInterval(() => {
  const { user, system } = process.cpuUsage(used);
  used = process.cpuUsage();
  const reading = (process.getActiveResourcesInfo?.() ?? []).some((kind) => /^(FSReq|CloseReq|Process)/.test(kind));
  quiet = reading || user + system > TICK_MILLIS * 40 ? 0 : quiet + 1;
  if (quiet >= QUIET_TICKS && require('node:worker_threads').isMainThread) process.exit(0);
}, TICK_MILLIS).unref();
