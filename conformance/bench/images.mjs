// Slim artifacts and images: their sizes, the way from a commit to a pushed image, and one of 1 GiB.
import assert from 'node:assert/strict';
import crypto from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { json, text } from 'node:stream/consumers';
import { pushBase, startRegistry } from '../lib/images.mjs';
import { call, runJob, startIslet } from '../lib/islet.mjs';
import { CACHE, sh } from '../lib/shell.mjs';
import { APPLICATIONS, application, LARGE } from './built-repos.mjs';
import { deliver, judge, median, rounded, startWatched } from './measure.mjs';
import { publish, range } from './repos.mjs';

const MIB = 1 << 20;
const TOOLS = [`--islet.build.tools-dir=${path.join(CACHE, 'build-tools')}`];
const megabytes = (bytes) => rounded(bytes / 1e6);
const sum = (values) => values.reduce((total, value) => total + value, 0);
const packing = ({ timings }) => sum(['image', 'archive', 'store', 'push'].map((phase) => timings[phase] ?? 0));
const ownLayers = ({ image }) => sum(image.layers.filter(({ holds }) => holds !== 'base').map(({ size }) => size));

async function run({ url }, repo, options) {
  const start = performance.now();
  const job = await runJob(url, { repoUrl: repo.url, target: repo.target, options });
  const millis = performance.now() - start;
  assert(!job.error, JSON.stringify(job.error));
  const log = await call(url, `/v1/jobs/${job.id}/log`).then(text);
  const { totals } = await call(url, `/v1/jobs/${job.id}/report`).then(json);
  return { ...job, millis, unpacked: totals.size, uploaded: Number(/Uploaded (\d+) bytes/.exec(log)?.[1]) };
}

async function measure(service, repo, image, rounds) {
  const first = await run(service, repo, { ...image, slim: true });
  const [archives, images] = [[], []];
  for (const _ of range(rounds)) {
    archives.push(await repo.changeApp().then(() => run(service, repo, { slim: true })));
    images.push(await repo.changeApp().then(() => run(service, repo, { ...image, slim: true })));
  }
  const installed = await run(service, repo, { format: 'oci', baseImage: image.baseImage });
  const typical = (jobs, figure) => median(jobs.map(figure));
  return {
    'installed MB': megabytes(installed.unpacked),
    'slim MB': megabytes(first.unpacked),
    'installed layers MB': megabytes(ownLayers(installed)),
    'slim layers MB': megabytes(ownLayers(first)),
    'first image s': rounded(first.millis / 1000),
    'first upload MB': megabytes(first.uploaded),
    'later image s': rounded(typical(images, (job) => job.millis) / 1000),
    'later upload MB': megabytes(typical(images, (job) => job.uploaded)),
    'later slim archive s': rounded(typical(archives, (job) => job.millis) / 1000),
    'image adds s': rounded((typical(images, packing) - typical(archives, packing)) / 1000),
  };
}

async function largeImage(image, mebibytes) {
  const files = { 'package.json': { name: 'large', scripts: { start: 'node main.js' } }, 'main.js': '' };
  const repo = await publish(files, (dir) => sh(dir, 'npm install --package-lock-only --offline'));
  for (const i of range(mebibytes / 2)) {
    fs.appendFileSync(path.join(repo.dir, 'model.bin'), crypto.randomBytes(MIB));
    fs.writeFileSync(path.join(repo.dir, `part${i}.bin`), crypto.randomBytes(MIB));
  }
  await sh(repo.dir, 'git config core.compression 0 && git config core.bigFileThreshold 512k');
  await repo.commit({});
  const service = await startWatched(TOOLS);
  const start = performance.now();
  const job = await deliver(service.url, { repoUrl: repo.url, target: 'large', options: { ...image, verify: false } });
  console.log(`${rounded((performance.now() - start) / 1000)} s, ${(await service.heap()).live} MiB live afterwards`);
  await service.stop();
  assert(job.image.reference, 'it was not pushed');
  judge('GiB of layers pushed and downloaded under -Xmx512m', ownLayers(job) / 1024 / MIB, {
    atLeast: mebibytes / 1024,
  });
}

export async function images({ short, only }) {
  const [bases, registry] = [await startRegistry('bases'), await startRegistry('apps')];
  const baseImage = await pushBase(bases);
  const imageFor = (name) => ({ baseImage, pushTo: `${registry}/bench/${name}:main` });
  const service = await startIslet({ settings: TOOLS });
  const rows = {};
  for (const name of Object.keys(APPLICATIONS).filter((each) => each !== LARGE && each.match(only))) {
    rows[name] = await measure(service, await application(name), imageFor(name), short ? 1 : 3);
  }
  await service.stop();
  console.table(rows);
  for (const [name, row] of Object.entries(rows))
    judge(`seconds that the image adds, ${name}`, row['image adds s'], { atMost: 1 });
  if ('large'.match(only)) await largeImage(imageFor('large'), short ? 32 : 1024);
}
