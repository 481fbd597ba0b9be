// Talks to a program that reads lines, and answers each in turn.
import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';

/**
 * `take` is given each line that the program prints, and a function to call if that is an answer.
 * Once the program has ended, every answer fails with its `name` and its standard error.
 */
export function converse(name, command, args, take) {
  const child = spawn(command, args);
  const waiting = [];
  let errors = '';
  let death;

  child.on('error', (error) => (errors += error.message));
  child.stdin.on('error', (error) => (errors += error.message));
  child.stderr.on('data', (text) => (errors += text));
  const gone = new Promise((done) => {
    child.once('close', (status, signal) => {
      death = new Error(`${name} ended with ${signal ?? status}:\n${errors}`);
      waiting.splice(0).forEach(({ reject }) => reject(death));
      done();
    });
  });
  const answer = (value) => waiting.shift().resolve(value);
  createInterface(child.stdout).on('line', (line) => take(line, answer));
  const nextAnswer = () =>
    new Promise((resolve, reject) => (death ? reject(death) : waiting.push({ resolve, reject })));

  return {
    nextAnswer,
    ask(line) {
      if (!death) child.stdin.write(`${line}\n`);
      return nextAnswer();
    },
    async stop() {
      child.kill();
      await gone;
    },
  };
}
