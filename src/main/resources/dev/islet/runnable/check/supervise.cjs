// Starts the services and a program, watches whether it listens, asks it for a page, and writes what happened to a file.
// It runs on the program's own Node, so it uses nothing newer than Node 12.
const { execFileSync, spawn, spawnSync } = require('child_process');
const fs = require('fs');
const http = require('http');
const net = require('net');

const task = JSON.parse(fs.readFileSync(process.argv[2], 'utf8'));
const { command, page, ownNetwork, quietMillis, timeoutMillis } = task;
const servicePorts = new Set();
const TICK_MILLIS = 50;
const SETTLE_MILLIS = 150;
const OTHER_PORTS_MILLIS = 1000;
const LISTENING = '0A';
let timedOut = false;

const sleep = (millis) => new Promise((resolve) => setTimeout(resolve, millis));

function read(file) {
  try {
    return fs.readFileSync(file, 'utf8');
  } catch {
    return '';
  }
}

async function freePort() {
  const server = net.createServer();
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

/** In a network of its own, every port is the program's. Elsewhere, only the one that it was given. */
function portsToTry(given) {
  const open = ['tcp', 'tcp6']
    .flatMap((table) => read(`/proc/net/${table}`).split('\n'))
    .map((row) => row.trim().split(/\s+/))
    .filter((row) => row[3] === LISTENING)
    .map((row) => Number.parseInt(row[1].split(':')[1], 16));
  return ownNetwork && !open.includes(given) ? [...new Set(open)].filter((port) => !servicePorts.has(port)) : [given];
}

/** The status; 0 for a port that is open and speaks no HTTP; nothing for one that is closed. */
function ask(host, port) {
  return new Promise((resolve) => {
    const headers = { host: `localhost:${port}`, accept: '*/*' };
    const request = http.get({ host, port, path: page, headers, timeout: quietMillis }, (response) => {
      resolve(response.statusCode);
      response.destroy();
    });
    request.on('timeout', () => {
      timedOut = true;
      request.destroy();
    });
    request.on('error', (error) => resolve(error.syscall === 'connect' ? undefined : 0));
  });
}

/** The CPU time of a process group, and whether one of it wants the CPU or the disk. */
function activityOf(group) {
  const members = (fs.existsSync('/proc/self') ? fs.readdirSync('/proc') : [])
    .filter((name) => /^\d+$/.test(name))
    .map((id) =>
      read(`/proc/${id}/stat`)
        .replace(/^.*\) /s, '')
        .split(' '),
    )
    .filter((fields) => Number(fields[2]) === group);
  return {
    ticks: members.reduce((sum, fields) => sum + Number(fields[11]) + Number(fields[12]), 0),
    busy: members.some(([state]) => state === 'R' || state === 'D'),
  };
}

async function watch(program, port) {
  const ended = () => (program.signalCode ? 128 : program.exitCode);
  const deadline = Date.now() + timeoutMillis;
  let lastBusy = Date.now();
  let ticks = 0;
  let status;
  let firstOpen;
  while (ended() === null && Date.now() < deadline && Date.now() - lastBusy < quietMillis) {
    const answers = [];
    for (const open of portsToTry(port)) {
      const answer = await ask('127.0.0.1', open);
      answers.push(answer === undefined ? await ask('::1', open) : answer);
    }
    // A server may have several ports, and open the one for HTTP last.
    status = answers.filter(Boolean).sort()[0] || (answers.includes(0) ? 0 : status);
    if (status === 0 && !firstOpen) firstOpen = Date.now();
    if (status > 0 || Date.now() - firstOpen > OTHER_PORTS_MILLIS) break;
    await sleep(TICK_MILLIS);
    const now = activityOf(program.pid);
    if (now.busy || now.ticks - ticks > 1) lastBusy = Date.now();
    ticks = now.ticks;
  }
  if (Date.now() >= deadline) timedOut = true;
  // What a request sets off is printed, or ends the program, a moment later.
  if (status !== undefined) await sleep(SETTLE_MILLIS);
  return { status, exitCode: ended() };
}

/** Debian and Red Hat keep PostgreSQL's programs off the path, in a folder for each version. */
function programOf(...names) {
  const below = (folder, prefix) =>
    (fs.existsSync(folder) ? fs.readdirSync(folder) : [])
      .filter((name) => name.startsWith(prefix))
      .map((name) => `${folder}/${name}/bin`)
      .reverse();
  const own = process.env.PATH.split(':').filter((folder) => !folder.includes('node_modules'));
  const found = [...own, ...below('/usr/lib/postgresql', ''), ...below('/usr', 'pgsql')]
    .flatMap((folder) => names.map((name) => `${folder}/${name}`))
    .find((file) => fs.existsSync(file));
  if (!found) throw new Error(`this machine has no ${names[0]}.`);
  return found;
}

const SERVICES = {
  postgres() {
    const options = { cwd: '/tmp', stdio: ['ignore', 'ignore', 'pipe'] };
    execFileSync(programOf('initdb'), ['-D', '/tmp/postgres', '-U', 'postgres', '-A', 'trust', '--no-sync'], options);
    const start = ['start', '-w', '-D', '/tmp/postgres', '-l', '/tmp/postgres.log', '-o', '-F -k /tmp -p 5432'];
    execFileSync(programOf('pg_ctl'), start, options);
    return 5432;
  },
  async redis() {
    const server = spawn(programOf('redis-server', 'valkey-server'), ['--save', ''], { cwd: '/tmp', stdio: 'ignore' });
    while (!portsToTry(0).includes(6379)) {
      if (server.exitCode !== null) throw new Error(`redis-server exited with code ${server.exitCode}.`);
      await sleep(TICK_MILLIS);
    }
    return 6379;
  },
};

async function check() {
  try {
    for (const name of task.services) servicePorts.add(await SERVICES[name]());
  } catch (error) {
    return { failedService: error.message };
  }
  const port = await freePort();
  const env = { ...process.env, ...task.env, PORT: `${port}` };
  for (const [index, script] of task.scripts.entries()) {
    console.log(`Running the script ${task.scriptNames[index]}`);
    const options = { env, stdio: ['ignore', 'inherit', 'inherit'], timeout: task.scriptTimeoutMillis };
    const { status, error = {} } = spawnSync('/bin/sh', ['-c', script], options);
    timedOut = error.code === 'ETIMEDOUT';
    if (status !== 0) return { failedScript: task.scriptNames[index] };
  }
  const program = spawn('/bin/sh', ['-c', command], { env, detached: true, stdio: ['pipe', 'inherit', 'inherit'] });
  const seen = await watch(program, port);
  try {
    process.kill(-program.pid, 'SIGKILL');
  } catch {
    // It has ended by itself.
  }
  return seen;
}

check().then((seen) => {
  fs.writeFileSync(process.argv[3], JSON.stringify({ ...seen, timedOut }));
  process.exit(0);
});
