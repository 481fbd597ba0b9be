// A scripted `navigator.serial`, for what a pseudo-terminal cannot do: line errors, control lines,
// a failed open and a wrong baud rate.
//
// The window holds the one adapter, which the test commands. The window and each worker have a
// SerialPort of their own, which reaches the adapter over a BroadcastChannel.
import { randomUUID } from 'node:crypto';
import { runInWorkers } from '../workers.mjs';
import { installAdapter, installSerial, listenTo } from './scripted-serial.mjs';

/** Call this before `page.goto`. Loading the page again starts a new adapter. */
export async function scriptPort(page) {
  const channel = JSON.stringify(randomUUID());
  const serial = `(${installSerial})(${channel}, ${listenTo});\n`;
  await page.addInitScript(`(${installAdapter})(${channel});\n${serial}`);
  await runInWorkers(page, serial);

  const command = (name, value) =>
    page.evaluate(([name, value]) => globalThis.scriptedAdapter[name](value), [name, value]);
  const numbers = (bytes) => [...Buffer.from(bytes)];

  return {
    /** Delivers one chunk. A closed port loses it. */
    feed: (bytes) => command('feed', numbers(bytes)),
    /** Fails the stream with the DOMException of this name, once earlier bytes have been read. */
    failRead: (name) => command('failRead', name),
    /** Fails each open with the DOMException of this name, until given null. */
    failOpen: (name) => command('failOpen', name),
    setInputs: (inputs) => command('setInputs', inputs),
    echo: (on) => command('echo', on),
    /** Puts a device on the line that keeps repeating `bytes`; `talk(null)` takes it away. */
    talk: (settings, bytes) => command('talk', settings && { ...settings, bytes: numbers(bytes) }),
    written: async () => Buffer.from(await command('written')),
    /** The options of each open, failed ones too. */
    opens: () => command('opens'),
    /** The argument of each setSignals. */
    signals: () => command('signals'),
    isOpen: () => command('isOpen'),
  };
}
