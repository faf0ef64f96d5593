// Runs the image suite; see ../README.md.
import assert from 'node:assert/strict';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { appRepository } from './app-repository.mjs';
import { checkImage, LOGIN, pushBase, startRegistry, unpackImage } from './images.mjs';
import { runJob, startIslet } from './islet.mjs';
import { CACHE, freshDir, inParallel, readJson, remove, sh } from './shell.mjs';

/** Cases of ../apps. Those of one application run in turn, so that it is built once. */
const CASES = {
  next: [
    { slim: true, locked: true },
    { slim: true, cpu: 'arm64' },
  ],
  nest: [{ locked: true }, { slim: true }],
  'native-module': [{ slim: true }, { locked: true }, { slim: true, cpu: 'arm64' }],
};

const { values: flags } = parseArgs({ options: { only: { type: 'string', default: '.' } } });
const [open, locked] = [await startRegistry('open'), await startRegistry('locked', { locked: true })];
const bases = { x64: await pushBase(open), arm64: await pushBase(open, 'arm64') };
const credentials = { url: `http://${locked}/**`, ...LOGIN };
const { url } = await startIslet({
  name: 'images',
  javaFlags: '-XX:TieredStopAtLevel=1',
  settings: [
    `--islet.build.tools-dir=${path.join(CACHE, 'build-tools')}`,
    ...Object.entries(credentials).map(([key, value]) => `--islet.credentials[0].${key}=${value}`),
  ],
});

/** By `file`, which shares no code with Islet. */
async function checkNativeFiles({ root, config }) {
  assert.equal(config.architecture, 'arm64');
  const found = await sh(
    root,
    "find app -type f ! -name '*.js' ! -name '*.json' -exec file {} + | grep -E ': +(ELF|Mach-O|PE32)'",
  );
  const foreign = found
    .trim()
    .split('\n')
    .filter((line) => !line.includes('ARM aarch64'));
  assert.deepEqual(foreign, []);
}

async function judge(name, { locked: needsLogin, cpu = 'x64', slim }, work) {
  const dir = path.join(import.meta.dirname, '../apps', name);
  const app = readJson(path.join(dir, 'app.json'));
  const pushTo = `${needsLogin ? locked : open}/apps/${name}:${path.basename(work)}`;
  const options = { format: 'oci', slim, cpu, baseImage: bases[cpu], pushTo };
  const job = await runJob(url, { repoUrl: await appRepository(dir), target: app.target, options });
  assert(!job.error, `${job.error?.code}: ${job.error?.message}`);
  assert.deepEqual(job.warnings, []);
  assert.equal(job.image.reference, pushTo);
  assert.equal(job.start.checked, cpu === 'x64');
  const image = await unpackImage(pushTo, work, needsLogin && LOGIN);
  assert.equal(image.digest, job.image.digest);
  await (cpu === 'x64' ? checkImage(image, app) : checkNativeFiles(image));
}

const tally = { passed: 0, failed: 0 };
const names = Object.keys(CASES).filter((name) => name.match(flags.only));
await inParallel(names, 2, async (name) => {
  for (const variant of CASES[name]) {
    const title = [name, variant.slim ? 'slim' : 'installed', variant.cpu ?? 'x64'].join('-');
    const [work, started] = [freshDir('work/images', title), Date.now()];
    try {
      await judge(name, variant, work);
      console.log(`ok   ${title} (${Math.round((Date.now() - started) / 1000)} s)`);
      tally.passed++;
      remove(work);
    } catch (error) {
      console.log(`FAIL ${title} (kept in ${work})\n${error.message.trim().replace(/^/gm, '     ')}`);
      tally.failed++;
    }
  }
});
console.log(`images: ${tally.passed} passed, ${tally.failed} failed`);
process.exit(tally.passed && !tally.failed ? 0 : 1);
