// Runs parts of the benchmark; see docs/performance.md.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import os from 'node:os';
import { parseArgs } from 'node:util';
import { ISLET } from '../lib/islet.mjs';
import { sh } from '../lib/shell.mjs';
import { affected } from './affected.mjs';
import { builds } from './builds.mjs';
import { cluster } from './cluster.mjs';
import { growth, large } from './growth.mjs';
import { images } from './images.mjs';
import { load, soak } from './load.mjs';
import { peers } from './peers.mjs';
import { start } from './start.mjs';

const PARTS = { peers, growth, large, load, soak, cluster, builds, images, start, affected };
const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: { short: { type: 'boolean' }, only: { type: 'string', default: '.' }, corpus: { type: 'string' } },
});
const parts = positionals.flatMap((part) => (part === 'all' ? Object.keys(PARTS) : part));
if (!parts.length || !parts.every((part) => Object.hasOwn(PARTS, part))) {
  console.error(`Usage: bin/bench all|${Object.keys(PARTS).join('|')}... [--short] [--only REGEX] [--corpus DIR]`);
  process.exit(2);
}

// Builds the jar if need be, so that no measurement includes that.
await sh('.', `"${ISLET}" --help`);
// In a process of its own: starting git for each request would hold up the clients and count as Islet's latency.
const gitServer = fork(new URL('server.mjs', import.meta.url));
await once(gitServer, 'message');
const java = process.env.JAVA_HOME ? `${process.env.JAVA_HOME}/bin/java` : 'java';
const [runtime] = (await sh('.', `"${java}" --version`)).split('\n');
console.log(
  `${os.availableParallelism()} x ${os.cpus()[0].model}, ${Math.round(os.totalmem() / 2 ** 30)} GiB, ${runtime}`,
);
for (const part of parts) {
  console.log(
    `\n== ${part}${flags.short ? ' (short form: not figures to quote)' : ''}, load average ${os.loadavg()[0]}`,
  );
  await PARTS[part](flags);
}
process.exit();
