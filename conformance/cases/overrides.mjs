// The root's say over versions: overrides, resolutions and catalogs.
import { packageFiles, tarball } from '../lib/packages.mjs';
import { among, apiAndCore, except, pkg, pnpmFrom, WS } from './words.mjs';

const hasCatalogs = (manager) => pnpmFrom(9)(manager) || among('yarn4', 'bun')(manager);

/** Overrides the dependency `name` of `parent` alone, in a manager's own spelling. */
const below = ({ family }, parent, name, version) =>
  ({
    npm: { [parent]: { [name]: version } },
    bun: { [parent]: { [name]: version } },
    pnpm: { [`${parent}>${name}`]: version },
    yarn1: { [`**/${parent}/${name}`]: version },
    berry: { [`${parent}/${name}`]: version },
  })[family];

export default {
  overrides: {
    packages: {
      'apps/api': pkg('api', { '@acme/core': WS, mid: '^1.0.0' }),
      'packages/core': pkg('core', { '@scope/util': '^1.0.0' }),
    },
    settings: { overrides: { leaf: '3.0.0' } },
  },
  catalogs: {
    packages: {
      'apps/api': pkg('api', { '@acme/core': WS, mid: 'catalog:' }),
      'packages/core': pkg('core', { leaf: 'catalog:next' }),
      'packages/other': pkg('other', { host: 'catalog:' }),
    },
    settings: { catalog: { mid: '^1.0.0', host: '^1.0.0' }, catalogs: { next: { leaf: '^3.0.0' } } },
    only: hasCatalogs,
  },
  'override-below-a-parent': {
    packages: apiAndCore({ mid: '^1.0.0' }, { '@scope/util': '^1.0.0' }),
    per: (manager) => ({
      settings: {
        overrides: { ...below(manager, 'mid', 'leaf', '3.0.0'), ...below(manager, 'unused-dep', 'leaf', '1.0.0') },
      },
    }),
    prints: /util@1.0.0\(leaf@2.*mid@1.0.0\(leaf@3/,
  },
  'override-nested-twice': {
    packages: apiAndCore({ top: '^1.0.0' }, { leaf: '1.0.0' }),
    per: ({ family }) => ({
      settings: {
        overrides: family === 'npm' ? { top: { mid: { leaf: '2.0.0' } } } : { '**/top/mid/leaf': '2.0.0' },
      },
    }),
    prints: /mid@1.0.0\(leaf@2/,
    only: among('npm', 'yarn1'),
  },
  'override-below-the-target': {
    packages: apiAndCore({ mid: '^1.0.0' }, { host: '^1.0.0' }),
    per: (manager) => ({
      settings: {
        overrides: { ...below(manager, '@acme/api', 'mid', '2.0.0'), ...below(manager, '@acme/core', 'host', '2.0.0') },
      },
    }),
    prints: /host@2.*mid@2/,
    // Here and in the next case, npm 10 refuses the lockfile that it wrote itself.
    only: among('npm11', 'npm12', 'pnpm', 'berry'),
  },
  'override-of-a-direct-dependency': {
    packages: apiAndCore({ leaf: '^1.0.0' }, { leaf: '^2.0.0', mid: '^1.0.0' }),
    settings: { overrides: { leaf: '3.0.0' } },
    prints: /^(?!.*leaf@[12])/,
    only: except('npm10'),
  },
  'override-of-a-range': {
    packages: apiAndCore({ mid: '^1.0.0' }, { mid: '^2.0.0' }),
    per: ({ id }) => ({ settings: { overrides: { [id === 'yarn4' ? 'leaf@npm:^1.0.0' : 'leaf@^1.0.0']: '1.0.0' } } }),
    prints: /leaf@2.*leaf@1.0.0/,
    only: except('yarn1'),
  },
  'override-by-reference': {
    packages: apiAndCore({}, { mid: '^1.0.0' }),
    root: { devDependencies: { leaf: '^3.0.0' } },
    settings: { overrides: { leaf: '$leaf' } },
    prints: /leaf@3/,
    only: among('npm', 'pnpm', 'bun'),
  },
  'override-with-an-alias': {
    packages: apiAndCore({}, { mid: '^1.0.0' }),
    settings: { overrides: { leaf: 'npm:host@^2.0.0' } },
    prints: /mid@1.0.0\(host@2/,
  },
  'override-with-a-tarball': {
    packages: apiAndCore({}, { mid: '^1.0.0' }),
    settings: { overrides: { leaf: 'file:./vendor/leaf.tgz' } },
    files: { 'vendor/leaf.tgz': tarball(packageFiles({ name: 'leaf', version: '1.0.7' })) },
    prints: /leaf@1.0.7/,
    only: except('npm'),
  },
  'override-with-a-workspace-package': {
    packages: {
      'apps/api': pkg('api', { mid: '^1.0.0' }),
      'packages/leaf': { name: 'leaf', version: '7.0.0', dependencies: { host: '^1.0.0' } },
    },
    root: { devDependencies: { leaf: WS } },
    settings: { overrides: { leaf: WS } },
    prints: /mid@1.0.0\(leaf@7/,
    only: among('pnpm', 'berry', 'bun'),
  },
  // npm keeps the version that a former override locked, although the range forbids it.
  'override-since-deleted': {
    packages: apiAndCore({}, { 'ring-a': '^1.0.0' }),
    settings: { overrides: { leaf: '3.0.0' } },
    afterLock: 'npm pkg delete overrides',
    prints: /ring-b.*leaf@3/,
    only: among('npm'),
  },
  'override-that-removes': {
    packages: apiAndCore({}, { native: '^1.0.0' }),
    settings: { overrides: { 'native>native-linux': '-' } },
    prints: /native@1.0.0\(\)/,
    only: pnpmFrom(9),
  },
  'override-from-a-catalog': {
    packages: apiAndCore({ leaf: 'catalog:' }, { mid: '^1.0.0' }),
    settings: { catalog: { leaf: '^3.0.0' }, overrides: { leaf: 'catalog:' } },
    prints: /mid@1.0.0\(leaf@3/,
    only: (manager) => hasCatalogs(manager) && manager.family !== 'berry',
  },
};
