// The everyday hazards, which need no option of Islet's, so that other tools can be judged on them too.
export const BASIC = new Set(
  `no-internal-deps no-deps-at-all transitive version-conflicts target-shadows-hoisted aliases peers
  internal-peer-met-by-dev optional-peer-met-by-dev platform-optionals dev-dependencies cycles bundled-dependency
  commands nested-globs no-files-or-version registry-twin-of-workspace workspace-ranges overrides patches catalogs
  vendored-tarball pack-rules folder-dependency package-extensions injected lockfile-v2 saved-on-windows
  needs-build`.split(/\s+/),
);
