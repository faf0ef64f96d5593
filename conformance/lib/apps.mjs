// Runs the application suite; see ../README.md.
import fs from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { appRepository } from './app-repository.mjs';
import { jobFaults, verifyArtifact } from './app-verify.mjs';
import { artifactOf, runJob, startIslet } from './islet.mjs';
import { CACHE, freshDir, inParallel, readJson, remove, sh } from './shell.mjs';

const FIELDS = new Set(
  'about quick target options repoUrl ref start warnings pages prints site run env absent megabytes slimMegabytes'.split(
    ' ',
  ),
);

function orUsageError(subject, read) {
  try {
    return read();
  } catch (error) {
    console.error(`${subject}: ${error.message}`);
    process.exit(2);
  }
}

/** A misspelt field would be a check that never runs, so it is refused. */
function readApp(dir) {
  const app = readJson(path.join(dir, 'app.json'));
  const unknown = Object.keys(app).find((field) => !FIELDS.has(field));
  if (unknown) throw new Error(`There is no field "${unknown}". Choose from ${[...FIELDS].join(', ')}.`);
  if (!app.prints && !app.site && !Object.keys(app.pages ?? {}).length)
    throw new Error('It checks nothing. Add "pages", "prints" or "site".');
  return { ...app, dir, name: path.basename(dir) };
}

function selectApps({ dir, only, quick }) {
  const pattern = orUsageError('--only', () => new RegExp(only));
  return orUsageError('--dir', () => fs.readdirSync(dir))
    .filter((name) => pattern.test(name) && fs.existsSync(path.join(dir, name, 'app.json')))
    .map((name) => orUsageError(path.join(dir, name, 'app.json'), () => readApp(path.resolve(dir, name))))
    .filter((app) => app.quick || !quick);
}

async function unpack(url, job, out) {
  const archive = path.join(out, '../archive');
  await fs.promises.writeFile(archive, await artifactOf(url, job));
  await sh(out, 'if [ "$(head -c 2 ../archive)" = PK ]; then unzip -q ../archive; else tar xf ../archive; fi');
}

/** Rejects with every fault that it finds. Returns the installed artifact's size in megabytes. */
async function judge(app, url, options, work) {
  const repoUrl = app.repoUrl ?? (await appRepository(app.dir));
  const job = await runJob(url, { repoUrl, ref: app.ref, target: app.target, options });
  fs.writeFileSync(path.join(work, 'job.json'), JSON.stringify(job, null, 2));
  if (job.error) throw new Error(`${job.error.code}: ${job.error.message}`);
  const out = path.join(work, 'artifact');
  fs.mkdirSync(out);
  await unpack(url, job, out);
  const faults = jobFaults(app, job);
  const megabytes = await verifyArtifact(app, job, out, options).catch((error) => faults.push(error.message));
  if (faults.length) throw new Error(faults.join('\n'));
  return megabytes;
}

const { values: flags } = orUsageError('run-apps', () =>
  parseArgs({
    options: {
      only: { type: 'string', default: '.' },
      quick: { type: 'boolean' },
      url: { type: 'string' },
      dir: { type: 'string', default: path.join(import.meta.dirname, '../apps') },
      options: { type: 'string', default: '{}' },
      jobs: { type: 'string', default: '2' },
    },
  }),
);
const moreOptions = orUsageError('--options', () => JSON.parse(flags.options));
const apps = selectApps(flags);
if (!apps.length) {
  console.error(`No ${flags.quick ? 'quick ' : ''}case in ${flags.dir} matches /${flags.only}/.`);
  process.exit(2);
}

// Only Node and the managers outlive a run: a kept build would hide a change to how Islet builds.
const service = {
  name: 'apps',
  javaFlags: '-XX:TieredStopAtLevel=1',
  settings: [`--islet.build.tools-dir=${path.join(CACHE, 'build-tools')}`],
};
const url = flags.url ?? (await startIslet(service)).url;

let passed = 0;
await inParallel(apps, Number(flags.jobs), async (app) => {
  const work = freshDir('work/apps', app.name);
  const started = Date.now();
  try {
    const megabytes = await judge(app, url, { ...app.options, ...moreOptions }, work);
    console.log(`ok   ${app.name} (${Math.round((Date.now() - started) / 1000)} s, ${megabytes.toFixed(1)} MB)`);
    passed++;
    remove(work);
  } catch (error) {
    console.log(`FAIL ${app.name} (kept in ${work})\n${error.message.trim().replace(/^/gm, '     ')}`);
  }
});
console.log(`apps: ${passed} passed, ${apps.length - passed} failed`);
process.exit(passed === apps.length ? 0 : 1);
