// Runs compiled sketches at the far end of a cable. emulator/main.c describes the orders.
import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import { inProject } from './sketch.mjs';

export async function startEmulator(terminal, programs) {
  const boards = programs.flatMap(({ model, elf }) => [model, elf]);
  const child = spawn(inProject('target/firmware/emulator'), [terminal, ...boards]);
  const bus = [];
  const waiting = [];
  let errors = '';
  let death;

  child.on('error', (error) => (errors += error.message));
  child.stdin.on('error', (error) => (errors += error.message));
  child.stderr.on('data', (text) => (errors += text));
  const gone = new Promise((done) => {
    child.once('close', (status, signal) => {
      death = new Error(`The emulator ended with ${signal ?? status}:\n${errors}`);
      waiting.splice(0).forEach(({ reject }) => reject(death));
      done();
    });
  });
  createInterface(child.stdout).on('line', (line) => {
    const [sign, first, value, baud, shape] = line.split(' ');
    if (sign === '=') waiting.shift().resolve(Number(first));
    if (sign === '>') {
      bus.push({ board: Number(first), value: Number(value), baud: Number(baud), shape });
    }
  });

  function order(verb, board, number = 0) {
    if (death) return Promise.reject(death);
    child.stdin.write(`${verb} ${board} ${Number(number)}\n`);
    return new Promise((resolve, reject) => waiting.push({ resolve, reject }));
  }

  /** Lets emulated time pass, however long that takes. */
  const run = (ms) => order('run', 0, ms);

  const board = (index) => ({
    isLit: async () => (await order('led', index)) === 1,
    eeprom: (first, count) =>
      Promise.all(Array.from({ length: count }, (_, i) => order('eeprom', index, first + i))),
    setA0: (millivolts) => order('a0', index, millivolts),
    async press(isPressed) {
      await order('press', index, isPressed);
      await run(30);
    },
    receive: (characters) => Promise.all(characters.map((it) => order('send', index, it))),
    receiveBurst: (count) => order('burst', index, count),
    /** The characters that it has put on the bus. */
    sent: () => bus.filter((it) => it.board === index).map((it) => it.value),
  });

  await run(5);
  return {
    boards: programs.map((_, index) => board(index)),
    bus,
    run,
    loseUsbByteAfter: (count) => order('lose', 0, count),
    async stop() {
      child.kill();
      await gone;
    },
  };
}
