// Which dependencies are workspace packages, however they are spelled.
import { packageFiles } from '../lib/packages.mjs';
import { among, apiAndCore, except, pkg, WS } from './words.mjs';

const coreAs = (name, spec) => ({
  'apps/api': pkg('api', { [name]: spec }),
  'packages/core': pkg('core', { mid: '^1.0.0' }),
});

export default {
  'registry-twin-of-workspace': {
    packages: {
      'apps/api': pkg('api', { '@acme/published': '^1.0.0' }),
      'packages/published': pkg('published', { 'unused-dep': '^1.0.0' }, { version: '2.0.0' }),
    },
  },
  'workspace-ranges': {
    packages: {
      'apps/api': pkg('api', { '@acme/core': 'workspace:^', '@acme/db': 'workspace:~1.0.0' }),
      'packages/core': pkg('core', { '@acme/db': 'workspace:^1.0.0' }),
      'packages/db': pkg('db', { leaf: '^1.0.0' }),
    },
    only: among('pnpm', 'berry', 'bun'),
  },
  injected: {
    packages: {
      'apps/api': pkg(
        'api',
        { '@acme/core': WS, host: '^2.0.0' },
        { dependenciesMeta: { '@acme/core': { injected: true } } },
      ),
      'packages/core': pkg(
        'core',
        { leaf: '^1.0.0' },
        { peerDependencies: { host: '*' }, devDependencies: { host: '^1.0.0' } },
      ),
    },
    only: among('pnpm'),
  },
  'workspace-alias': {
    per: ({ family }) => ({
      packages: coreAs('engine', family === 'berry' ? 'workspace:packages/core' : 'workspace:@acme/core@*'),
    }),
    only: among('pnpm', 'yarn4', 'bun'),
  },
  'workspace-by-path': { packages: coreAs('@acme/core', 'workspace:../../packages/core'), only: among('pnpm') },
  'link-to-workspace': {
    packages: coreAs('@acme/core', 'link:../../packages/core'),
    only: among('pnpm', 'yarn1', 'berry'),
  },
  'file-to-workspace': { packages: coreAs('@acme/core', 'file:../../packages/core') },
  'link-to-folder': {
    packages: apiAndCore({ linked: 'link:../../vendor/linked' }, { own: 'link:./own' }),
    files: {
      ...packageFiles({ name: 'linked', version: '1.0.0' }, 'vendor/linked/'),
      ...packageFiles({ name: 'own', version: '1.0.0' }, 'packages/core/own/'),
    },
    only: among('pnpm', 'yarn1', 'berry'),
  },
  portal: {
    packages: apiAndCore({ ported: 'portal:../../vendor/ported' }, {}),
    files: packageFiles({ name: 'ported', version: '1.0.0', dependencies: { mid: '^1.0.0' } }, 'vendor/ported/'),
    settings: { yarnrc: { nodeLinker: 'pnp' } },
    pnp: true,
    ownYarn: true,
    only: among('berry'),
  },
  'plain-range-linked': {
    packages: coreAs('@acme/core', '^1.0.0'),
    settings: { pnpmConfig: { linkWorkspacePackages: true } },
  },
  'plain-range-from-registry': {
    packages: {
      'apps/api': pkg('api', { '@acme/published': '^1.0.0' }),
      'packages/published': pkg('published', { 'unused-dep': '^1.0.0' }),
    },
    settings: { pnpmConfig: { linkWorkspacePackages: false }, yarnrc: { enableTransparentWorkspaces: false } },
    prints: /published@1.0.0\(\)/,
    only: among('pnpm', 'berry'),
  },
  'registry-package-needs-workspace': {
    packages: {
      'apps/api': pkg('api', { consumer: '^1.0.0' }),
      'packages/published': pkg('published', { leaf: '^2.0.0' }),
    },
    settings: { pnpmConfig: { linkWorkspacePackages: 'deep' } },
  },
  'optional-workspace-dependency': {
    packages: {
      'apps/api': pkg('api', {}, { optionalDependencies: { '@acme/core': WS } }),
      'packages/core': pkg('core', { mid: '^1.0.0' }),
    },
    prints: /core/,
  },
  'dependency-on-the-target': {
    packages: apiAndCore({ leaf: '^2.0.0' }, { '@acme/api': WS, mid: '^1.0.0' }),
    per: ({ id }) => ({ refused: id === 'yarn3' ? { isolate: 'cannot-relocate' } : {} }),
  },
  'dependency-on-the-root': {
    packages: { 'apps/api': pkg('api', { '@acme/root': WS }), '.': pkg('root', { mid: '^1.0.0' }) },
    only: among('pnpm', 'yarn4'),
  },
  'inject-workspace-packages': {
    packages: apiAndCore({}, { '@acme/util': WS, leaf: '^1.0.0' }, { 'packages/util': pkg('util', { mid: '^2.0.0' }) }),
    settings: { pnpmConfig: { injectWorkspacePackages: true, dedupeInjectedDeps: false } },
    only: among('pnpm10', 'pnpm11', 'pnpm12'),
  },
  'prerelease-workspace-version': {
    packages: { ...apiAndCore({}, {}), 'packages/core': pkg('core', { leaf: '^1.0.0' }, { version: '2.0.0-beta.1' }) },
    only: except('yarn1'),
  },
  'link-to-a-publish-folder': {
    packages: {
      ...apiAndCore({}, {}),
      'packages/core': pkg('core', { mid: '^1.0.0' }, { publishConfig: { directory: 'out', linkDirectory: true } }),
    },
    files: packageFiles(
      { name: '@acme/core', version: '1.0.1', dependencies: { mid: '^1.0.0' } },
      'packages/core/out/',
    ),
    prints: /core@1.0.1/,
    refused: { 'force-npm': 'cannot-relocate' },
    only: among('pnpm'),
  },
  'links-left-out-of-the-lockfile': {
    packages: apiAndCore({ linked: 'link:../../vendor/linked' }, { leaf: '^1.0.0' }),
    files: packageFiles({ name: 'linked', version: '1.0.0' }, 'vendor/linked/'),
    settings: { pnpmConfig: { excludeLinksFromLockfile: true } },
    only: among('pnpm'),
  },
};
