// Times "islet isolate" on the example monorepo, from the checkout and as installed; see docs/install.md.
import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { CHECKOUT, cleanUp, ISLET, install, shop, UNPACKED } from './test/installation.mjs';

const ROUNDS = Number(process.argv[2] ?? 31);
const COMMANDS = { checkout: path.join(CHECKOUT, 'bin/islet'), npm: ISLET, archive: path.join(UNPACKED, 'bin/islet') };

const median = (values) => values.sort((a, b) => a - b)[values.length >> 1];

function time(command, cwd) {
  const script = 'TIMEFORMAT="%R %U %S"; time "$0" isolate >/dev/null 2>&1';
  const { status, stderr } = spawnSync('bash', ['-c', script, command], { cwd, encoding: 'utf8' });
  if (status !== 0) throw new Error(`${command} exited with code ${status}`);
  const [wall, user, system] = stderr.replaceAll(',', '.').split(' ').map(Number);
  return { wall, cpu: user + system };
}

try {
  await install();
  const cwd = path.join(shop('shop'), 'apps/api');
  const names = Object.keys(COMMANDS);
  // They take turns, and the order turns too, so that a change in the machine's load hits all alike.
  const rounds = Array.from({ length: ROUNDS }, (_, round) => {
    const order = names.map((_, place) => names[(round + place) % names.length]);
    return Object.fromEntries(order.map((name) => [name, time(COMMANDS[name], cwd)]));
  });
  for (const name of names) {
    const figures = ['wall', 'cpu'].map((kind) => {
      const seconds = median(rounds.map((round) => round[name][kind]));
      const ratio = median(rounds.map((round) => round[name][kind] / round.checkout[kind]));
      return `${kind} ${seconds.toFixed(2)} s (${ratio.toFixed(2)} of the checkout's)`;
    });
    console.log(name.padEnd(9), figures.join('  '));
  }
} finally {
  cleanUp();
}
