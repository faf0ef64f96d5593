// Jobs that build, beside a fresh and a kept CI runner on the same commits.
import assert from 'node:assert/strict';
import path from 'node:path';
import { startIslet } from '../lib/islet.mjs';
import { CACHE } from '../lib/shell.mjs';
import { APPLICATIONS, application, emptyBuild, wideMonorepo } from './built-repos.mjs';
import { deliver, geometricMean, judge, median, medians, rounded, timed } from './measure.mjs';
import { runnersFor } from './runners.mjs';

const WIDE = 'wide';
const BARS = [
  ['first job', 'fresh runner', 0.75],
  ['later jobs', 'fresh runner', 1.45],
  ['later jobs', 'kept runner', 1],
];

const mapValues = (object, change) => Object.fromEntries(Object.entries(object).map(([k, v]) => [k, change(v)]));
const ask = (service, { url, target }, verify) => deliver(service.url, { repoUrl: url, target, options: { verify } });

function medianPhases(jobs) {
  const phases = new Set(jobs.flatMap((job) => Object.keys(job.timings)));
  return Object.fromEntries([...phases].map((phase) => [phase, median(jobs.map((job) => job.timings[phase] ?? 0))]));
}

async function measure(service, repo, rounds) {
  const runners = await runnersFor(repo);
  // The runners have Node and the manager too.
  await ask(service, await emptyBuild(repo.manager), false);
  const [jobs, ownBuilds] = [[], []];
  const job = async () => jobs.push(await ask(service, repo, false));
  const cold = await timed(runners.cold);
  const first = await timed(job);
  // Islet comes last, so that what it tidies up after a job falls into no runner's time.
  const times = await medians(
    { rounds, before: () => runners.clearFresh().then(repo.changeApp) },
    { fresh: runners.fresh, kept: async () => ownBuilds.push(await runners.kept()), later: job },
  );
  assert.equal(new Set(jobs.map(({ artifact }) => artifact.digest)).size, jobs.length, 'a commit changed no artifact');
  // This commit is built already, so the job is the check: its install, and the start.
  const check = await timed(async () => assert((await ask(service, repo, true)).timings.verify > 0, 'nothing started'));
  await runners.remove();
  return {
    times: {
      'cold runner': cold,
      'fresh runner': times.fresh,
      'kept runner': times.kept,
      'own build': median(ownBuilds),
      'first job': first,
      'later jobs': times.later,
      'start check': check,
    },
    phases: { 'first job': medianPhases(jobs.slice(0, 1)), 'later jobs': medianPhases(jobs.slice(1)) },
  };
}

function judgeAll({ [WIDE]: wide, ...applications }) {
  const rows = Object.values(applications);
  const ratio = (own, peer) => geometricMean(rows.map((row) => row[peer] / row[own]));
  if (rows.length) {
    console.log(`Times quicker, as geometric means over ${Object.keys(applications).join(', ')}:`);
    for (const [own, peer, atLeast] of BARS) judge(`${own}, beside the ${peer}`, ratio(own, peer), { atLeast });
    console.log(`     first job, beside the cold runner: ${rounded(ratio('first job', 'cold runner'))}`);
    console.log(`     later jobs, beside the app's own build: ${rounded(ratio('later jobs', 'own build'))}`);
  }
  if (wide) {
    judge('wide monorepo, later jobs beside the fresh runner', wide['fresh runner'] / wide['later jobs'], {
      atLeast: 5,
    });
  }
}

export async function builds({ short, only }) {
  const all = [...Object.keys(APPLICATIONS), WIDE];
  const names = all.filter((name) => name.match(only));
  assert(names.length, `--only ${only} matches none of ${all.join(', ')}`);
  const service = await startIslet({ settings: [`--islet.build.tools-dir=${path.join(CACHE, 'build-tools')}`] });
  const [rows, phaseRows] = [{}, {}];
  for (const name of names) {
    const repo = await (name === WIDE ? wideMonorepo(short) : application(name));
    const { times, phases } = await measure(service, repo, short ? 1 : 3);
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
