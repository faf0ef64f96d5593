// Makes the command and its JVM start, stop and end as one process would.
const fs = require('node:fs');
const os = require('node:os');

const SIGNALS = ['SIGTERM', 'SIGINT', 'SIGHUP', 'SIGQUIT'];
const ISLET_ALONE = /^['"]?islet['"]?(\s[^&]*)?$/;
const WATCH_MS = 200;

/** @param {() => import('node:child_process').ChildProcess} start called once no signal can be missed */
function runInForeground(start) {
  for (const signal of SIGNALS) {
    // Windows tells the whole console, and its kill() would cut the JVM's shutdown short.
    process.on(signal, () => process.platform === 'win32' || child.kill(signal));
  }
  const child = start();
  child.on('error', (error) => {
    console.error(`islet: Java didn't start: ${error.message}`);
    process.exit(126);
  });
  child.on('exit', (code, signal) => process.exit(code ?? 128 + os.constants.signals[signal]));
  if (process.platform === 'linux' && ISLET_ALONE.test(process.env.npm_lifecycle_script ?? '')) {
    whenAbandoned(() => child.kill('SIGTERM'));
  }
}

/**
 * npx and "npm run" put a shell between themselves and the command, and Debian's passes no signal on. Both wait for
 * the command, so if either is gone, it was told to stop.
 */
function whenAbandoned(stop) {
  const first = waitingProcesses();
  const timer = setInterval(() => {
    if (waitingProcesses() === first) return;
    clearInterval(timer);
    stop();
  }, WATCH_MS);
}

function waitingProcesses() {
  try {
    const shell = /^\d+ \(sh\) \S (\d+)/.exec(fs.readFileSync(`/proc/${process.ppid}/stat`, 'utf8'));
    return `${process.ppid} ${shell?.[1]}`;
  } catch {
    return `${process.ppid}`;
  }
}

module.exports = { runInForeground };
