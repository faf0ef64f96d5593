// Jobs that build, beside a cold and a kept CI runner on the same commits.
import assert from 'node:assert/strict';
import path from 'node:path';
import { startIslet } from '../lib/islet.mjs';
import { CACHE } from '../lib/shell.mjs';
import { APPLICATIONS, application, emptyBuild, LARGE } from './built-repos.mjs';
import { deliver, geometricMean, judge, median, rounded, timed } from './measure.mjs';
import { runnersFor } from './runners.mjs';

/** Islet's job, its peer, and how many times quicker it must be on the small apps and on the large one. */
const BARS = [
  ['default job', 'kept runner', 1, 1],
  ['verify: false', 'kept runner', 1, 1.2],
  ['first job', 'cold runner', 0.85, 0.85],
];

const mapValues = (object, change) => Object.fromEntries(Object.entries(object).map(([k, v]) => [k, change(v)]));
const ask = (service, { url, target }, options) => deliver(service.url, { repoUrl: url, target, options });

function medianPhases(jobs) {
  const phases = new Set(jobs.flatMap((job) => Object.keys(job.timings)));
  return Object.fromEntries([...phases].map((phase) => [phase, median(jobs.map((job) => job.timings[phase] ?? 0))]));
}

async function measure(service, repo, rounds) {
  const runners = await runnersFor(repo);
  // The runners have Node and the manager too.
  await ask(service, await emptyBuild(repo.manager), { verify: false });
  const [times, jobs] = [{}, {}];
  const note = (table, name, value) => Object.assign(table, { [name]: [...(table[name] ?? []), value] });
  const time = async (name, work) => note(times, name, await timed(work));
  const job = (name, options) => time(name, async () => note(jobs, name, await ask(service, repo, options)));

  await time('cold runner', runners.cold);
  await job('first job', {});
  for (let round = 0; round < rounds; round++) {
    await repo.changeApp();
    await time('kept runner', async () => note(times, 'own build', await runners.kept()));
    await job('default job', {});
    await repo.changeApp();
    await job('verify: false', { verify: false });
  }
  await runners.remove();

  const digests = Object.values(jobs).flatMap((some) => some.map(({ artifact }) => artifact.digest));
  assert.equal(new Set(digests).size, digests.length, 'a commit changed no artifact');
  for (const { start } of [...jobs['first job'], ...jobs['default job']]) assert.equal(start.verdict, 'answered');
  return { times: mapValues(times, median), phases: mapValues(jobs, medianPhases) };
}

function judgeAll({ [LARGE]: large, ...small }) {
  console.log('Times quicker:');
  const rows = Object.values(small);
  for (const [own, peer, barOfSmall, barOfLarge] of BARS) {
    const what = `${own} beside the ${peer}`;
    const ratio = (row) => row[peer] / row[own];
    if (rows.length) judge(`${what}, small apps`, geometricMean(rows.map(ratio)), { atLeast: barOfSmall });
    if (large) judge(`${what}, ${LARGE}`, ratio(large), { atLeast: barOfLarge });
  }
}

export async function builds({ short, only }) {
  const names = Object.keys(APPLICATIONS).filter((name) => name.match(only));
  assert(names.length, `--only ${only} matches none of ${Object.keys(APPLICATIONS).join(', ')}`);
  const service = await startIslet({ settings: [`--islet.build.tools-dir=${path.join(CACHE, 'build-tools')}`] });
  const [rows, phaseRows] = [{}, {}];
  for (const name of names) {
    const { times, phases } = await measure(service, await application(name), short ? 1 : 3);
    rows[name] = times;
    for (const [kind, timings] of Object.entries(phases)) phaseRows[`${name}, ${kind}`] = timings;
  }
  await service.stop();
  console.log('Seconds:');
  console.table(mapValues(rows, (times) => mapValues(times, (ms) => rounded(ms / 1000))));
  console.log("Islet's phases, in ms:");
  console.table(phaseRows);
  judgeAll(rows);
}
