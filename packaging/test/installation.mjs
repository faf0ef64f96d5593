// Islet as a user has it: packaged, installed outside the checkout, and with no Java on the path.
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

export const CHECKOUT = fileURLToPath(new URL('../..', import.meta.url));
export const SCRATCH = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'islet-install-')));
export const PROJECT = path.join(SCRATCH, 'my büro');
export const ISLET = path.join(PROJECT, 'node_modules/.bin/islet');
export const UNPACKED = path.join(SCRATCH, 'dé pôt');
export const PLATFORM = `@islet/linux-${process.arch}`;
export const RUNTIME = path.join(PROJECT, 'node_modules', PLATFORM, 'runtime');
export const BARE = { PATH: path.join(SCRATCH, 'path'), HOME: path.join(SCRATCH, 'home'), LANG: 'C' };

export const which = (name) =>
  fs.realpathSync(execFileSync('sh', ['-c', 'command -v "$0"', name], { encoding: 'utf8' }).trim());
export const JAVA = process.env.JAVA_HOME ? path.join(process.env.JAVA_HOME, 'bin/java') : which('java');

const groups = [];

/** Starts a program in a process group of its own, which `cleanUp` ends if the program hasn't. */
export function start(command, args, { cwd = PROJECT, env = {}, input } = {}) {
  const child = spawn(command, args, { cwd, env: { ...BARE, ...env }, detached: true });
  groups.push(child);
  if (input !== undefined) child.stdin.end(input);
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) {
    child[name].setEncoding('utf8').on('data', (text) => {
      output[name] += text;
    });
  }
  // Not "exit": the pipes close only when the JVM, which shares them, is gone too.
  const ended = once(child, 'close').then(([code, signal]) => {
    groups.splice(groups.indexOf(child), 1);
    return { code, signal, ...output };
  });
  const printed = (pattern) =>
    new Promise((resolve, reject) => {
      const look = () => {
        const match = pattern.exec(output.stdout + output.stderr);
        if (match) resolve(match);
      };
      child.stdout.on('data', look);
      child.stderr.on('data', look);
      look();
      ended.then(() => reject(new Error(`${command} ended without ${pattern}:\n${output.stdout}${output.stderr}`)));
    });
  return { child, ended, printed };
}

export const run = (command, args, options) => start(command, args, { input: '', ...options }).ended;

export async function succeed(command, args, options) {
  const result = await run(command, args, options);
  assert.equal(result.code, 0, `${command} failed:\n${result.stdout}${result.stderr}`);
  return result;
}

/** For setting a test up, with all of this machine's tools. */
export const shell = (cwd, script, ...args) =>
  succeed('sh', ['-ec', script, 'sh', ...args], { cwd, env: { ...process.env, LC_ALL: 'C.UTF-8' } });

export function folder(...parts) {
  const dir = path.resolve(SCRATCH, ...parts);
  fs.mkdirSync(dir, { recursive: true });
  return dir;
}

export function script(file, text) {
  fs.writeFileSync(path.join(folder(path.dirname(file)), path.basename(file)), `#!/bin/sh\n${text}\n`, { mode: 0o755 });
}

/** A copy of the example monorepo, with a file whose name is beyond ASCII. */
export function shop(...parts) {
  const dir = folder(...parts);
  fs.cpSync(path.join(CHECKOUT, 'examples/shop'), dir, { recursive: true });
  fs.writeFileSync(path.join(dir, 'apps/api/src/café.txt'), 'crème');
  return dir;
}

export async function install() {
  for (const dir of [BARE.PATH, BARE.HOME, PROJECT, UNPACKED]) folder(dir);
  fs.symlinkSync(process.execPath, path.join(BARE.PATH, 'node'));
  for (const tool of ['npx', 'sh', 'locale', 'readlink']) fs.symlinkSync(which(tool), path.join(BARE.PATH, tool));
  fs.writeFileSync(path.join(BARE.HOME, '.npmrc'), 'offline=true\nupdate-notifier=false\n');
  fs.writeFileSync(path.join(PROJECT, 'package.json'), '{}');

  await shell(CHECKOUT, 'bin/package --fast');
  const dist = path.join(CHECKOUT, 'target/dist');
  await Promise.all([
    shell(PROJECT, 'npm install --offline --no-audit --cache "$2" "$1"/*.tgz', dist, folder('npm-cache')),
    shell(UNPACKED, 'tar -xzf "$1"/*.tar.gz --strip-components=1', dist),
  ]);
}

export function cleanUp() {
  for (const { pid } of groups) {
    try {
      process.kill(-pid, 'SIGKILL');
    } catch {
      // It has ended meanwhile.
    }
  }
  fs.rmSync(SCRATCH, { recursive: true, force: true, maxRetries: 5 });
}
