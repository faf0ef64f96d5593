// Replays the Dockerfile's last stage without a container engine, and runs one job that builds there.
import assert from 'node:assert/strict';
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { test } from 'node:test';
import { freePort, PROJECT, runJob, waitFor } from '../../conformance/lib/islet.mjs';
import { CACHE, writeTree } from '../../conformance/lib/shell.mjs';

const JAR = path.join(PROJECT, 'target/islet.jar');
const stage = fs
  .readFileSync(path.join(PROJECT, 'Dockerfile'), 'utf8')
  .split(/^FROM /m)
  .at(-1)
  .replaceAll('\\\n', '');
const all = (name) => [...stage.matchAll(new RegExp(`^${name} (.*)`, 'gm'))].map((found) => found[1]);
const npm = (...words) => execFileSync('npm', words, { encoding: 'utf8' }).trim();

/** Debian with this machine's Node and npm stands in for the official Node image. It is made once for each text of the RUN lines. */
function rootFolder() {
  const root = path.join(
    CACHE,
    `dockerfile-${createHash('sha256').update(all('RUN').join()).digest('hex').slice(0, 16)}`,
  );
  if (fs.existsSync(root)) return root;
  const npmFolder = path.dirname(
    path.dirname(fs.realpathSync(execFileSync('which', ['npm'], { encoding: 'utf8' }).trim())),
  );
  const hooks = [
    `copy-in ${fs.realpathSync(process.execPath)} /usr/local/bin`,
    `copy-in ${npmFolder} /usr/local/lib`,
    'ln -s ../lib/npm/bin/npm-cli.js "$1/usr/local/bin/npm"',
    ...all('RUN').map((line) => `chroot "$1" sh -c '${line.replaceAll("'", "'\\''")}'`),
  ];
  const flags = ['--quiet', '--variant=apt', '--skip=output/dev', ...hooks.map((hook) => `--customize-hook=${hook}`)];
  const draft = `${root}.${process.pid}`;
  fs.mkdirSync(draft, { recursive: true });
  execFileSync('mmdebstrap', [...flags, stage.match(/-(\w+)-slim/)[1], `${draft}.tar`], { stdio: 'inherit' });
  execFileSync('tar', ['xf', `${draft}.tar`, '--no-same-owner', '-C', draft]);
  fs.rmSync(`${draft}.tar`);
  for (const folder of ['dev', 'opt/islet', 'etc/islet']) fs.mkdirSync(path.join(draft, folder), { recursive: true });
  fs.renameSync(draft, root);
  return root;
}

test('a job builds and starts in the last stage of the Dockerfile', async (t) => {
  const work = fs.mkdtempSync(path.join(os.tmpdir(), 'islet-dockerfile-'));
  const made = spawnSync('java', ['-jar', JAR, 'token', 'ci', '--repository=/srv/**'], { encoding: 'utf8' });
  process.env.SERVICE_TOKEN = made.stderr.trim().split(' ').at(-1);
  const port = await freePort();

  writeTree(work, {
    'settings/application.yaml': made.stdout,
    'settings/application.properties': `server.port=${port}\nislet.outbound.repositories=/srv/**\n`,
    'home/.npmrc': `registry=${npm('config', 'get', 'registry')}\n`,
    'data/.keep': '',
    'srv/shop/package.json': { name: 'shop', scripts: { build: 'cp source.js built.js', start: 'node built.js' } },
    'srv/shop/package-lock.json': { lockfileVersion: 3, packages: { '': { name: 'shop' } } },
    'srv/shop/source.js': "require('http').createServer((_, out) => out.end()).listen(process.env.PORT)",
  });
  execFileSync(
    'sh',
    ['-c', 'git init -q && git add . && git -c user.name=t -c user.email=t@example.com commit -qm start'],
    { cwd: path.join(work, 'srv/shop') },
  );
  const jar = all('COPY')[0].split(' ').at(-1);
  const authorities = process.env.NODE_EXTRA_CA_CERTS;
  const variables = [
    'PATH=/usr/local/bin:/usr/bin:/bin',
    `HOME=${all('WORKDIR')[0]}`,
    ...all('ENV').flatMap((line) => line.trim().split(/\s+/)),
  ];
  const container = spawn(
    'bwrap',
    [
      [
        '--unshare-user',

        '--uid',
        all('USER')[0],
        '--gid',
        all('USER')[0],

        '--clearenv',
      ],
      // No path of /proc is masked, as the Compose file asks: the build's sandbox couldn't mount its own otherwise.
      ['--ro-bind', rootFolder(), '/', '--bind', '/proc', '/proc', '--dev', '/dev', '--tmpfs', '/tmp'],
      [
        '--tmpfs',
        path.dirname(jar),
        '--ro-bind',
        JAR,
        jar,
        '--ro-bind',
        `${work}/settings`,
        '/etc/islet',
        '--ro-bind',
        `${work}/srv`,
        '/srv',
      ],
      [
        '--bind',
        `${work}/home`,
        all('WORKDIR')[0],
        '--bind',
        `${work}/data`,
        all('VOLUME')[0],
        '--chdir',
        all('WORKDIR')[0],
      ],
      ['/etc/resolv.conf', '/etc/hosts'].flatMap((file) =>
        fs.existsSync(rootFolder() + file) ? ['--ro-bind', file, file] : [],
      ),
      authorities ? ['--ro-bind', authorities, '/tmp/ca.pem', '--setenv', 'NODE_EXTRA_CA_CERTS', '/tmp/ca.pem'] : [],
      variables.flatMap((variable) => ['--setenv', ...variable.split(/=(.*)/, 2)]),
      JSON.parse(all('ENTRYPOINT')[0]),
      JSON.parse(all('CMD')[0]),
    ].flat(),
    { stdio: ['ignore', 'pipe', 'inherit'], detached: true },
  );
  // The pipe closes only once the service has ended, to which the entry point passes the signal.
  container.stdout.pipe(process.stdout);
  t.after(async () => {
    const ended = new Promise((resolve) => container.once('close', resolve));
    if (container.exitCode === null && process.kill(-container.pid, 'SIGTERM')) await ended;
    fs.rmSync(work, { recursive: true, force: true, maxRetries: 5 });
  });
  const url = `http://127.0.0.1:${port}`;
  await waitFor(container, async () => assert((await fetch(`${url}/actuator/health/readiness`)).ok));

  const job = await runJob(url, {
    repoUrl: '/srv/shop',
    target: '.',
    options: { checkServices: ['postgres', 'redis'] },
  });

  assert.equal(job.start?.verdict, 'answered', JSON.stringify(job));
  assert.deepEqual(job.warnings, []);
});
