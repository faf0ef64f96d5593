lockfileVersion: '9.0'

settings:
  autoInstallPeers: true
  excludeLinksFromLockfile: false

importers:

  .: {}

  apps/api:
    dependencies:
      core:
        specifier: workspace:*
        version: link:../../packages/core
      host:
        specifier: ^1.0.0
        version: 1.0.0
      leaf:
        specifier: ^2.0.0
        version: 2.0.0
      mid:
        specifier: ^1.0.0
        version: 1.0.0
      plugin:
        specifier: ^1.0.0
        version: 1.0.0(host@1.0.0)
      renamed:
        specifier: npm:leaf@^3.0.0
        version: leaf@3.0.0
    devDependencies:
      dev-tool:
        specifier: ^1.0.0
        version: 1.0.0

  packages/core:
    dependencies:
      '@scope/util':
        specifier: ^1.0.0
        version: 1.0.0
    optionalDependencies:
      native-darwin:
        specifier: 1.0.0
        version: 1.0.0

packages:

  '@scope/util@1.0.0':
    resolution: {integrity: sha512-8kh4VCIwf/GKec6SLy7F16RXuSQeDxH1kZkULiqEy73nhrEMqR2vqSzGbf8tlWwDpz/FdULuJFtVSf7YYob5ug==}

  dev-tool@1.0.0:
    resolution: {integrity: sha512-p43HRDQnBF62peQDm8/zHiNDVp5ZoUjMwPoRTuZ3bwn0SDx4WIeJbFQP8QeM8PNtFSniD8SVgj62MJyILLLMEg==}
    hasBin: true

  host@1.0.0:
    resolution: {integrity: sha512-Ckh0FYVVm6b7XUCEB95lRjJvHJgA85sptuOXkXCxcSCS8CuPz4jHoMd4Rr/I+Sp0YyNgnyUWeo8pcPjtcymXng==}

  leaf@1.1.0:
    resolution: {integrity: sha512-7OTu32Qs7PI0BOBapyHdtQfRVTws811V8DCG2nprG0OtxwkTIQcQ69J7sUUgvIDLwsXkZu1FSrdMdb6QUhUeIA==}

  leaf@2.0.0:
    resolution: {integrity: sha512-KXGAvmrNYZ8PmThjrH0zXbHfenphxl0wgueieIz6CIn1mv003oV8R8Nnx/5e2NbQoS199yXCf4K2SnMrS9IVCQ==}

  leaf@3.0.0:
    resolution: {integrity: sha512-Kpji37WZmI3od7S26lHmg0DaRCzXZxrWEMe1KzVz8/EM6lKSHVujCMMh/dfgTyWraUZErkNF3bXAmhXp2+sMqA==}

  mid@1.0.0:
    resolution: {integrity: sha512-u6XkUKvPX85RklgbmFTwe5aKkr3cFwayQkf3GHuDdse66rgEN7hwvC3ZWD5na8wM9iVcmaabo/PrHESaIunElg==}

  native-darwin@1.0.0:
    resolution: {integrity: sha512-GWeMsDjp1klEJs5/Dd12L4gb68XjH2JhglZIh9Qx3HdVVywj6+pjHXX0+jRG9jJ2xyVVU+rZd4h7oX//xqO8/Q==}
    os: [darwin]

  plugin@1.0.0:
    resolution: {integrity: sha512-M1LkxhxlJzsAVmCuC8L/JWOzq4zrUQUDO7pPtnAr2ycejFXiwA0y4pQrKk0XtqhJnFYimgQNUFZ9vj1BQmnnmQ==}
    peerDependencies:
      host: ^1.0.0 || ^2.0.0

snapshots:

  '@scope/util@1.0.0':
    dependencies:
      leaf: 2.0.0

  dev-tool@1.0.0: {}

  host@1.0.0: {}

  leaf@1.1.0: {}

  leaf@2.0.0: {}

  leaf@3.0.0: {}

  mid@1.0.0:
    dependencies:
      leaf: 1.1.0

  native-darwin@1.0.0:
    optional: true

  plugin@1.0.0(host@1.0.0):
    dependencies:
      host: 1.0.0
