// What the service talks to, on loopback: git over HTTPS and SSH, and PostgreSQL.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import https from 'node:https';
import net from 'node:net';
import path from 'node:path';
import { createGunzip } from 'node:zlib';
import { CHECKOUT, folder, JAVA, RUNTIME, SCRATCH, shell, start, which } from './installation.mjs';

export async function listen(server) {
  await once(server.listen(0, '127.0.0.1').unref(), 'listening');
  return server.address().port;
}

/** Its certificate is on an elliptic curve, and is trusted as docs/install.md says. */
export async function gitOverHttps(repository) {
  const dir = folder('https');
  await shell(
    dir,
    `keytool() { "$runtime/bin/keytool" -J-XX:TieredStopAtLevel=1 -storepass changeit -alias git "$@"; }
     runtime=$1
     keytool -genkeypair -keyalg EC -dname CN=git -ext san=ip:127.0.0.1 -keystore server.p12
     keytool -exportcert -rfc -keystore server.p12 -file ca.pem
     cp "$runtime/lib/security/cacerts" trust
     keytool -importcert -noprompt -file ca.pem -keystore trust`,
    RUNTIME,
  );
  const identity = { pfx: fs.readFileSync(path.join(dir, 'server.p12')), passphrase: 'changeit' };
  const server = https.createServer(identity, (request, response) => {
    const lists = request.method === 'GET';
    const git = spawn('git', ['upload-pack', '--stateless-rpc', ...(lists ? ['--advertise-refs'] : []), repository], {
      env: { ...process.env, GIT_PROTOCOL: 'version=2' },
    });
    response.setHeader('content-type', `application/x-git-upload-pack-${lists ? 'advertisement' : 'result'}`);
    if (!lists) (request.headers['content-encoding'] ? request.pipe(createGunzip()) : request).pipe(git.stdin);
    git.stdout.pipe(response);
  });
  return { url: `https://127.0.0.1:${await listen(server)}/shop.git`, trustStore: path.join(dir, 'trust') };
}

export async function gitOverSsh(repository) {
  const dir = folder('ssh');
  await shell(dir, "ssh-keygen -q -t ecdsa -N '' -f host; ssh-keygen -q -t ed25519 -N '' -f client");
  const program = ['-cp', `${CHECKOUT}/target/islet.jar`, `${CHECKOUT}/packaging/test/GitSshServer.java`, repository];
  const server = start(JAVA, ['-XX:TieredStopAtLevel=1', ...program], { cwd: dir, env: process.env });
  const [, port] = await server.printed(/^port (\d+)\./m);
  fs.writeFileSync(`${dir}/known_hosts`, `[127.0.0.1]:${port} ${fs.readFileSync(`${dir}/host.pub`)}`);
  const credential = {
    url: `ssh://127.0.0.1:${port}/**`,
    'ssh-key': `${dir}/client`,
    'known-hosts': `${dir}/known_hosts`,
  };
  return {
    url: `ssh://git@127.0.0.1:${port}/shop.git`,
    settings: Object.entries(credential).map(([name, value]) => `--islet.credentials[0].${name}=${value}`),
  };
}

/** It asks for a password, so that the driver has to speak SCRAM. */
export async function postgres() {
  const dir = folder('postgres');
  fs.chmodSync(SCRATCH, 0o755);
  fs.chmodSync(dir, 0o777);
  fs.writeFileSync(path.join(dir, 'password'), 'secret', { mode: 0o644 });
  const probe = net.createServer();
  const port = await listen(probe);
  await once(probe.close(), 'close');
  // PostgreSQL refuses to run as root.
  const user = process.getuid() === 0 ? 'setpriv --reuid=65534 --regid=65534 --clear-groups' : '';
  const server = start(
    which('sh'),
    [
      '-ec',
      `for bin in /usr/lib/postgresql/*/bin; do PATH=$PATH:$bin; done
       ${user} initdb -D data -U islet -A scram-sha-256 --pwfile=password -E UTF8 --no-locale --no-sync
       exec ${user} postgres -D data -F -p ${port} -h 127.0.0.1 -k ''`,
    ],
    { cwd: dir, env: { ...process.env, LC_ALL: 'C' } },
  );
  await server.printed(/ready to accept connections/);
  return {
    settings: [
      `--islet.database.url=jdbc:postgresql://127.0.0.1:${port}/postgres`,
      '--islet.database.username=islet',
      '--islet.database.password=secret',
    ],
    stop: () => server.child.kill('SIGINT') && server.ended,
  };
}
