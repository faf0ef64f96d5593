// Starts one program and checks what it prints and serves. It runs inside the program's network namespace, since
// nothing outside can reach that loopback, and the namespace's end takes the program along.
import { spawn } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';

const PATIENCE_MS = 120_000;
/** How long a program that serves nothing has to crash after it has printed. */
const GRACE_MS = 2000;

const { command, prints, pages = {} } = JSON.parse(process.argv[2]);
const program = spawn('bash', ['-c', command], { stdio: ['ignore', 'pipe', 'pipe'] });
let printed = '';
let errors = '';
let ending;
program.stdout.setEncoding('utf8').on('data', (chunk) => {
  printed += chunk;
});
program.stderr.setEncoding('utf8').on('data', (chunk) => {
  errors += chunk;
});
const ended = new Promise((resolve) =>
  program.on('close', (code, signal) => {
    ending = code ?? signal;
    resolve();
  }),
);

/** The first truthy result of `attempt`, or nothing once the program has ended or the time is up. */
async function eventually(attempt) {
  for (const deadline = Date.now() + PATIENCE_MS; ; await sleep(50)) {
    const last = ending !== undefined || Date.now() > deadline;
    const result = await attempt();
    if (result || last) return result;
  }
}

async function findFault() {
  // Standard error doesn't count: a crash quotes the very line that would have printed the text.
  if (prints && !(await eventually(() => new RegExp(prints, 'm').test(printed)))) return `doesn't print /${prints}/`;
  for (const [page, text] of Object.entries(pages)) {
    const url = `http://127.0.0.1:${process.env.PORT}${page}`;
    const response = await eventually(() => fetch(url, { signal: AbortSignal.timeout(PATIENCE_MS) }).catch(() => {}));
    if (!response) return `doesn't answer ${url}`;
    const body = await response.text();
    if (!response.ok) return `answers ${page} with ${response.status}: ${body.slice(0, 200)}`;
    if (!body.includes(text)) return `answers ${page} without "${text}": ${body.slice(0, 200)}`;
  }
  if (!Object.keys(pages).length) await Promise.race([ended, sleep(GRACE_MS)]);
  return ending ? `ends with ${ending}` : undefined;
}

const fault = await findFault();
const output = `${printed}${errors}`.replace(/^\s+at .*\n/gm, '').trim();
process.stdout.write(fault ? `"${command}" ${fault}\n${output.slice(-1000)}` : '', () => process.exit());
