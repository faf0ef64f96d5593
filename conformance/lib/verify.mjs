// Judges one artifact. Throws where it is wrong; returns what it carries without need.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { extraFields, runBuilds, runProgram } from './fixtures.mjs';
import { edges, resolvePackage, surplus } from './graph.mjs';
import { environment, install, MANAGERS } from './managers.mjs';
import { readText, sh } from './shell.mjs';

// Real installs hold a few packages that no manifest names: packageExtensions, other platforms' helpers.
const IMPLICIT_ALLOWANCE = 10;

const minus = (a, b) => [...new Set(a).difference(new Set(b))];
const some = (list) => list.slice(0, 5).join('; ') + (list.length > 5 ? ` (and ${list.length - 5} more)` : '');
const filesIn = async (dir) =>
  (await sh(dir, "find . -name node_modules -prune -o ! -type d -printf '%P\\n'")).trim().split('\n');

async function checkTexts({ absent = [], present = [] }, out) {
  if (!absent.length && !present.length) return;
  const texts = (await filesIn(out)).map((file) => [file, readText(path.join(out, file))]);
  const holders = (text) => texts.filter(([, content]) => content.includes(text)).map(([file]) => file);
  for (const text of absent) assert(!holders(text).length, `${text} is in ${holders(text)}`);
  for (const text of present) assert(holders(text).length, `no file holds ${text}`);
}

/** Returns the lockfile's text. */
async function installFrozen(fixture, manager, root, env) {
  const names = manager.family === 'npm' ? [manager.lockfile, 'npm-shrinkwrap.json'] : [manager.lockfile];
  const readLockfile = () => names.map((name) => readText(path.join(root, name))).join('');
  const lockfile = readLockfile();
  assert(lockfile || fixture.lockless, `no ${manager.lockfile} in the artifact`);
  await sh(root, install(manager, 'frozen', fixture.scripts), env);
  assert(readLockfile() === lockfile || fixture.lockless, 'the install rewrote the lockfile');
  for (const name of fixture.lockfileKeeps ?? []) assert(lockfile.split(name).length > 2, `the lockfile lost ${name}`);
  return lockfile;
}

function checkGraph(fixture, start, root) {
  const actual = edges(start, root, extraFields(fixture));
  const lost = minus(fixture.expected.edges, actual);
  const gained = minus(actual, [...fixture.expected.edges, ...(fixture.mayGain ?? [])]);
  assert(!lost.length && !gained.length, `the installed graph differs\nlost: ${some(lost)}\ngained: ${some(gained)}`);
}

async function surplusFiles(fixture, start, root) {
  const files = await filesIn(resolvePackage(start, fixture.packed.name, root));
  const missing = minus(fixture.expected.packed, files);
  assert(!missing.length, `files missing: ${some(missing)}`);
  return minus(files, fixture.expected.packed);
}

export async function verify({ fixture, mode, out, home }, { targetDir, sources, split }) {
  const root = split ? path.join(out, 'json') : out;
  const start = path.join(root, targetDir);
  const has = (name) => fs.existsSync(path.join(root, name));
  const converted = mode === 'force-npm' || (has('package-lock.json') && !has(fixture.manager.lockfile));
  const manager = converted ? MANAGERS.npm11 : fixture.manager;
  const env = environment(manager, home, fixture);

  await checkTexts(fixture, out);
  const lockfile = await installFrozen(fixture, manager, root, env);
  if (split) await sh(out, 'cp -a full/. json/');
  // A deploy leaves out what the lockfile marks as dev: that is wrong if the target needs it, and else not lean.
  const marksDev = manager.family === 'npm' && !sources && !extraFields(fixture).dev && /"dev": true/.test(lockfile);
  if (marksDev) await sh(root, `${install(manager, 'frozen', fixture.scripts)} --omit=dev`, env);
  // Plug'n'Play has no folders to walk. The program's output, below, spells out the whole graph.
  if (!fixture.pnp) checkGraph(fixture, start, root);
  const unneeded = minus(surplus(start, root, extraFields(fixture)), fixture.implicit ?? []);
  const extra = fixture.real && unneeded.length <= IMPLICIT_ALLOWANCE ? [] : unneeded;
  if (marksDev) extra.push('a dev package in the lockfile');
  if (fixture.real) return extra;

  if (sources) await runBuilds(fixture, root, env);
  const output = await runProgram(fixture, start, env);
  assert(
    output === fixture.expected.output,
    `the program's output differs\nwanted ${fixture.expected.output}got    ${output}`,
  );
  for (const bin of fixture.bins ?? []) {
    assert(
      [start, root].some((dir) => fs.existsSync(path.join(dir, 'node_modules/.bin', bin))),
      `the command ${bin} is not linked`,
    );
  }
  if (lockfile.includes('unused-dep')) extra.push('unused-dep in the lockfile');
  return fixture.packed ? [...extra, ...(await surplusFiles(fixture, start, root))] : extra;
}
