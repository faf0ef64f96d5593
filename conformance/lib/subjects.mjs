// The tools under test. Each one puts its artifact in `out` and says where the target package is in it.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { artifactOf, runJob } from './islet.mjs';
import { install } from './managers.mjs';
import { ORIGIN, readJson, remove, sh, TOOLS, writeTree } from './shell.mjs';

export const TURBO = path.join(TOOLS, '@turbo/linux-64/bin/turbo');
export const ISOLATE_PACKAGE = path.join(TOOLS, 'isolate-package/dist/isolate-bin.mjs');

/** The job options of each way to ask for an artifact. */
export const MODES = {
  isolate: {},
  workspace: { layout: 'workspace' },
  docker: { layout: 'docker' },
  'force-npm': { forceNpm: true },
};

/** Turborepo refuses a repository that lacks these two. */
export function adoptTurbo(dir, { bin, version }) {
  writeTree(dir, {
    'turbo.json': { tasks: {} },
    'package.json': { packageManager: `${bin}@${version}`, ...readJson(path.join(dir, 'package.json')) },
  });
}

const turboPrune =
  (flags) =>
  async ({ fixture, out, env }) => {
    const clone = `${out}.clone`;
    await sh(out, `git clone -q "${fixture.repo}" "${clone}"`);
    const root = path.join(clone, fixture.at ?? '');
    adoptTurbo(root, fixture.manager);
    await sh(root, `"${TURBO}" --skip-infer prune "${fixture.target}" --out-dir "${out}" ${flags}`, env);
    return { targetDir: fixture.targetDir, sources: true };
  };

export const SUBJECTS = {
  async service({ fixture, mode, out, url }, extraOptions) {
    const options = { ...extraOptions, ...fixture.options, ...MODES[mode] };
    const job = await runJob(url, {
      repoUrl: `${ORIGIN}/git/${fixture.id}`,
      ref: 'main',
      target: fixture.target,
      options,
    });
    const refusal = fixture.refused?.[mode];
    if (refusal) {
      assert(
        job.error?.code === refusal,
        `wanted the error ${refusal}, got ${JSON.stringify(job.error ?? job.status)}`,
      );
      return { refused: true };
    }
    await fs.promises.writeFile(`${out}.tgz`, await artifactOf(url, job));
    await sh(out, `tar xzf "${out}.tgz"`);
    for (const code of fixture.warns?.[mode] ?? [])
      assert(
        job.warnings.some((warning) => warning.code === code),
        `no warning ${code}`,
      );
    return options.layout
      ? { targetDir: fixture.targetDir, sources: true, split: mode === 'docker' }
      : { targetDir: '.' };
  },

  turbo: turboPrune(''),
  'turbo-production': turboPrune('--production'),

  async 'isolate-package'({ fixture, mode, out, env }) {
    const root = path.join(fixture.repo, fixture.at ?? '');
    if (fixture.real && !fs.existsSync(path.join(root, 'node_modules')))
      await sh(root, install(fixture.manager, 'frozen'), env);
    const dir = path.join(root, fixture.targetDir);
    const flags = `${mode === 'force-npm' ? '--force-npm' : ''} ${fixture.options?.includeDevDependencies ? '--include-dev-dependencies' : ''}`;
    try {
      await sh(dir, `node "${ISOLATE_PACKAGE}" --build-dir-name . ${flags} && cp -a isolate/. "${out}"`, env);
    } finally {
      remove(path.join(dir, 'isolate'));
    }
    return { targetDir: '.' };
  },
};
