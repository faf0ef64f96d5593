// Which third-party version each package gets, and where it is placed.
import { among, apiAndCore, pkg, WS } from './words.mjs';

export default {
  'no-internal-deps': { packages: { 'apps/api': pkg('api', { mid: '^1.0.0', '@scope/util': '^1.0.0' }) } },
  'no-deps-at-all': { packages: { 'apps/api': pkg('api') }, lockless: true },
  transitive: {
    packages: {
      'apps/api': pkg('api', { '@acme/core': WS, '@acme/db': WS, leaf: '^1.0.0' }),
      'packages/core': pkg('core', { '@acme/util': WS, mid: '^1.0.0' }),
      'packages/db': pkg('db', { '@acme/util': WS }),
      'packages/util': pkg('util', { '@scope/util': '^1.0.0' }),
    },
  },
  'version-conflicts': {
    packages: {
      'apps/api': pkg('api', { '@acme/core': WS, leaf: '^2.0.0', top: '^1.0.0' }),
      'packages/core': pkg('core', { leaf: '^1.0.0', mid: '^2.0.0' }),
      'packages/other': pkg('other', { leaf: '1.0.0', top: '^2.0.0' }),
    },
  },
  'target-shadows-hoisted': {
    packages: {
      'services/api': pkg('api', { '@acme/core': WS, leaf: '^3.0.0', mid: '^1.0.0' }),
      'packages/core': pkg('core', { leaf: '^1.0.0' }),
    },
    root: { devDependencies: { leaf: '^1.0.0' } },
  },
  aliases: {
    packages: {
      'apps/api': pkg('api', { '@acme/core': WS, aliaser: '^1.0.0', three: 'npm:leaf@^3.0.0' }),
      'packages/core': pkg('core', { scoped: 'npm:@scope/util@^1.0.0' }),
    },
  },
  'platform-optionals': {
    packages: {
      'apps/api': pkg('api', { '@acme/core': WS }, { optionalDependencies: { mid: '^1.0.0' } }),
      'packages/core': pkg('core', { native: '^1.0.0' }),
    },
    lockfileKeeps: ['native-darwin'],
  },
  'dev-dependencies': {
    packages: {
      'apps/api': pkg(
        'api',
        { '@acme/core': WS },
        { devDependencies: { '@acme/lint': WS, 'unused-dep': '^1.0.0', leaf: '^1.0.0' } },
      ),
      'packages/core': pkg('core', { mid: '^1.0.0' }, { devDependencies: { '@acme/lint': WS } }),
      'packages/lint': pkg('lint', { 'unused-dep': '^1.0.0' }),
    },
  },
  cycles: {
    packages: {
      'apps/api': pkg('api', { '@acme/a': WS, 'ring-a': '^1.0.0' }),
      'packages/a': pkg('a', { '@acme/b': WS }),
      'packages/b': pkg('b', { '@acme/a': WS, leaf: '^1.0.0' }),
    },
  },
  'bundled-dependency': { packages: { 'apps/api': pkg('api', { bundler: '^1.0.0' }) } },
  'package-extensions': {
    packages: {
      'apps/api': pkg('api', { got: '^9.0.0', host: '^1.0.0' }),
      'packages/other': pkg('other', { mid: '^1.0.0', leaf: '^2.0.0' }),
    },
    settings: Object.fromEntries(
      ['pnpm', 'yarnrc'].map((key) => [
        key,
        { packageExtensions: { 'host@*': { dependencies: { leaf: '>=2.0.0 <3' } } } },
      ]),
    ),
    implicit: ['leaf@2.0.0', '@types/keyv@3.1.1', '@types/responselike@1.0.0'],
    only: among('pnpm', 'berry'),
  },
  'include-dev-dependencies': {
    packages: {
      'apps/api': pkg('api', { '@acme/core': WS }, { devDependencies: { '@acme/lint': WS, top: '^2.0.0' } }),
      'packages/core': pkg('core', { mid: '^1.0.0' }),
      'packages/lint': pkg('lint', { host: '^1.0.0' }),
    },
    options: { includeDevDependencies: true },
  },
  'tags-and-odd-ranges': {
    // pnpm 11 locks a dependency with an empty range, but doesn't install it.
    per: ({ id }) => ({
      packages: apiAndCore(
        { mid: 'latest', host: id === 'pnpm11' ? 'x' : '' },
        { leaf: '>=1.0.0 <2 || 9.x', top: '*' },
      ),
    }),
  },
  'listed-twice': {
    packages: {
      'apps/api': pkg('api', { '@acme/core': WS, leaf: '^1.0.0' }, { devDependencies: { leaf: '1.0.0' } }),
      'packages/core': pkg('core', { host: '^1.0.0' }, { optionalDependencies: { host: '^1.0.0' } }),
    },
  },
  'implicit-node-gyp': {
    packages: apiAndCore({}, { addon: '^1.0.0' }),
    implicit: ['node-gyp@1.0.0'],
    only: among('berry'),
  },
};
