// How soon the command line is done, beside isolate-package, and how soon the service is ready.
import path from 'node:path';
import { ISLET, startIslet } from '../lib/islet.mjs';
import { freshDir, sh } from '../lib/shell.mjs';
import { ISOLATE_PACKAGE } from '../lib/subjects.mjs';
import { peerEnvironment, wideMonorepo } from './built-repos.mjs';
import { judge, median, medians, rounded } from './measure.mjs';
import { range } from './repos.mjs';
import { buildCommand } from './runners.mjs';

export async function start({ short }) {
  const repo = await wideMonorepo(short);
  const [app, env] = [path.join(repo.dir, 'apps/app'), peerEnvironment(repo.manager)];
  await sh(repo.dir, buildCommand(repo), env);
  // Each tool has its own tree: one's writes would make the built output look stale to the other.
  const copy = freshDir('work', 'start');
  await sh(copy, `cp -a "${repo.dir}/." .`);
  const times = await medians(
    { warmUp: 1, rounds: short ? 1 : 9 },
    {
      'islet isolate': () => sh(app, `"${ISLET}" isolate`, { ...process.env, ...env }),
      'isolate-package': () => sh(path.join(copy, 'apps/app'), `node "${ISOLATE_PACKAGE}"`, env),
    },
  );
  const starts = [];
  for (const _ of range(short ? 1 : 3)) {
    const begun = performance.now();
    const service = await startIslet();
    starts.push(performance.now() - begun);
    await service.stop();
  }
  console.table({ ms: { ...times, 'service ready': rounded(median(starts)) } });
  judge('times faster than isolate-package', times['isolate-package'] / times['islet isolate'], { atLeast: 3 });
}
