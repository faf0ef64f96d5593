// Repositories whose target needs a build.
import assert from 'node:assert/strict';
import crypto from 'node:crypto';
import path from 'node:path';
import { appEnvironment, appRepository, managerOf } from '../lib/app-repository.mjs';
import { install, MANAGERS } from '../lib/managers.mjs';
import { readJson, readText, sh } from '../lib/shell.mjs';
import { publish, range, sourcesIn } from './repos.mjs';

/** The one with an install of some 60,000 files. */
export const LARGE = 'many-files';

/** The cases of ../apps, each with the source file that a commit changes. */
export const APPLICATIONS = {
  next: 'apps/web/app/page.tsx',
  'react-router': 'apps/web/app/harbour.tsx',
  nest: 'apps/web/src/main.ts',
  [LARGE]: 'apps/web/src/main.ts',
};

export const peerEnvironment = (manager) => appEnvironment(manager, 'bench');
const lock = (dir, manager) => sh(dir, install(manager, 'lock'), peerEnvironment(manager));

export async function application(name) {
  const source = path.join(import.meta.dirname, '../apps', name);
  const locked = await appRepository(source);
  const repo = await publish({}, (dir) => sh(dir, `git -C "${locked}" archive HEAD | tar x`));
  const page = APPLICATIONS[name];
  const text = readText(path.join(repo.dir, page));
  assert(text.includes('Dover'), `${page} of ${name} no longer holds the word that a commit replaces`);
  return {
    ...repo,
    manager: await managerOf(repo.dir),
    target: readJson(path.join(source, 'app.json')).target,

    changeApp: () => repo.commit({ [page]: text.replace('Dover', crypto.randomUUID()) }),
  };
}

/** The least that makes Islet fetch Node and this manager. It has no dependency, so it warms no other cache. */
export async function emptyBuild(manager) {
  const root = { name: 'monorepo', private: true, packageManager: `${manager.bin}@${manager.version}` };
  const files = {
    ...(manager.family === 'pnpm'
      ? { 'package.json': root, 'pnpm-workspace.yaml': 'packages:\n  - app\n' }
      : { 'package.json': { ...root, workspaces: ['app'] } }),
    'app/package.json': { name: 'app', version: '1.0.0', main: 'out.js', scripts: { build: 'touch out.js' } },
    '.gitignore': 'node_modules\n.yarn\n.pnp.*\nout.js\n',
  };
  return { ...(await publish(files, (dir) => lock(dir, manager))), target: 'app' };
}

function project(dir, dependencies) {
  const imports = Object.keys(dependencies)
    .filter((name) => name.startsWith('@acme/'))
    .map((name) => `import '${name}';\n`);
  return {
    [`${dir}/package.json`]: {
      name: `@acme/${path.basename(dir)}`,
      version: '1.0.0',
      main: 'dist/index.js',
      files: ['dist'],
      scripts: { build: 'tsc' },
      dependencies,
      devDependencies: { typescript: '5.9.3' },
    },
    [`${dir}/tsconfig.json`]: {
      extends: '../../tsconfig.base.json',
      compilerOptions: { outDir: 'dist' },
      include: ['src'],
    },
    [`${dir}/src/index.ts`]: `${imports.join('')}export * from './file0';\n`,
    ...sourcesIn([dir], 10, ''),
  };
}

/** An app and the ten libraries that it needs, each compiled by tsc. */
export async function wideMonorepo(short) {
  const manager = MANAGERS.pnpm10;
  const libraries = range(short ? 2 : 10).map((i) => `lib${i}`);
  const files = Object.assign(
    {
      'package.json': { name: 'monorepo', private: true, packageManager: `pnpm@${manager.version}` },
      'pnpm-workspace.yaml': 'packages:\n  - apps/*\n  - packages/*\n',
      'tsconfig.base.json': {
        compilerOptions: { module: 'commonjs', lib: ['es2022'], declaration: true, skipLibCheck: true, types: [] },
      },
      '.gitignore': 'node_modules\ndist\nisolate\n.turbo\n',
    },
    project('apps/app', {
      express: '4.21.2',
      ...Object.fromEntries(libraries.map((name) => [`@acme/${name}`, 'workspace:*'])),
    }),
    ...libraries.map((name) => project(`packages/${name}`, { ms: '2.1.3' })),
  );
  const repo = await publish(files, (dir) => lock(dir, manager));
  return {
    ...repo,
    manager,
    target: '@acme/app',

    changeApp: () => repo.commit(sourcesIn(['apps/app'], 1, crypto.randomUUID())),
  };
}
