// Runs other people's programs, and the peers in tests/peers, at the far end of a cable.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';

/** Starts a script of tests/peers; peer.py there describes the lines that it reads and prints. */
export async function startPeer(script, args) {
  const path = fileURLToPath(new URL(`../../peers/${script}`, import.meta.url));
  const child = spawn('python', ['-B', path, ...args.map(String)]);
  const heard = [];
  const waiting = [];
  let errors = '';
  let death;

  child.on('error', (error) => (errors += error.message));
  child.stdin.on('error', (error) => (errors += error.message));
  child.stderr.on('data', (text) => (errors += text));
  const gone = new Promise((done) => {
    child.once('close', (status, signal) => {
      death = new Error(`${script} ended with ${signal ?? status}:\n${errors}`);
      waiting.splice(0).forEach(({ reject }) => reject(death));
      done();
    });
  });
  createInterface(child.stdout).on('line', (line) => {
    const message = JSON.parse(line);
    if ('heard' in message) heard.push(message.heard);
    else waiting.shift().resolve(message.answer);
  });
  const nextAnswer = () =>
    new Promise((resolve, reject) => (death ? reject(death) : waiting.push({ resolve, reject })));

  await nextAnswer();
  return {
    heard,
    ask(question) {
      if (!death) child.stdin.write(`${JSON.stringify(question)}\n`);
      return nextAnswer();
    },
    async stop() {
      child.kill();
      await gone;
    },
  };
}

/** Runs mbpoll to its end, or for 30 seconds. `output` has both of its streams. */
export async function mbpoll(args) {
  const child = spawn('mbpoll', args.map(String), { timeout: 30_000 });
  let output = '';
  child.stdout.on('data', (text) => (output += text));
  child.stderr.on('data', (text) => (output += text));
  const [status] = await once(child, 'close');
  return { status, output };
}
