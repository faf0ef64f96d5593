// Starts Islet from this checkout, and talks to it.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import https from 'node:https';
import net from 'node:net';
import path from 'node:path';
import { json, text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { freshDir, readText } from './shell.mjs';

export const PROJECT = path.join(import.meta.dirname, '../..');
export const ISLET = path.join(PROJECT, 'bin/islet');

export async function freePort() {
  const probe = net.createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address();
  await once(probe.close(), 'close');
  return port;
}

/** Waits until `probe` stops rejecting, for as long as the process that should answer it lives. */
export async function waitFor(child, probe) {
  const answers = () =>
    probe().then(
      () => true,
      () => false,
    );
  for (const deadline = Date.now() + 900_000; !(await answers()); await sleep(25)) {
    if ((child.exitCode ?? child.signalCode) !== null || Date.now() > deadline)
      throw new Error(`${child.spawnfile} did not start`);
  }
}

/** A service with an empty data folder. It ends with this process at the latest. */
export async function startIslet({ name = 'islet', javaFlags = '', settings = [] } = {}) {
  const dir = freshDir('services', name);
  const [port, log, dataDir] = [await freePort(), path.join(dir, 'log'), path.join(dir, 'data')];
  const output = fs.openSync(log, 'w');
  const child = spawn(ISLET, ['serve', `--server.port=${port}`, `--islet.data-dir=${dataDir}`, ...settings], {
    env: { ...process.env, ISLET_JAVA_OPTS: `${process.env.ISLET_JAVA_OPTS ?? ''} ${javaFlags}` },
    stdio: ['ignore', output, output],
  });
  const ended = once(child, 'exit');
  process.on('exit', () => child.kill());
  const url = `http://127.0.0.1:${port}`;
  await waitFor(child, () => call(url, '/actuator/health').then(text)).catch((error) => {
    throw new Error(`${error.message}:\n${readText(log).slice(-3000)}`);
  });
  const stop = () => {
    child.kill();
    return ended;
  };
  return { url, pid: child.pid, dataDir, log, stop };
}

/** The answer's body as a stream. Under load, `fetch` stalls this process for longer than the service takes to answer. */
export async function call(url, route, body) {
  const token = process.env.SERVICE_TOKEN && { authorization: `Bearer ${process.env.SERVICE_TOKEN}` };
  const request = (url.startsWith('https:') ? https : http).request(url + route, {
    method: body ? 'POST' : 'GET',
    headers: { 'content-type': 'application/json', prefer: 'wait=30', ...token },
  });
  const [response] = await once(request.end(body && JSON.stringify(body)), 'response');
  if (response.statusCode >= 300) throw new Error(`${route}: ${response.statusCode} ${await text(response)}`);
  return response;
}

/** Submits a job and returns it once it has ended, well or not. */
export async function runJob(url, request) {
  let job = await call(url, '/v1/jobs', request).then(json);
  for (const deadline = Date.now() + 900_000; ['queued', 'running'].includes(job.status) && Date.now() < deadline; ) {
    job = await call(url, `/v1/jobs/${job.id}`).then(json);
  }
  return job;
}

/** A job's archive, as a stream. */
export function artifactOf(url, job) {
  if (job.status !== 'succeeded') throw new Error(`job ${job.status}: ${JSON.stringify(job.error)}`);
  return call(url, `/v1/jobs/${job.id}/artifact`);
}
