// Clocks, averages, and what the JVM says of its heap.
import assert from 'node:assert/strict';
import crypto from 'node:crypto';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import { artifactOf, call, runJob, startIslet } from '../lib/islet.mjs';
import { freshDir, readText, sh } from '../lib/shell.mjs';

export const percentile = (values, share) =>
  values.toSorted((a, b) => a - b)[Math.min(values.length - 1, Math.floor(values.length * share))];
export const median = (values) => percentile(values, 0.5);
export const geometricMean = (values) =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
export const rounded = (value) => Number(value.toPrecision(3));

export async function timed(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** Runs the steps in turn in each round, so that they share the machine's mood; gives each one's median in ms. */
export async function medians({ warmUp = 0, rounds, before }, steps) {
  const times = Object.fromEntries(Object.keys(steps).map((name) => [name, []]));
  for (let round = -warmUp; round < rounds; round++) {
    await before?.(round);
    for (const [name, step] of Object.entries(steps)) {
      const time = await timed(step);
      if (round >= 0) times[name].push(time);
    }
  }
  return Object.fromEntries(Object.entries(times).map(([name, values]) => [name, rounded(median(values))]));
}

/** Prints a figure beside its bar. A miss makes the command fail. */
export function judge(what, value, { atLeast = -Infinity, atMost = Infinity }) {
  const holds = value >= atLeast && value <= atMost;
  console.log(
    `${holds ? 'ok  ' : 'MISS'} ${what}: ${rounded(value)} (${atMost < Infinity ? `at most ${atMost}` : `at least ${atLeast}`})`,
  );
  if (!holds) process.exitCode = 1;
}

/** Runs a job, reads its archive to the end and checks the digest. */
export async function deliver(url, request) {
  const job = await runJob(url, request);
  const hash = crypto.createHash('sha256');
  for await (const chunk of await artifactOf(url, job)) hash.update(chunk);
  assert(job.artifact.digest.endsWith(hash.digest('hex')), `the archive of job ${job.id} is not its digest's`);
  return job;
}

/** The sum of the Prometheus samples whose name and labels match. */
export async function metric(url, pattern) {
  const lines = (await call(url, '/actuator/prometheus').then(text)).split('\n');
  return lines
    .filter((line) => !line.startsWith('#') && pattern.test(line))
    .reduce((sum, line) => sum + Number(line.split(' ').at(-1)), 0);
}

/** A service under -Xmx512m, whose `heap()` collects garbage and says in MiB what is live and was allocated so far. */
export async function startWatched(settings) {
  const log = path.join(freshDir('work', 'heap'), 'gc.log');
  const service = await startIslet({ javaFlags: `-Xmx512m -Xlog:gc:file=${log}`, settings });
  const heap = async () => {
    await sh('.', `jcmd ${service.pid} GC.run`);
    const pauses = [...readText(log).matchAll(/(\d+)M->(\d+)M/g)].map(([, before, after]) => [
      Number(before),
      Number(after),
    ]);
    const live = pauses.at(-1)[1];
    return { live, allocated: pauses.reduce((sum, [before, after]) => sum + before - after, live) };
  };
  return { ...service, heap };
}
