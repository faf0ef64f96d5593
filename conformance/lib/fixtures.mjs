// Turns a case into a git repository locked by a real package manager, and records what it installs.
import assert from 'node:assert/strict';
import crypto from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import zlib from 'node:zlib';
import { edges } from './graph.mjs';
import { environment, install, PUBLIC_REGISTRY, pinned, tool } from './managers.mjs';
import { monorepoFiles } from './monorepo.mjs';
import { definitionsBehind, reporter } from './packages.mjs';
import { commitAll, freshDir, HOME, ORIGIN, REPOS, readJson, remove, sh, writeTree } from './shell.mjs';
import { MODES } from './subjects.mjs';

/** Makes a repository unless the one in the cache has the same inputs; returns what `make` recorded. */
async function cachedRepo(id, inputs, make) {
  const record = path.join(REPOS, id, '.git/expected.json');
  const key = crypto.hash('sha1', inputs);
  if (!fs.existsSync(record) || readJson(record).key !== key) {
    const recorded = await make(freshDir('repos', id));
    fs.writeFileSync(record, JSON.stringify({ key, ...recorded }));
  }
  return readJson(record);
}

export async function runBuilds(fixture, root, env) {
  for (const dir of fixture.build ?? []) await sh(path.join(root, dir), `${fixture.manager.bin} run build`, env);
}

export const runProgram = (fixture, dir, env) =>
  sh(dir, fixture.pnp && !fs.existsSync(path.join(dir, 'package-lock.json')) ? 'yarn node .' : 'node .', env);

/** What a package links to beyond its production dependencies. */
export const extraFields = (fixture) => ({
  dev: fixture.options?.includeDevDependencies,
  peers: fixture.comparesPeers,
});

/** Such a case has no artifact to compare, and its monorepo may not even install. */
const isAlwaysRefused = ({ modes = Object.keys(MODES), refused }) => modes.every((mode) => refused?.[mode]);

async function lockAndRecord(fixture, files, repo) {
  const { manager, scripts, commands = {} } = fixture;
  const root = path.join(repo, fixture.at ?? '');
  const home = freshDir('homes', fixture.id);
  const env = environment(manager, home, fixture);
  writeTree(root, files);
  writeTree(repo, fixture.outside ?? {});
  await sh(repo, 'git init -q -b main');
  await sh(root, commands.lock ?? install(manager, 'lock', scripts), env);
  if (fixture.afterLock) await sh(root, fixture.afterLock, env);
  await commitAll(repo);
  if (isAlwaysRefused(fixture)) return {};
  await sh(root, commands.frozen ?? install(manager, 'frozen', scripts), env);
  const listing =
    fixture.packed && JSON.parse(await sh(path.join(root, fixture.packed.dir), 'npm pack --dry-run --json', env));
  await runBuilds(fixture, root, env);
  const start = path.join(root, fixture.targetDir);
  const output = await runProgram(fixture, start, env);
  if (fixture.prints)
    assert.match(output, fixture.prints, `the monorepo itself doesn't show the hazard: it prints ${output}`);
  remove(home);
  return {
    output,
    packed: listing && Object.values(listing)[0].files.map((file) => file.path),
    edges: fixture.pnp ? [] : edges(start, root, extraFields(fixture)),
  };
}

/** The repository stays installed on disk: some subjects need that, and it is there to inspect. */
export async function caseFixture(name, spec, manager) {
  const id = `${name}.${manager.id}`;
  const files = monorepoFiles(spec, manager);
  const [[targetDir, { name: target = targetDir }]] = Object.entries(spec.packages);
  const env = { ...spec.env, ...(spec.tool && { TOOL_BIN: await tool(spec.tool) }) };
  const fixture = { ...spec, id, manager, target, targetDir, env, repo: path.join(REPOS, id), registry: ORIGIN };
  const recipe = [
    files,
    reporter({}),
    spec.outside,
    spec.at,
    spec.commands,
    spec.afterLock,
    spec.scripts,
    spec.options,
    `${spec.prints}`,
    ...(spec.refused ? [isAlwaysRefused(spec)] : []),
  ];
  return {
    ...fixture,
    expected: await cachedRepo(id, definitionsBehind(JSON.stringify(recipe)), (repo) =>
      lockAndRecord(fixture, files, repo),
    ),
  };
}

const realFixture = (id, manager) => ({
  id,
  manager,
  real: true,
  repo: path.join(REPOS, id),
  home: path.join(HOME, 'homes/real'),
  options: { build: 'never' },
});

/** A real monorepo's manifests and lockfile, with the edges that its own install gave. */
async function corpusFixture(file) {
  const {
    files,
    manager,
    managerVersion,
    edges: recorded,
    target,
    targetDir,
  } = JSON.parse(zlib.gunzipSync(fs.readFileSync(file)));
  const id = `${path.basename(file, '.json.gz')}.${manager}`;
  await cachedRepo(id, JSON.stringify(files), (repo) => {
    writeTree(
      repo,
      Object.fromEntries(
        Object.entries(files).map(([name, text]) => [name, text.replaceAll('{{registry}}', PUBLIC_REGISTRY)]),
      ),
    );
    return commitAll(repo, '-f').then(() => ({}));
  });
  return {
    ...realFixture(id, await pinned(manager, managerVersion)),
    target,
    targetDir,
    expected: { edges: recorded },
  };
}

export const corpusFixtures = (dir) =>
  Promise.all(
    fs
      .globSync('*.json.gz', { cwd: dir })
      .sort()
      .map((file) => corpusFixture(path.join(dir, file))),
  );

/** The tracked files of a local repository, installed here without scripts to see what its edges are. */
export async function repoFixture({
  repo: folder,
  target: targetDir = '.',
  manager: managerSpec = '',
  install: command,
}) {
  const source = path.resolve(folder);
  const manager = await pinned(...managerSpec.split('@'));
  const fixture = { ...realFixture(`${path.basename(source)}.${manager.id}`, manager), targetDir, comparesPeers: true };
  const expected = await cachedRepo(
    fixture.id,
    `${await sh(source, 'git rev-parse HEAD')} ${targetDir} ${managerSpec}`,
    async (repo) => {
      await sh(source, `git ls-files -z | tar -c --null --no-recursion -T - | tar -xC "${repo}"`);
      await commitAll(repo, '-f');
      await sh(repo, command ?? install(manager, 'frozen'), environment(manager, fixture.home));
      return { edges: edges(path.join(repo, targetDir), repo, extraFields(fixture)) };
    },
  );
  return { ...fixture, target: targetDir, expected };
}
