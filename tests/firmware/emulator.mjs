// Runs compiled sketches at the far end of a cable. emulator/main.c describes the orders.
import { converse } from '../browser/rig/conversation.mjs';
import { inProject } from './sketch.mjs';

export async function startEmulator(terminal, programs) {
  const boards = programs.flatMap(({ model, elf }) => [model, elf]);
  const path = inProject('target/firmware/emulator');
  const bus = [];
  const emulator = converse('The emulator', path, [terminal, ...boards], (line, answer) => {
    const [sign, first, value, baud, shape] = line.split(' ');
    if (sign === '=') answer(Number(first));
    if (sign === '>') {
      bus.push({ board: Number(first), value: Number(value), baud: Number(baud), shape });
    }
  });
  const order = (verb, board, number = 0) => emulator.ask(`${verb} ${board} ${Number(number)}`);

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
    stop: emulator.stop,
  };
}
