// Runs other people's programs, and the peers in tests/peers, at the far end of a cable.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { converse } from './conversation.mjs';

/** Starts a script of tests/peers; peer.py there describes the lines that it reads and prints. */
export async function startPeer(script, args) {
  const path = fileURLToPath(new URL(`../../peers/${script}`, import.meta.url));
  const heard = [];
  const peer = converse(script, 'python', ['-B', path, ...args.map(String)], (line, answer) => {
    const message = JSON.parse(line);
    if ('heard' in message) heard.push(message.heard);
    else answer(message.answer);
  });

  await peer.nextAnswer();
  return { heard, ask: (question) => peer.ask(JSON.stringify(question)), stop: peer.stop };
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
