// Runs the suite; see ../README.md.
import fs from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { BASIC } from '../cases/basic.mjs';
import builtInCases from '../cases/index.mjs';
import { randomCases } from '../cases/random.mjs';
import { caseFixture, corpusFixtures, repoFixture } from './fixtures.mjs';
import { startIslet } from './islet.mjs';
import { environment, MANAGERS } from './managers.mjs';
import { startServer } from './server.mjs';
import { freshDir, inParallel, remove } from './shell.mjs';
import { MODES, SUBJECTS } from './subjects.mjs';
import { verify } from './verify.mjs';

const text = (fallback) => ({ type: 'string', ...(fallback && { default: fallback }) });
const { values: flags } = parseArgs({
  options: {
    subject: text('service'),
    url: text(),
    only: text('.'),
    modes: text('isolate'),
    jobs: text('2'),
    random: text(),
    corpus: text(),
    repo: text(),
    target: text(),
    manager: text(),
    install: text(),
    basic: { type: 'boolean' },
    'no-start': { type: 'boolean' },
    'lock-only': { type: 'boolean' },
    verbose: { type: 'boolean' },
  },
});
const modes = flags.modes.split(',');
const isIslet = flags.subject === 'service';
const selected = (id) => new RegExp(flags.only).test(id);
const tally = {};
let passed = 0;
let failed = 0;

function fail(title, error) {
  failed++;
  console.log(`${title}\n${error.message.replace(/^/gm, '     ')}`);
}

function requireChoice(flag, value, choices) {
  if (Object.hasOwn(choices, value)) return;
  console.error(`--${flag} can't be ${value}. It takes ${Object.keys(choices).join(', ')}.`);
  process.exit(2);
}

async function caseFixtures() {
  const fixtures = [];
  const wanted = Object.entries(flags.random ? randomCases(flags.random) : builtInCases)
    .filter(([name]) => !flags.basic || BASIC.has(name))
    .flatMap(([name, spec]) => Object.values(MANAGERS).map((manager) => ({ name, spec, manager })))
    .filter(({ name, spec, manager }) => (spec.only?.(manager) ?? true) && selected(`${name}.${manager.id}`));
  await inParallel(wanted, Number(flags.jobs), ({ name, spec, manager }) =>
    caseFixture(name, { ...spec, ...spec.per?.(manager) }, manager).then(
      (fixture) => fixtures.push(fixture),
      (error) => fail(`BROKEN FIXTURE ${name}.${manager.id}`, error),
    ),
  );
  return fixtures.sort((a, b) => a.id.localeCompare(b.id));
}

async function loadFixtures() {
  if (flags.repo) return [await repoFixture(flags)];
  if (!flags.corpus) return caseFixtures();
  return (await corpusFixtures(flags.corpus)).filter(({ id }) => selected(id));
}

async function judge(fixture, mode, url) {
  const row = tally[fixture.manager.id];
  const work = freshDir('work', flags.subject, mode, fixture.id);
  const home = fixture.home ?? path.join(work, 'home');
  const trial = {
    fixture,
    mode,
    url,
    home,
    out: path.join(work, 'artifact'),
    env: environment(fixture.manager, home, fixture),
  };
  fs.mkdirSync(trial.out);
  row.cases++;
  try {
    const artifact = await SUBJECTS[flags.subject](trial, flags['no-start'] ? { verify: false } : {});
    const extra = artifact.refused ? [] : await verify(trial, artifact);
    row.correct++;
    if (!extra.length) row.lean++;
    else if (isIslet && !artifact.sources)
      throw new Error(`correct, but carries ${extra.length} things too many: ${extra.slice(0, 8).join(', ')}`);
    if (flags.verbose)
      console.log(`ok   ${fixture.id} ${mode} (${fixture.expected.edges?.length ?? 0} edges, ${extra.length} surplus)`);
    passed++;
    remove(work);
  } catch (error) {
    fail(`FAIL ${fixture.id} ${mode} (kept in ${work})`, error);
  }
}

requireChoice('subject', flags.subject, SUBJECTS);
for (const mode of modes) requireChoice('modes', mode, MODES);

const server = await startServer();
const fixtures = await loadFixtures();
if (flags['lock-only']) {
  console.log(`conformance: ${fixtures.length} fixtures locked, ${failed} broken`);
  process.exit(failed ? 1 : 0);
}
await server.publishNewer();

const url = flags.url ?? (isIslet && (await startIslet({ javaFlags: '-XX:TieredStopAtLevel=1' })).url);
// Refusals are Islet's own promises, so the peers aren't judged on them.
const trials = modes.flatMap((mode) =>
  fixtures
    .filter((fixture) => (fixture.modes?.includes(mode) ?? true) && (isIslet || !fixture.refused?.[mode]))
    .map((fixture) => [fixture, mode]),
);
for (const [{ manager }] of trials) tally[manager.id] = { cases: 0, correct: 0, lean: 0 };
await inParallel(trials, Number(flags.jobs), ([fixture, mode]) => judge(fixture, mode, url));

const total = { cases: 0, correct: 0, lean: 0 };
for (const row of Object.values(tally)) for (const key of Object.keys(total)) total[key] += row[key];
console.table({ ...tally, total });
console.log(`conformance: ${passed} passed, ${failed} failed`);
process.exit(failed || !passed ? 1 : 0);
