// Many clients at once, over repositories whose branch can move on at almost no cost to this process.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs/promises';
import path from 'node:path';
import { json } from 'node:stream/consumers';
import { call, runJob } from '../lib/islet.mjs';
import { deliver, percentile, rounded, timed } from './measure.mjs';
import { generated, ONE_A_FORMAT, range, source } from './repos.mjs';

export const CLIENTS = 50;

/** Writes `count` commits ahead of time, off every branch; `advance` moves main to the next. */
function prepareCommits(repo, count) {
  const git = (args, input) => execFileSync('git', args, { cwd: repo.dir, input, encoding: 'utf8' }).trim();
  const data = (text) => `data ${text.length}\n${text}\n`;
  const commit = (i) =>
    `commit refs/ahead\ncommitter test <test@example.com> ${1_600_000_000 + i} +0000\n${data('change')}${
      i ? '' : 'from refs/heads/main\n'
    }M 644 inline ${repo.targetDir}/src/file0.ts\n${data(source(`${repo.url} ${i}`))}`;
  git(['fast-import', '--quiet'], range(count).map(commit).join(''));
  const [first, ...ahead] = git(['rev-list', '--reverse', 'refs/ahead']).split('\n');
  git(['update-ref', '-d', 'refs/ahead']);
  const main = path.join(repo.dir, '.git/refs/heads/main');
  // Not synchronous: a wait for the disk would count towards every other client's time.
  const move = async () => {
    if (!ahead.length) throw new Error('The benchmark ran out of prepared commits');
    await fs.writeFile(`${main}.lock`, `${ahead.shift()}\n`);
    await fs.rename(`${main}.lock`, main);
  };
  let moved = Promise.resolve();
  const advance = () => {
    moved = moved.then(move);
    return moved;
  };
  return { ...repo, first, advance };
}

/** Ten repositories of 20 packages, two in each format, each known to the service. */
export async function busyRepos(url, commitsEach) {
  const repos = [];
  for (const manager of [...ONE_A_FORMAT, ...ONE_A_FORMAT]) {
    const repo = prepareCommits(await generated(manager, 20), commitsEach);
    repos.push({ ...repo, jobId: (await deliver(url, repo.request)).id });
  }
  return repos;
}

async function succeed(url, request) {
  const job = await runJob(url, request);
  if (job.status !== 'succeeded') throw new Error(`job ${job.status}: ${JSON.stringify(job.error)}`);
}

export const ACTIONS = {
  repeat: (url, repo) => succeed(url, repo.request),
  'by id': (url, repo) => succeed(url, { ...repo.request, ref: repo.first }),
  poll: (url, repo) => call(url, `/v1/jobs/${repo.jobId}`).then(json),
  async 'new commit'(url, repo) {
    await repo.advance();
    return deliver(url, repo.request);
  },
};

/** Each client goes round the list of actions without a pause, until the time is up. Gives a row for each action. */
export async function drive({ urls, repos, actions, seconds, clients = CLIENTS }) {
  const results = Object.fromEntries(actions.map((action) => [action, { times: [], errors: [] }]));
  const deadline = performance.now() + seconds * 1000;
  const elapsed = await timed(() =>
    Promise.all(
      range(clients).map(async (client) => {
        for (let turn = Math.floor(client / repos.length) + client; performance.now() < deadline; turn++) {
          const action = actions[turn % actions.length];
          await timed(() => ACTIONS[action](urls[client % urls.length], repos[client % repos.length])).then(
            (time) => results[action].times.push(time),
            (error) => results[action].errors.push(error),
          );
        }
      }),
    ),
  );
  return Object.fromEntries(
    Object.entries(results).map(([action, { times, errors }]) => {
      if (errors.length) console.log(`The first error of "${action}": ${errors[0].message} ${errors[0].cause ?? ''}`);
      const at = (share) => rounded(percentile(times, share) ?? NaN);
      return [
        action,
        {
          'a second': rounded((1000 * times.length) / elapsed),
          'p50 ms': at(0.5),
          'p99 ms': at(0.99),
          errors: errors.length,
        },
      ];
    }),
  );
}

export const errorsIn = (...tables) => tables.flatMap(Object.values).reduce((sum, row) => sum + row.errors, 0);
