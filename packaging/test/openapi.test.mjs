// openapi.yaml against a real validator, and a client generated from it against the TypeScript compiler.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { after, test } from 'node:test';

const DOCUMENT = path.join(import.meta.dirname, '../../openapi.yaml');
const TOOLS = ['@seriousme/openapi-schema-validator@2', 'openapi-typescript@7', 'typescript@5'];
const work = fs.mkdtempSync(path.join(os.tmpdir(), 'islet-openapi-'));
after(() => fs.rmSync(work, { recursive: true }));

function run(...words) {
  const { status, stdout, stderr } = spawnSync(words[0], words.slice(1), { cwd: work, encoding: 'utf8' });
  assert.equal(status, 0, `${words.join(' ')}\n${stdout}${stderr}`);
  return stdout;
}

fs.writeFileSync(path.join(work, 'package.json'), '{}');
run('npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', ...TOOLS);

test('it is valid OpenAPI 3.1', () => {
  assert.match(run('npx', 'validate-api', DOCUMENT), /"valid": true/);
});

test('a generated client takes what the service takes, and knows what it answers', () => {
  run('npx', 'openapi-typescript', DOCUMENT, '-o', 'api.d.ts');
  fs.writeFileSync(
    path.join(work, 'client.ts'),
    `import type { components, operations } from './api';
    type Schemas = components['schemas'];
    type Created = operations['createHook']['responses'][201]['content']['application/json'];
    export const request: Schemas['JobRequest'] = { repoUrl: 'x', target: 'y', options: { slim: true, imageEnv: { A: 'b' } } };
    export const hook = (made: Created): string[] => [made.id, made.pushUrl, made.secret, made.repoUrl];
    export const status = (problem: Schemas['HttpProblem']): [number, string] => [problem.status, problem.code];
    export const verdict = (job: Schemas['Job']) => job.start?.verdict === 'answered';`,
  );
  run('npx', 'tsc', '--noEmit', '--strict', '--skipLibCheck', 'client.ts');
});
