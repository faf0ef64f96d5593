// The scripts that a CI runner would use in Islet's place.
import path from 'node:path';
import { install } from '../lib/managers.mjs';
import { freshDir, sh, writeTree } from '../lib/shell.mjs';
import { TURBO } from '../lib/subjects.mjs';
import { peerEnvironment } from './built-repos.mjs';
import { timed } from './measure.mjs';

/** Like Islet's archive, a runner's holds no installed package and no cache. */
const LEFT_OUT = ['.git', 'node_modules', '.yarn', '.turbo', '.next/cache'];
const PACK = `tar czf ../app.tgz ${LEFT_OUT.map((name) => `--exclude=${name}`).join(' ')} .`;
const TURBO_TASKS = { tasks: { build: { dependsOn: ['^build'], outputs: ['dist/**'] } } };

/** Builds the target and the packages that it needs. */
export const buildCommand = ({ manager, target }) =>
  manager.family === 'pnpm'
    ? `pnpm --filter "${target}..." run build`
    : `yarn workspaces foreach --recursive --topological-dev --from "${target}" run build`;

/** Both runners for one repository. The kept one has built its head. */
export async function runnersFor(repo) {
  const work = freshDir('work', 'runners');
  const env = peerEnvironment(repo.manager);
  const runWith = (variables, dir, ...commands) => sh(path.join(work, dir), commands.join(' && '), variables);
  const run = (dir, ...commands) => runWith(env, dir, ...commands);
  const turbo = `"${TURBO}" --skip-infer`;
  const installAll = install(repo.manager, 'frozen', true);
  // turbo.json stays out of the commits, where it would change what Islet is asked to do.
  writeTree(work, { 'turbo.json': TURBO_TASKS });
  const clone = (dir) => `git clone -q --depth 1 ${repo.url} ${dir} && cp turbo.json ${dir}`;

  // A home of its own has no download store, as Islet has none for a repository that it has never seen.
  const cold = () =>
    runWith(
      { ...env, HOME: freshDir('work', 'runners', 'home'), NODE_COMPILE_CACHE: path.join(work, 'bytecode') },
      '.',
      clone('fresh'),
      'cd fresh',
      `${turbo} prune "${repo.target}" --out-dir ../pruned`,

      'cd ../pruned',
      installAll,
      buildCommand(repo),
      PACK,
    );

  /** Gives the milliseconds of the build alone. */
  const kept = async () => {
    await run('kept', 'git pull -q', installAll);
    const build = await timed(() => run('kept', buildCommand(repo)));
    await run('kept', PACK);
    return build;
  };

  await run('.', clone('kept'));
  await kept();
  return { cold, kept, remove: () => run('.', 'rm -rf ./*') };
}
