// Starts the server that the arguments name, prints its answer to one request, and stops it.
const { spawn } = require('node:child_process');
const [command, ...words] = process.argv.slice(2);
const env = { ...process.env, PORT: '8080' };
const server = spawn(command, words, { env, detached: true, stdio: ['ignore', 'ignore', 'inherit'] });
server.on('exit', () => process.exit(1));

async function call() {
  const answer = await fetch('http://127.0.0.1:8080').catch(() => null);
  if (!answer) return setTimeout(call, 100);
  console.log(await answer.text());
  process.kill(-server.pid, 'SIGKILL');
  process.exit(0);
}
call();
