// Finds the Java to run Islet on: the platform package's, or else an installed one.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { optionalDependencies } = require('./package.json');

const OLDEST = 17;
const PLATFORM = `${process.platform}-${process.arch}`;

/** @returns {{java: string, runtime?: string} | {problem: string}} */
function findJava(jarDigest) {
  const { JAVA_HOME } = process.env;
  const candidates = [
    () => bundled(jarDigest),
    ...(JAVA_HOME
      ? [() => installed(path.join(JAVA_HOME, 'bin', 'java'), `The Java in JAVA_HOME (${JAVA_HOME})`)]
      : []),
    () => installed('java', 'The java on the path'),
  ];
  const problems = [];
  for (const candidate of candidates) {
    const found = candidate();
    if (found.java) return found;
    problems.push(`  ${found.problem}`);
  }
  return {
    problem: [
      `Islet needs Java ${OLDEST} or later, and found none.`,
      ...problems,
      `Install Java ${OLDEST} or later, and put it on the path or set JAVA_HOME.`,
    ].join('\n'),
  };
}

function bundled(jarDigest) {
  const name = `@islet/${PLATFORM}`;
  let manifest;
  try {
    manifest = require.resolve(`${name}/package.json`);
  } catch {
    return {
      problem:
        name in optionalDependencies
          ? `${name}, with Islet's own Java, isn't installed. It needs glibc, and an install with optional dependencies.`
          : `Islet has no package with a Java for ${PLATFORM}.`,
    };
  }
  // The JVM would run the saved classes of any jar of the same size.
  if (require(manifest).jarDigest !== jarDigest) {
    return { problem: `${name} belongs to another build of Islet. Install islet again.` };
  }
  const runtime = path.join(path.dirname(manifest), 'runtime');
  const java = path.join(runtime, 'bin/java');
  try {
    makeExecutable(java);
    makeExecutable(path.join(runtime, 'lib/jspawnhelper'));
  } catch (error) {
    return { problem: `${name} can't be run: ${error.message}` };
  }
  // Not every manager heeds "libc", and none knows of a glibc that is too old.
  const { failure } = versionOf(java);
  if (failure) return { problem: `${name} doesn't start here; it needs glibc, libstdc++ and zlib: ${failure}` };
  return { java, runtime };
}

/** Some caches and zip files lose modes. */
function makeExecutable(file) {
  try {
    fs.accessSync(file, fs.constants.X_OK);
  } catch {
    fs.chmodSync(file, 0o755);
  }
}

function installed(java, label) {
  const { version, failure, missing } = versionOf(java);
  if (failure) return { problem: missing ? `${label} is missing.` : `${label} doesn't start: ${failure}` };
  return version >= OLDEST ? { java } : { problem: `${label} is version ${version}.` };
}

/** -fullversion loads the JVM's libraries and starts no JVM, so it takes a few milliseconds. */
function versionOf(java) {
  const { error, output } = spawnSync(java, ['-fullversion'], { encoding: 'utf8' });
  if (error) return { failure: error.message, missing: error.code === 'ENOENT' };
  const said = output.join('').trim();
  const match = /full version "(?:1\.)?(\d+)/.exec(said);
  return match ? { version: Number(match[1]) } : { failure: said.split('\n')[0] || 'it printed no version' };
}

module.exports = { findJava };
