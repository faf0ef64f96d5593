// How time and memory follow the size of the monorepo and of the artifact.
import crypto from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { MANAGERS } from '../lib/managers.mjs';
import { sh } from '../lib/shell.mjs';
import { deliver, judge, medians, rounded, startWatched, timed } from './measure.mjs';
import { generated, ONE_A_FORMAT, range } from './repos.mjs';

const MIB = 2 ** 20;

async function measure(service, repo, rounds) {
  const job = () => deliver(service.url, repo.request);
  const first = await timed(job);
  const source = await medians({ rounds, before: repo.changeSource }, { 'source commit ms': job });
  const before = await service.heap();
  const lockfile = await medians({ rounds, before: repo.changeLockfile }, { 'lockfile commit ms': job });
  const after = await service.heap();
  return {
    'first sight ms': rounded(first),
    ...source,
    ...lockfile,
    'allocated MiB': rounded((after.allocated - before.allocated) / rounds),
    'live MiB': after.live,
  };
}

export async function growth({ short, only }) {
  const [size, rounds] = short ? [20, 1] : [200, 5];
  for (const manager of ONE_A_FORMAT.filter(({ id }) => id.match(only))) {
    const service = await startWatched();
    // Unmeasured, so that compiling the code doesn't count against the smaller size and flatter the ratio.
    await measure(service, await generated(manager, size), 2 * rounds);
    const small = await measure(service, await generated(manager, size), rounds);
    const big = await measure(service, await generated(manager, 10 * size), rounds);
    await service.stop();
    console.table({ [`${manager.id}, ${size} packages`]: small, [`${manager.id}, ${10 * size} packages`]: big });
    judge(
      `${manager.id}: worst factor for ten times the size`,
      Math.max(...Object.keys(small).map((column) => big[column] / small[column])),
      { atMost: 12 },
    );
  }
}

/** Incompressible bytes: half in one file, and half in files of 1 MiB. */
export async function large({ short }) {
  const half = short ? 16 : 512;
  const repo = await generated(MANAGERS.pnpm10, 2);
  for (const i of range(half)) {
    fs.appendFileSync(path.join(repo.dir, repo.targetDir, 'model.bin'), crypto.randomBytes(MIB));
    fs.writeFileSync(path.join(repo.dir, repo.targetDir, `part${i}.bin`), crypto.randomBytes(MIB));
  }
  // Spares the git server its own attempts to shrink them.
  await sh(repo.dir, 'git config core.compression 0 && git config core.bigFileThreshold 512k');
  await repo.commit({});
  const service = await startWatched();
  const rows = {};
  for (const format of ['tgz', 'zip']) {
    const start = performance.now();
    const { artifact } = await deliver(service.url, { ...repo.request, options: { format } });
    rows[format] = {
      MiB: Math.round(artifact.size / MIB),
      seconds: rounded((performance.now() - start) / 1000),
      'live MiB': (await service.heap()).live,
    };
  }
  await service.stop();
  console.table(rows);
  judge('GiB delivered under -Xmx512m', Math.min(rows.tgz.MiB, rows.zip.MiB) / 1024, { atLeast: (2 * half) / 1024 });
}
