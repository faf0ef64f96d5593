// Times the service beside `git`, `turbo prune` and `tar` on the same commits.
import assert from 'node:assert/strict';
import crypto from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { corpusFixtures } from '../lib/fixtures.mjs';
import { startIslet } from '../lib/islet.mjs';
import { environment } from '../lib/managers.mjs';
import { freshDir, sh, writeTree } from '../lib/shell.mjs';
import { adoptTurbo, TURBO } from '../lib/subjects.mjs';
import { deliver, geometricMean, judge, medians, rounded, timed } from './measure.mjs';
import { generated, ONE_A_FORMAT, publish, sourcesIn } from './repos.mjs';

const SOURCES_EACH = 40;
/** Each bar is some 15% below a measured ratio, to catch a regression. */
const BARS = [
  ['firstSightVsClone', 'clone+turbo', 'first sight', 0.37],
  ['newCommitVsClone', 'clone+turbo', 'new commit', 2.3],
  ['newCommitVsPull', 'pull+turbo', 'new commit', 1.75],
  ['repeatVsPull', 'pull+turbo', 'repeat', 4],
  ['byIdVsPull', 'pull+turbo', 'by id', 10.4],
];

/** A corpus holds manifests only, so each package is given sources. */
async function withSources(fixture) {
  const repo = await publish({}, async (dir) => {
    await sh(dir, `git -C "${fixture.repo}" archive HEAD | tar x`);
    writeTree(dir, sourcesIn(fs.globSync('*/**/package.json', { cwd: dir }).map(path.dirname), SOURCES_EACH, dir));
    adoptTurbo(dir, fixture.manager);
  });
  return { ...fixture, ...repo };
}

/** The least that any client must ask of the git server: where the branch is, and the newest commit's objects. */
async function askServer(url, [have, want]) {
  const packet = (line) => (line ? `${(line.length + 5).toString(16).padStart(4, '0')}${line}\n` : '0001');
  const headers = { 'git-protocol': 'version=2', 'content-type': 'application/x-git-upload-pack-request' };
  const ask = async (...lines) =>
    (
      await fetch(`${url}/git-upload-pack`, { method: 'POST', body: `${lines.map(packet).join('')}0000`, headers })
    ).text();
  assert((await ask('command=ls-refs', '', 'ref-prefix refs/heads/main')).includes(want));
  assert((await ask('command=fetch', '', 'thin-pack', `want ${want}`, `have ${have}`, 'done')).includes('PACK'));
}

async function measure(service, repo, short) {
  const work = freshDir('work', 'peers');
  const env = environment(repo.manager, path.join(work, 'home'));
  const prune = (out) =>
    `"${TURBO}" --skip-infer prune "${repo.target}" --out-dir ../${out} && tar czf ../${out}.tgz -C ../${out} .`;
  const ask = (ref) =>
    deliver(service.url, {
      repoUrl: repo.url,
      ref,
      target: repo.target,
      options: { layout: 'workspace', build: 'never' },
    });
  const firstSight = await timed(() => ask('main'));
  await sh(work, `git clone -q --depth 1 ${repo.url} kept`);
  let commits;
  const before = async () => {
    await repo.commit(sourcesIn([repo.targetDir], 1, crypto.randomUUID()));
    commits = (await sh(repo.dir, 'git rev-parse HEAD^ HEAD')).trim().split('\n');
    await sh(work, 'rm -rf fresh a b');
  };
  const times = await medians(
    { warmUp: short ? 0 : 3, rounds: short ? 1 : 7, before },
    {
      'clone+turbo': () => sh(work, `git clone -q --depth 1 ${repo.url} fresh && cd fresh && ${prune('a')}`, env),
      'pull+turbo': () => sh(path.join(work, 'kept'), `git pull -q && ${prune('b')}`, env),
      floor: () => askServer(repo.url, commits),
      'new commit': () => ask('main'),
      repeat: () => ask('main'),
      'by id': () => ask(commits[1]),
    },
  );
  return { 'first sight': rounded(firstSight), ...times };
}

export async function peers({ short, only, corpus }) {
  const service = await startIslet();
  const rows = {};
  for (const subject of corpus ? await corpusFixtures(corpus) : ONE_A_FORMAT) {
    if (!subject.id.match(only)) continue;
    rows[subject.id] = await measure(
      service,
      await (corpus ? withSources(subject) : generated(subject, short ? 6 : 60, SOURCES_EACH)),
      short,
    );
  }
  await service.stop();
  console.table(rows);
  for (const [name, peer, own, atLeast] of BARS) {
    judge(name, geometricMean(Object.values(rows).map((row) => row[peer] / row[own])), { atLeast });
  }
}
