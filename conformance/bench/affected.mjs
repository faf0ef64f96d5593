// How long POST /v1/affected takes for all the targets of a known repository, and how that follows its size and shape.
import assert from 'node:assert/strict';
import crypto from 'node:crypto';
import { json } from 'node:stream/consumers';
import { call, startIslet } from '../lib/islet.mjs';
import { MANAGERS } from '../lib/managers.mjs';
import { sh } from '../lib/shell.mjs';
import { declared, LOCKFILES } from './lockfiles.mjs';
import { judge, medians, rounded, timed } from './measure.mjs';
import { ONE_A_FORMAT, publish, range, sourcesIn } from './repos.mjs';

/** The packages that package i depends on. In each shape, all but the last one reach p0. */
const SHAPES = {
  tree: (i) => [Math.floor((i - 1) / 2)],
  deep: (i) => [i - 1],
  dense: (i) => range(20).map((k) => i - 1 - k),
};

/** Every package builds, and has a chain of ten libraries of its own. A revision is a new version at the end of p0's. */
function lockedFiles({ family, lockfile }, shape, size, id, revision) {
  const name = (i, k) => `lib-${id}-${i}-${k}`;
  const version = (i, k) => `1.0.${i === 0 && k === 9 ? revision : 0}`;
  const needs = (i, k) => (k < 10 ? { [name(i, k)]: version(i, k) } : {});
  const libraries = range(size).flatMap((i) =>
    range(10).map((k) => ({ name: name(i, k), version: version(i, k), dependencies: needs(i, k + 1) })),
  );
  const projects = range(size).map((i) => ({
    dir: `packages/p${i}`,
    name: `@acme/p${i}`,
    dependencies: needs(i, 0),
    internal: SHAPES[shape](i)
      .filter((j) => j >= 0 && i < size - 1)
      .map((j) => `@acme/p${j}`),
  }));
  const spec = ['npm', 'yarn1'].includes(family) ? '*' : 'workspace:*';
  const manifests = projects.map((project) => [
    `${project.dir}/package.json`,
    { name: project.name, version: '1.0.0', scripts: { build: 'tsc' }, dependencies: declared(project, spec) },
  ]);
  return { [lockfile]: LOCKFILES[family](projects, libraries), ...(revision === 0 && Object.fromEntries(manifests)) };
}

async function measure(service, manager, shape, size, rounds) {
  const id = crypto.randomUUID().slice(0, 6);
  const dirs = range(size).map((i) => `packages/p${i}`);
  const root = { name: 'monorepo', private: true, packageManager: `${manager.bin}@${manager.version}` };
  const repo = await publish({
    ...(manager.family === 'pnpm'
      ? { 'package.json': root, 'pnpm-workspace.yaml': 'packages:\n  - packages/*\n' }
      : { 'package.json': { ...root, workspaces: ['packages/*'] } }),
    'tsconfig.base.json': { compilerOptions: { strict: true } },
    ...Object.fromEntries(dirs.map((dir) => [`${dir}/tsconfig.json`, { extends: '../../tsconfig.base.json' }])),
    ...lockedFiles(manager, shape, size, id, 0),
    ...sourcesIn(dirs, 3, id),
  });
  let [base, revision] = ['', 0];
  const commit = async (files) => {
    base = (await sh(repo.dir, 'git rev-parse HEAD')).trim();
    await repo.commit(files);
  };
  const changeSource = () => commit(sourcesIn(['packages/p0'], 1, `${id} ${++revision}`));
  const changeLockfile = () => commit(lockedFiles(manager, shape, size, id, ++revision));
  const ask = async () => {
    const { targets } = await call(service.url, '/v1/affected', { repoUrl: repo.url, base, ref: 'main' }).then(json);
    const count = (status) => targets.filter((target) => target.status === status).length;
    assert.deepEqual([count('changed'), count('unchanged')], [size - 1, 1], JSON.stringify(targets[0]));
  };
  await changeSource();
  return {
    'first sight ms': rounded(await timed(ask)),
    ...(await medians({ rounds, before: changeSource }, { 'source commit ms': ask })),
    ...(await medians({ rounds, before: changeLockfile }, { 'lockfile commit ms': ask })),
  };
}

export async function affected({ short, only }) {
  const [size, rounds] = short ? [20, 1] : [200, 5];
  const cases = [
    [MANAGERS.pnpm10, 'tree'],
    [MANAGERS.pnpm10, 'dense'],
    ...ONE_A_FORMAT.map((manager) => [manager, 'deep']),
  ];
  const service = await startIslet({ javaFlags: '-Xmx1g' });
  for (const [manager, shape] of cases.filter(([{ id }, shape]) => `${id} ${shape}`.match(only))) {
    const label = `${manager.id} ${shape}`;
    // Unmeasured, so that compiling the code doesn't count against the smaller size and flatter the ratio.
    await measure(service, manager, shape, size, 2 * rounds);
    const small = await measure(service, manager, shape, size, rounds);
    const big = await measure(service, manager, shape, 10 * size, rounds);
    console.table({ [`${label}, ${size} packages`]: small, [`${label}, ${10 * size} packages`]: big });
    const known = ['source commit ms', 'lockfile commit ms'];
    judge(`${label}: ms for ${size} packages`, Math.max(...known.map((column) => small[column])), { atMost: 1000 });
    judge(
      `${label}: worst factor for ten times the size`,
      Math.max(...known.map((column) => big[column] / small[column])),
      { atMost: 12 },
    );
  }
  await service.stop();
}
