// The far end of a cable, as raw bytes. It polls a non-blocking descriptor, so nothing can hang.
import { closeSync, constants, openSync, readSync, writeSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';

const POLL_MS = 2;

export function openFarEnd(path) {
  let descriptor = openSync(path, constants.O_RDWR | constants.O_NOCTTY | constants.O_NONBLOCK);
  const poll = setInterval(collect, POLL_MS).unref();
  const scratch = Buffer.alloc(4096);
  const chunks = [];
  let writing = Promise.resolve();

  function close() {
    clearInterval(poll);
    if (descriptor !== null) closeSync(descriptor);
    descriptor = null;
  }

  /** How many bytes a read or write moved: none if it would block, or the cable is gone. */
  function transfer(operation, bytes) {
    try {
      return descriptor === null ? 0 : operation(descriptor, bytes);
    } catch (error) {
      if (error.code === 'EIO') close();
      else if (error.code !== 'EAGAIN') throw error;
      return 0;
    }
  }

  function collect() {
    for (let count; (count = transfer(readSync, scratch));) {
      chunks.push(Buffer.from(scratch.subarray(0, count)));
    }
  }

  async function send(bytes) {
    while (bytes.length && descriptor !== null) {
      const count = transfer(writeSync, bytes);
      bytes = bytes.subarray(count);
      if (!count) await sleep(POLL_MS);
    }
    return bytes.length === 0;
  }

  return {
    /** Resolves to true once the terminal has taken every byte, or false if the line went first. */
    write(bytes) {
      const copy = Buffer.from(bytes);
      return (writing = writing.then(() => send(copy)));
    },

    /** Everything that has arrived so far. */
    received() {
      collect();
      return Buffer.concat(chunks);
    },

    close() {
      collect();
      close();
    },
  };
}
