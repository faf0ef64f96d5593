// Packages Islet, installs it with npm, and uses it. Run it with "node --test packaging/test/install.test.mjs".
import assert from 'node:assert/strict';
import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import path from 'node:path';
import { after, before, describe, it } from 'node:test';
import {
  BARE,
  CHECKOUT,
  cleanUp,
  folder,
  ISLET,
  install,
  JAVA,
  PLATFORM,
  PROJECT,
  RUNTIME,
  run,
  SCRATCH,
  script,
  shell,
  shop,
  start,
  succeed,
  UNPACKED,
  which,
} from './installation.mjs';
import { gitOverHttps, gitOverSsh, listen, postgres } from './servers.mjs';

const ARCHIVED = path.join(UNPACKED, 'bin/islet');
const JDK = path.join(JAVA, '../..');

const read = (...parts) => fs.readFileSync(path.join(...parts), 'utf8');

async function isolates(command, args, cwd, env) {
  const { stdout, stderr } = await succeed(command, [...args, 'isolate', '@shop/api', '-o', "l'été"], { cwd, env });
  assert.equal(read(cwd, "apps/api/l'été/src/café.txt"), 'crème');
  assert.doesNotMatch(stdout + stderr, /warning|locale|huge/i);
}

/** Starts a service, and runs a job on each repository. */
async function serves(command, args, javaFlags, repositories) {
  const data = fs.mkdtempSync(path.join(SCRATCH, 'données-'));
  const service = start(command, [...args, '--server.port=0', `--islet.data-dir=${data}`], {
    env: { ISLET_JAVA_OPTS: `-XX:TieredStopAtLevel=1 ${javaFlags}` },
  });
  const [url] = await service.printed(/http:\/\/(localhost|127\.0\.0\.1):\d+/);
  for (const repoUrl of repositories) {
    const response = await fetch(`${url}/v1/isolate`, {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify({ repoUrl, target: '@shop/api' }),
    });
    const body = Buffer.from(await response.arrayBuffer());
    assert.equal(response.status, 200, `${repoUrl}: ${body}`);
    assert.match(
      (await succeed('tar', ['-tz'], { env: { ...process.env, LC_ALL: 'C.UTF-8' }, input: body })).stdout,
      /src\/café\.txt/,
    );
    assert.match(await (await fetch(`${url}/jobs/${response.headers.get('islet-job')}`)).text(), /@shop\/api/);
  }
  assert.match(await (await fetch(`${url}/actuator/prometheus`)).text(), /^process_cpu_usage/m);
  return { ...service, data };
}

async function repository(name) {
  const dir = shop(name);
  await shell(dir, 'git init -q; git add .; git -c user.name=Ada -c user.email=ada@example.com commit -qm Start');
  return dir;
}

/** A command whose JVM is up, and waits for a server that never answers. */
async function waiting(command, ...args) {
  const server = http.createServer();
  const url = `http://127.0.0.1:${await listen(server)}`;
  const islet = start(command, [...args, 'submit', 'https://git.example.com/shop', 'api', '--server', url]);
  await Promise.race([once(server, 'request'), islet.ended.then(({ stderr }) => assert.fail(stderr))]);
  return islet;
}

/** A second install, of links to the first one's files. */
async function copyOfInstall(name, change) {
  const dir = folder(name);
  await shell(dir, `cp -al "$1/node_modules" .; cd node_modules; ${change}`, PROJECT, PLATFORM);
  return path.join(dir, 'node_modules/.bin/islet');
}

describe('an installed Islet', { concurrency: 3, timeout: 300_000 }, () => {
  before(install);
  after(cleanUp);

  it('serves through npx, on SQLite, from git over HTTPS and SSH, and stops with npx', async () => {
    const source = await repository('remote');
    const [secure, ssh] = await Promise.all([gitOverHttps(source), gitOverSsh(source)]);
    const trust = `-Djavax.net.ssl.trustStore=${secure.trustStore}`;
    const service = await serves('npx', ['islet', 'serve', ...ssh.settings], trust, [secure.url, ssh.url]);
    const logs = () => fs.readdirSync(service.data).filter((name) => name.endsWith('-wal'));
    assert.equal(logs().length, 1);

    service.child.kill('SIGTERM');

    await service.ended;
    assert.deepEqual(logs(), [], 'SQLite removes its log when it is closed in good order');
  });

  it('serves from the archive, on PostgreSQL', async () => {
    const database = await postgres();
    const service = await serves(ARCHIVED, ['serve', ...database.settings], '', [await repository('local')]);

    service.child.kill('SIGTERM');

    assert.equal((await service.ended).code, 143);
    await database.stop();
  });

  it('isolates through npx, with names beyond ASCII in the C locale', () =>
    isolates('npx', ['islet'], shop(PROJECT, 'shop')));

  it('isolates a pnpm monorepo from a global install, also through npx', async () => {
    const prefix = folder('global');
    const line = 'npm install --global --prefix "$1" --offline --no-audit --cache "$2" target/dist/*.tgz';
    await shell(CHECKOUT, line, prefix, folder('npm-cache'));

    await isolates(path.join(prefix, 'bin/islet'), [], shop('global-shop'));
    await isolates('npx', ['islet'], shop('global-npx-shop'), {
      npm_config_prefix: prefix,
      PATH: `${BARE.PATH}:${prefix}/bin`,
    });
  });

  for (const [name, command] of [
    ['npm', ISLET],
    ['archive', ARCHIVED],
  ]) {
    it(`uses its saved classes when read-only, and with this machine's Java, huge pages and a locale missing (${name})`, async () => {
      const cwd = shop(`read-only-${name}`);
      const settings = fs.readdirSync('/etc').filter((entry) => entry.startsWith('java'));
      const hidden = [JDK, '/etc/ssl/certs', '/sys/kernel/mm', ...settings.map((entry) => `/etc/${entry}`)].filter(
        fs.existsSync,
      );
      const mounts = [
        ...['--dev-bind', '/', '/', '--ro-bind', PROJECT, PROJECT, '--ro-bind', UNPACKED, UNPACKED],
        ...hidden.flatMap((dir) => ['--tmpfs', fs.realpathSync(dir)]),
      ];
      const env = { LANG: 'C.UTF-8', LC_TIME: 'xx_XX.UTF-8', ISLET_JAVA_OPTS: '-Xlog:class+load:file=loaded' };

      await isolates(which('bwrap'), [...mounts, command], cwd, env);

      assert.match(read(cwd, 'loaded'), /dev\.islet\.pipeline\.Pipeline source: shared objects file/);
    });
  }

  it('has a runtime of plain files, with its licence, and is tied to it and to its jar', async () => {
    assert.equal((await shell(UNPACKED, 'find . -type l')).stdout, '');
    await shell(UNPACKED, 'diff -r runtime "$1"', RUNTIME);
    assert.match(read(RUNTIME, 'legal/java.sql/LICENSE'), /GNU General Public License/);
    const { version, dependencies, optionalDependencies } = JSON.parse(
      read(PROJECT, 'node_modules/islet/package.json'),
    );
    assert.deepEqual([dependencies, optionalDependencies], [{ '@islet/jar': version }, { [PLATFORM]: version }]);
    assert.equal((await succeed(ISLET, ['--version'])).stdout, `Islet ${version}\n`);
  });

  it("has each library's own licence and notice in its jar", async () => {
    const { stdout } = await shell(PROJECT, 'unzip -Z1 node_modules/@islet/jar/*.jar "META-INF/third-party/*"');
    for (const file of [
      /spring-core-.*license/,
      /spring-core-.*notice/,
      /tomcat-embed-core-.*NOTICE/,
      /postgresql-.*LICENSE/,
      /jgit-.*about/,
    ])
      assert.match(stdout, file);
  });

  it('passes on exit codes, standard input and a terminal', async () => {
    const cwd = folder('firebase');
    script(
      path.join(cwd, 'node_modules/.bin/firebase'),
      'if [ -t 0 ] && [ -t 1 ]; then echo terminal; else read -r line; echo "$line|$1|$2"; fi; exit 42',
    );

    const piped = await run(ISLET, ['firebase', '', 'a "b" *'], { cwd, input: 'typed\n' });
    const onTerminal = await run(which('script'), ['-qec', '"$ISLET" firebase', '/dev/null'], { cwd, env: { ISLET } });

    assert.deepEqual([piped.code, piped.stdout], [42, 'typed||a "b" *\n']);
    assert.deepEqual([onTerminal.code, onTerminal.stdout.trim()], [42, 'terminal']);
    assert.equal((await run('npx', ['islet', 'isolat'])).code, 2);
  });

  for (const [signal, code] of Object.entries({ SIGTERM: 143, SIGINT: 130, SIGHUP: 129, SIGKILL: null })) {
    it(`ends, JVM and all, when the launcher alone gets ${signal}`, async () => {
      const islet = await waiting(ISLET);
      islet.child.kill(signal);
      assert.equal((await islet.ended).code, code);
    });
  }

  it('ends when npx dies and leaves its shell behind', async () => {
    const islet = await waiting('npx', 'islet');
    islet.child.kill('SIGKILL');
    assert.equal((await islet.ended).signal, 'SIGKILL');
  });

  it('mends modes that were lost', async () => {
    const islet = await copyOfInstall(
      'modes',
      'cd "$2/runtime"; for file in bin/java lib/jspawnhelper; do cat $file >copy; mv copy $file; done',
    );
    script(path.join(SCRATCH, 'modes/node_modules/.bin/firebase'), 'exit 42');

    assert.equal((await run(islet, ['firebase'], { cwd: folder('modes') })).code, 42);
  });

  it('uses an installed Java without the platform package, or says what it needs', async () => {
    const islet = await copyOfInstall('fallback', 'rm -r "$2"');
    // One that waits for the real Java, as the shims of some version managers do.
    script(path.join(SCRATCH, 'shim/java'), `"${JAVA}" "$@"; exit $?`);
    script(path.join(SCRATCH, 'old/bin/java'), 'echo \'openjdk full version "1.8.0_452-b09"\' >&2');
    const JAVA_HOME = folder('old');

    await isolates(islet, [], shop('fallback/shop'), { JAVA_HOME, PATH: `${BARE.PATH}:${folder('shim')}` });

    const { code, stderr } = await run(islet, ['isolate'], { env: { JAVA_HOME } });
    assert.equal(code, 127);
    assert.match(stderr, /needs Java 17 or later.*isn't installed.*JAVA_HOME.* is version 8.*path is missing/s);
  });

  const unusable = {
    // As on musl, where the loader that it names is missing.
    "doesn't start here": 'cd "$2/runtime/bin"; sed -i "s/ld-linux/ld-other/" java',
    'belongs to another build': 'sed -i \'s/"jarDigest": "/&0/\' "$2/package.json"',
  };
  for (const [problem, change] of Object.entries(unusable)) {
    it(`passes over a platform package that ${problem}`, async () => {
      const islet = await copyOfInstall(problem, change);

      assert.match((await run(islet, ['--version'])).stderr, new RegExp(`${PLATFORM} ${problem}`));
      assert.match((await succeed(islet, ['--version'], { env: { JAVA_HOME: JDK } })).stdout, /^Islet \d/);
    });
  }
});
