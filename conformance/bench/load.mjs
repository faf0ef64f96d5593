// One node under many clients: for a minute, and for long enough to see whether anything keeps growing.
import fs from 'node:fs';
import { sh } from '../lib/shell.mjs';
import { deliver, judge, metric, startWatched } from './measure.mjs';
import { range } from './repos.mjs';
import { busyRepos, drive, errorsIn } from './traffic.mjs';

const MIX = ['new commit', 'poll', 'repeat', 'poll', 'repeat', 'poll', 'by id', 'poll', 'repeat', 'poll'];
// Low enough to be reached in the first minutes, or the disk would rightly grow all through the run.
const RETENTION = ['interval=10s', 'grace=20s', 'job-count=5000', 'artifact-size=20MB'].map(
  (setting) => `--islet.retention.${setting}`,
);

async function timesWorkedFor100(url, repo) {
  const misses = () => metric(url, /^islet_cache_requests_total\{cache="result",result="miss"/);
  const before = await misses();
  await repo.advance();
  await Promise.all(range(100).map(() => deliver(url, repo.request)));
  return (await misses()) - before;
}

export async function load({ short }) {
  const service = await startWatched();
  const repos = await busyRepos(service.url, short ? 200 : 2000);
  const run = (actions, seconds) => drive({ urls: [service.url], repos, actions, seconds: short ? 3 : seconds });
  const warmUp = await run(MIX, 60);
  const mixed = await run(MIX, 60);
  const alone = { ...(await run(['repeat'], 10)), ...(await run(['by id'], 10)) };
  const worked = await timesWorkedFor100(service.url, repos[0]);
  await service.stop();
  console.table({
    'poll, first minute': warmUp.poll,
    ...mixed,
    'repeat alone': alone.repeat,
    'by id alone': alone['by id'],
  });
  judge('errors', errorsIn(warmUp, mixed, alone), { atMost: 0 });
  judge('repeats a second, alone', alone.repeat['a second'], { atLeast: 200 });
  judge('polls in the mix, 99th percentile in ms', mixed.poll['p99 ms'], { atMost: 50 });
  judge('times the work was done for 100 identical requests', worked, { atLeast: 1, atMost: 1 });
}

export async function soak({ short }) {
  const service = await startWatched(RETENTION);
  const repos = await busyRepos(service.url, short ? 300 : 6000);
  const samples = [];
  for (const _ of range(10)) {
    // Retention removes old jobs, so the polls go to new ones.
    const polling = setInterval(
      () =>
        Promise.allSettled(
          repos.map(async (repo) => {
            repo.jobId = (await deliver(service.url, repo.request)).id;
          }),
        ),
      3000,
    );
    const table = await drive({ urls: [service.url], repos, actions: MIX, seconds: short ? 2 : 60 });
    clearInterval(polling);
    const count = (what) => fs.readdirSync(`/proc/${service.pid}/${what}`).length;
    samples.push({
      'live MiB': (await service.heap()).live,
      threads: count('task'),
      'open files': count('fd'),
      'disk MiB': parseInt(await sh(service.dataDir, 'du -sm . 2>/dev/null || true'), 10),
      'new commits a second': table['new commit']['a second'],
      errors: errorsIn(table),
    });
  }
  await service.stop();
  console.table(samples);
  judge('errors', errorsIn(samples), { atMost: 0 });
  for (const column of ['live MiB', 'threads', 'open files', 'disk MiB']) {
    const peak = (from, to) => Math.max(...samples.slice(from, to).map((sample) => sample[column]));
    judge(`${column}, the last three samples' peak over the earlier peak`, peak(7, 10) / peak(0, 7), { atMost: 1.15 });
  }
}
