// Debian's docker-registry, a base image made here, and an image run from what skopeo and umoci make of it.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { checkProgram } from './app-verify.mjs';
import { freePort, waitFor } from './islet.mjs';
import { CACHE, freshDir, readJson, remove, sh, writeTree } from './shell.mjs';

export const LOGIN = { username: 'pilot', token: 'high-tide' };
const SKOPEO = 'skopeo --insecure-policy';
const quoted = (word) => `'${word.replaceAll("'", "'\\''")}'`;

/** A registry on loopback, which wants `LOGIN` if it is locked. It ends with this process. */
export async function startRegistry(name, { locked } = {}) {
  const dir = freshDir('services', name);
  const address = `127.0.0.1:${await freePort()}`;
  if (locked) await sh(dir, `htpasswd -Bbc users ${LOGIN.username} ${LOGIN.token}`);
  const auth = locked && { auth: { htpasswd: { realm: name, path: path.join(dir, 'users') } } };
  const storage = { filesystem: { rootdirectory: path.join(dir, 'storage') } };
  writeTree(dir, { 'config.yml': { version: '0.1', http: { addr: address }, storage, ...auth } });
  const child = spawn('docker-registry', ['serve', 'config.yml'], { cwd: dir, stdio: 'ignore' });
  process.on('exit', () => {
    child.kill();
    remove(dir);
  });
  await waitFor(child, () => fetch(`http://${address}/v2/`));
  return address;
}

/** An OCI layout, tagged "base", of this Node with a shell and the libraries that both need. It is made once a machine. */
async function baseLayout() {
  const layout = path.join(CACHE, `node-base-${process.version}`);
  if (fs.existsSync(layout)) return layout;
  const work = freshDir('work', 'base-image');
  await sh(
    work,
    `set -e
    programs="$NODE /bin/sh /usr/bin/env /usr/bin/dirname"
    for library in $(ldd $programs | grep -oP '\\s\\K/\\S+(?= \\(0x)' | sort -u); do install -D "$library" "root$library"; done
    for name in libresolv.so.2 librt.so.1 libutil.so.1; do cp "$(dirname "$(ldd /bin/sh | grep -oP '/\\S+/libc.so.6')")/$name" "$(dirname "$(find root -name libc.so.6)")"; done
    install -D "$NODE" root/usr/local/bin/node
    for program in /bin/sh /usr/bin/env /usr/bin/dirname; do install -D $program root$program; done
    mkdir root/proc root/dev root/tmp
    umoci init --layout layout && umoci new --image layout:base
    tar -C root --owner=0 --group=0 -cf layer.tar . && umoci raw add-layer --image layout:base layer.tar
    umoci config --image layout:base --config.env PATH=/usr/local/bin:/usr/bin:/bin --config.env NODE_VERSION=${process.versions.node} \\
      --config.entrypoint /no-such-entry-point`,
    { ...process.env, NODE: process.execPath },
  );
  await sh(work, `mv layout "${layout}"`);
  remove(work);
  return layout;
}

/** Pushes the base, and returns its name. Nothing runs one for arm64, so only its libraries are for that CPU. */
export async function pushBase(registry, architecture = 'amd64') {
  const work = freshDir('work', `base-${architecture}`);
  const name = `${registry}/base/node:${architecture}`;
  await sh(work, `cp -r "${await baseLayout()}" layout`);
  if (architecture === 'arm64') {
    await sh(
      work,
      `set -e
      libraries=root$(dirname "$(ldd /bin/sh | grep -oP '/\\S+/libc.so.6')")
      mkdir -p "$libraries" && cp -L /usr/aarch64-linux-gnu/lib/*.so.? "$libraries"
      tar -C root --owner=0 --group=0 -cf layer.tar . && umoci raw add-layer --image layout:base layer.tar`,
    );
  }
  await sh(
    work,
    `umoci config --image layout:base --architecture ${architecture} &&
    ${SKOPEO} copy --quiet --dest-tls-verify=false oci:layout:base docker://${name}`,
  );
  remove(work);
  return name;
}

/** Pulls and unpacks an image into `work`. Gives its root folder, its digest and its config. */
export async function unpackImage(reference, work, login) {
  const credentials = login ? `--src-creds ${login.username}:${login.token}` : '';
  await sh(
    work,
    `${SKOPEO} copy --quiet --src-tls-verify=false ${credentials} docker://${reference} oci:layout:app &&
    umoci unpack --rootless --image layout:app bundle`,
  );
  const { digest } = readJson(path.join(work, 'layout/index.json')).manifests[0];
  const blob = (name) => readJson(path.join(work, 'layout/blobs', name.replace(':', '/')));
  return { root: path.join(work, 'bundle/rootfs'), digest, config: blob(blob(digest).config.digest) };
}

/** Runs the image's own command as its own user, on nothing but its own files, and checks it against the case. */
export async function checkImage({ root, config: { config } }, app) {
  const [user, group] = config.User.split(':');
  assert.notEqual(Number(user), 0, 'it runs as root');
  const variables = Object.fromEntries(config.Env.map((line) => line.split(/=(.*)/s, 2)));
  const command = [
    ...[
      'bwrap',
      '--unshare-user',
      '--uid',
      user,
      '--gid',
      group,
      '--bind',
      root,
      '/',
      '--proc',
      '/proc',
      '--dev',
      '/dev',
    ],
    ...[
      '--chdir',
      config.WorkingDir,
      '--clearenv',
      ...Object.entries(variables).flatMap((pair) => ['--setenv', ...pair]),
    ],
    ...(config.Entrypoint ?? []),
    ...(config.Cmd ?? []),
  ];
  const env = { ...process.env, PATH: `${path.dirname(process.execPath)}:${process.env.PATH}` };
  await checkProgram(root, command.map(quoted).join(' '), { ...app, env: { PORT: variables.PORT } }, env);
}
