#!/usr/bin/env node
// The npm package's command. It starts the JVM as packaging/archive-command.sh does; ISLET_JAVA_OPTS adds flags.
const { spawn, spawnSync } = require('node:child_process');
const fs = require('node:fs');
const { findJava } = require('./java.cjs');
const { runInForeground } = require('./signals.cjs');

function fail(message) {
  console.error(`islet: ${message}`);
  process.exit(127);
}

function findJar() {
  try {
    return { jar: require.resolve('@islet/jar/islet.jar'), ...require('@islet/jar/package.json') };
  } catch {
    return fail('Its dependency @islet/jar is missing. Install islet again.');
  }
}

/** Java takes the encoding of file names from the locale. It ignores a locale that "locale" has to warn about. */
function utf8Environment() {
  if (process.platform !== 'linux') return process.env;
  const { stdout, stderr } = spawnSync('locale', ['charmap'], { encoding: 'utf8' });
  return stdout === 'UTF-8\n' && !stderr ? process.env : { ...process.env, LC_ALL: 'C.UTF-8' };
}

const args = process.argv.slice(2);
const serves = /^(serve$|--.*=)/.test(args[0] ?? 'serve');
const { jar, jarDigest } = findJar();
const { java, runtime, problem } = findJava(jarDigest);
if (problem) fail(problem);

// The JVM watches its launcher, so that not even SIGKILL leaves a service behind.
const flags = ['-Dfile.encoding=UTF-8', `-Ddev.islet.launcher=${process.pid}`];
const stdio = ['inherit', 'inherit', 'inherit'];
let code = jar;
if (runtime) {
  flags.push(`-XX:SharedArchiveFile=${runtime}/lib/islet.jsa`, '-Xlog:cds*=off');
  if (!serves) flags.push(`@${runtime}/conf/short-run.flags`);
  // The saved classes know the jar by this path, which is the same in every folder.
  code = '/proc/self/fd/3';
  stdio.push(fs.openSync(jar));
} else if (!serves) {
  flags.push('-XX:TieredStopAtLevel=1', '-XX:+UseSerialGC', '-XX:-UsePerfData');
}
flags.push(...(process.env.ISLET_JAVA_OPTS?.match(/\S+/g) ?? []));
// With -cp the jar is read only once, but only -jar heeds its manifest, which lets SQLite load its library.
flags.push(...(serves ? ['-jar', code] : ['-cp', code, 'dev.islet.cli.Main']));

const env = utf8Environment();
runInForeground(() => spawn(java, [...flags, ...args], { stdio, env }));
