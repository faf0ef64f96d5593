// Turns an application's folder into a git repository, locked by its own package manager.
import crypto from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { environment, install, MANAGERS, pinned } from './managers.mjs';
import { commitAll, freshDir, HOME, readJson, sh } from './shell.mjs';

const LOCK_ONLY = { npm: '--package-lock-only', pnpm: '--lockfile-only', bun: '--lockfile-only' };
const NO_TELEMETRY = { NEXT_TELEMETRY_DISABLED: '1', CHECKPOINT_DISABLE: '1', SCARF_ANALYTICS: 'false' };

/** The manager that a folder pins, or else the usual one for its lockfile. */
export async function managerOf(dir) {
  const manifest = path.join(dir, 'package.json');
  const pin = fs.existsSync(manifest) ? readJson(manifest).packageManager : undefined;
  const [, name, version, major] = /^(\w+)@((\d+)[^+]*)/.exec(pin ?? '') ?? [];
  if (!name) {
    const { npm11, pnpm10, yarn1, yarn4, bun } = MANAGERS;
    const yarn = fs.existsSync(path.join(dir, '.yarnrc.yml')) ? yarn4 : yarn1;
    return [pnpm10, yarn, bun].find(({ lockfile }) => fs.existsSync(path.join(dir, lockfile))) ?? npm11;
  }
  const versions = Object.values(MANAGERS).filter(({ bin }) => bin === name);
  const manager = versions.find((each) => each.major >= Number(major)) ?? versions.at(-1);
  if (!manager) throw new Error(`${manifest} pins ${pin}, which is not npm, pnpm, Yarn or Bun.`);
  // Another version of a native manager would need its install script, so the suite's own stands in.
  return manager.version === version || !/\.c?js$/.test(manager.entry) ? manager : pinned(manager.id, version);
}

/** Applications share their downloads, except with Yarn 1, whose cache breaks under two installs at once. */
export function appEnvironment(manager, name) {
  const home = path.join(HOME, 'app-homes', manager.family === 'yarn1' ? `yarn1-${name}` : 'shared');
  return environment(manager, home, { env: NO_TELEMETRY, ownYarn: true });
}

/** The repository's folder. It is kept until a file other than app.json changes. */
export async function appRepository(source) {
  const listing = await sh(source, 'find . -type f ! -path ./app.json -exec sha256sum {} + | LC_ALL=C sort');
  const name = path.basename(source);
  const id = `${name}-${crypto.hash('sha256', listing).slice(0, 12)}`;
  const repo = path.join(HOME, 'apps', id);
  if (fs.existsSync(repo)) return repo;

  const draft = freshDir('apps', `${id}.draft`);
  await sh(draft, 'cp -R "$SOURCE/." . && chmod -R u+w . && rm app.json', { ...process.env, SOURCE: source });
  const manager = await managerOf(draft);
  if (!fs.existsSync(path.join(draft, manager.lockfile))) {
    const lock = `${install(manager, 'lock')} ${LOCK_ONLY[manager.family] ?? ''}`;
    await sh(draft, `${lock} && find . -name node_modules -prune -exec rm -rf {} +`, appEnvironment(manager, name));
  }
  await commitAll(draft);
  fs.renameSync(draft, repo);
  return repo;
}
