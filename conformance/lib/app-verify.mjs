// Holds a job and its unpacked artifact to what the case's app.json says.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { appEnvironment, managerOf } from './app-repository.mjs';
import { install } from './managers.mjs';
import { readJson, readText, sh } from './shell.mjs';

const PRODUCTION = { npm: '--omit=dev', pnpm: '--prod', yarn1: '--production', bun: '--production' };
/** No framework's default, so a server that ignores `PORT` fails. Each program has a loopback of its own. */
const ADDRESS = { PORT: '8642', HOST: '127.0.0.1', HOSTNAME: '127.0.0.1' };

/** Yarn 2+ has no command that is both frozen and without devDependencies. */
const productionInstall = (manager) =>
  manager.family === 'berry'
    ? `${install(manager, 'frozen')} && yarn workspaces focus --all --production`
    : `${install(manager, 'frozen', true)} ${PRODUCTION[manager.family]}`;

/** What is wrong with the job's own account of its artifact. */
export function jobFaults(app, job) {
  const warnings = job.warnings
    .filter(({ code }) => !app.warnings?.includes(code))
    .map(({ code, message }) => `warning ${code}: ${message}`);
  const start = Object.entries(app.start ?? {})
    .filter(([field, wanted]) => job.start?.[field] !== wanted)
    .map(([field, wanted]) => `start.${field} is ${job.start?.[field] ?? 'missing'}, not ${wanted}`);
  return [...warnings, ...start];
}

/** Runs `command` in `dir` with no network but its own loopback, and checks it against `prints` and `pages`. */
export async function checkProgram(dir, command, { prints, pages, env: own }, env) {
  const fault = await sh(
    dir,
    'bwrap --dev-bind / / --proc /proc --unshare-net --unshare-pid --die-with-parent node "$PROBE" "$EXPECTED"',
    {
      ...env,
      ...ADDRESS,
      NODE_ENV: 'production',
      ...own,
      PROBE: path.join(import.meta.dirname, 'app-probe.mjs'),
      EXPECTED: JSON.stringify({ command, prints, pages }),
    },
  );
  assert(!fault, fault);
}

function checkSite(out, directory, text) {
  assert(directory, 'the job names no start.directory');
  const page = readText(path.join(out, directory, 'index.html'));
  assert(page.includes(text), `${directory}/index.html is missing or lacks "${text}"`);
  for (const [, asset] of page.matchAll(/(?:src|href)="(\/[^/"][^"?#]*\.\w+)["?#]/g))
    assert(fs.existsSync(path.join(out, directory, asset)), `${directory}/index.html loads ${asset}, which is missing`);
}

async function installAndStart(app, out, options) {
  const manager = await managerOf(out);
  const env = appEnvironment(manager, app.name);
  // An install would mend what these promise to have ready.
  const ready = options.slim || options.install || options.platform === 'lambda';
  const needsInstall = !ready && fs.existsSync(path.join(out, manager.lockfile));
  if (needsInstall) await sh(out, productionInstall(manager), { ...env, NODE_ENV: 'production', ...app.env });
  // Yarn 2+ runs no script in a folder that it hasn't installed itself.
  const runner = needsInstall || manager.family !== 'berry' ? manager.bin : 'npm';
  const start = readJson(path.join(out, 'package.json')).scripts?.start ? `${runner} run start` : 'node .';
  await checkProgram(out, app.run ?? start, app, env);
}

/** Rejects unless the artifact in `out` works. Returns its size in megabytes, once installed. */
export async function verifyArtifact(app, job, out, options) {
  if (app.site) checkSite(out, job.start?.directory, app.site);
  else await installAndStart(app, out, options);
  for (const file of app.absent ?? []) assert(!fs.existsSync(path.join(out, file)), `it holds ${file}`);
  const megabytes = parseInt(await sh(out, 'du --summarize --bytes --count-links .'), 10) / 1e6;
  const limit = (options.slim && app.slimMegabytes) || app.megabytes || Infinity;
  assert(megabytes <= limit, `it holds ${megabytes.toFixed(1)} MB, more than ${limit}`);
  return megabytes;
}
