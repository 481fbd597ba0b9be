// The browser's half of scripted-port.mjs. Each function is sent there as text, so it can use
// nothing else of this file.

/** Makes the adapter: it obeys the test, answers the ports, and records what they did. */
export function installAdapter(channelName) {
  const channel = new BroadcastChannel(channelName);
  const [written, opens, signals] = [[], [], []];
  const inputs = {
    clearToSend: false,
    dataCarrierDetect: false,
    dataSetReady: false,
    ringIndicator: false,
  };
  let [isOpen, echo, openFailure, talker] = [false, false, null, null];

  const calls = {
    open(options) {
      opens.push(options);
      if (openFailure || isOpen) return { failure: openFailure ?? 'NetworkError' };
      isOpen = true;
      return { talker };
    },
    close: () => void (isOpen = false),
    write(bytes) {
      written.push(bytes);
      if (echo) channel.postMessage({ arrival: bytes });
    },
    setSignals: (outputs) => void signals.push(outputs),
    getSignals: () => inputs,
  };
  channel.onmessage = ({ data: { id, call, value } }) =>
    channel.postMessage({ id, result: calls[call](value) });

  globalThis.scriptedAdapter = {
    feed: (bytes) => channel.postMessage({ arrival: bytes }),
    failRead: (name) => channel.postMessage({ arrival: name }),
    failOpen: (name) => (openFailure = name),
    setInputs: (changes) => Object.assign(inputs, changes),
    echo: (on) => (echo = on),
    talk: (device) => channel.postMessage({ talker: (talker = device) }),
    written: () => written.flat(),
    opens: () => opens,
    signals: () => signals,
    isOpen: () => isOpen,
  };
}

/**
 * Returns a function that gives what a port hears of one repetition of a talker: bytes, then perhaps
 * the name of an error. As in Chromium on Linux, a port without parity reports no errors.
 */
export function listenTo(talker, port) {
  const format = ({ dataBits = 8, parity = 'none' }) => ({ dataBits, parity });
  const [sent, heard] = [format(talker), format(port)];
  const dataOf = (bits, { dataBits }) => bits & ((1 << dataBits) - 1);
  const parityBit = (data, { parity }) =>
    (data.toString(2).replaceAll('0', '').length + (parity === 'odd')) % 2;

  /** The bits after the start bit, lowest first; the stop bit and the idle line are ones. */
  function onTheWire(byte) {
    const data = dataOf(byte, sent);
    const next = sent.parity === 'none' ? 1 : parityBit(data, sent);
    return data | (next << sent.dataBits) | (-2 << sent.dataBits);
  }

  /** At another rate, a UART waits for a falling edge, and then samples by its own clock. */
  function misread(characters) {
    const width = ({ dataBits, parity }) => dataBits + (parity === 'none' ? 1 : 2);
    const bitsOf = (bits) => Array.from({ length: width(sent) }, (_, at) => (bits >> at) & 1);
    const levels = characters.flatMap((bits) => [0, ...bitsOf(bits)]);
    const bitTime = talker.baudRate / port.baudRate;
    const read = [];
    for (let edge = 0; edge < levels.length; edge++) {
      if (levels[edge] === 1 || levels[edge - 1] === 0) continue;
      const middleOf = (bit) => Math.floor(edge + (bit + 1.5) * bitTime);
      let bits = 0;
      for (let bit = 0; bit < width(heard); bit++) bits |= (levels[middleOf(bit)] ?? 1) << bit;
      read.push(bits);
      edge = middleOf(width(heard) - 1);
    }
    return read;
  }

  const spoken = talker.bytes.map(onTheWire);
  const characters = port.baudRate === talker.baudRate ? spoken : misread(spoken);
  return () => {
    const good = characters.filter(
      (bits) =>
        heard.parity === 'none' ||
        ((bits >> heard.dataBits) & 1) === parityBit(dataOf(bits, heard), heard),
    );
    const bytes = good.map((bits) => dataOf(bits, heard));
    return good.length < characters.length ? [bytes, 'ParityError'] : [bytes];
  };
}

/** Replaces `navigator.serial`, in a window or a worker, following https://wicg.github.io/serial. */
export function installSerial(channelName, listenTo) {
  const TALK_MS = 30;
  const channel = new BroadcastChannel(channelName);
  const pendingCalls = new Map();
  let state = 'closed';
  let options, talking, wakeReader;
  let [readable, writable, lost] = [null, null, false];
  // What is yet to be read: arrays of bytes, and names of errors.
  let arrivals = [];

  function callAdapter(call, value, onResult = (result) => result) {
    const id = crypto.randomUUID();
    channel.postMessage({ id, call, value });
    return new Promise((done) => pendingCalls.set(id, (result) => done(onResult(result))));
  }

  channel.onmessage = ({ data }) => {
    if ('result' in data) {
      pendingCalls.get(data.id)?.(data.result);
      pendingCalls.delete(data.id);
    } else if (state === 'opened') {
      if ('arrival' in data) arrive(data.arrival);
      if ('talker' in data) setTalker(data.talker);
    }
  };

  function arrive(arrival) {
    if (arrival.length === 0) return;
    arrivals.push(arrival);
    wakeReader?.();
  }

  function setTalker(talker) {
    clearInterval(talking);
    if (!talker) return;
    const hear = listenTo(talker, options);
    talking = setInterval(() => hear().forEach(arrive), TALK_MS);
  }

  function expectState(expected) {
    if (state !== expected) throw new DOMException(`The port is ${state}.`, 'InvalidStateError');
  }

  // The stream reads nothing ahead, since an error would discard what it had queued.
  function makeReadable() {
    return new ReadableStream({
      type: 'bytes',
      async pull(controller) {
        if (arrivals.length === 0) await new Promise((wake) => (wakeReader = wake));
        const arrival = arrivals.shift();
        if (typeof arrival === 'string') {
          readable = null;
          lost = arrival === 'NetworkError';
          throw new DOMException(`A scripted ${arrival}.`, arrival);
        }
        const size = options.bufferSize ?? 255;
        if (arrival.length > size) arrivals.unshift(arrival.slice(size));
        controller.enqueue(Uint8Array.from(arrival.slice(0, size)));
      },
      cancel() {
        [readable, wakeReader, arrivals] = [null, null, []];
      },
    });
  }

  function makeWritable() {
    const forget = () => void (writable = null);
    return new WritableStream({
      async write(chunk) {
        if (lost) {
          forget();
          throw new DOMException('The device has been lost.', 'NetworkError');
        }
        const { buffer = chunk, byteOffset = 0, byteLength } = chunk;
        await callAdapter('write', [...new Uint8Array(buffer, byteOffset, byteLength)]);
      },
      close: forget,
      abort: forget,
    });
  }

  class ScriptedPort extends EventTarget {
    connected = true;

    get readable() {
      if (state === 'opened' && !lost) readable ??= makeReadable();
      return readable;
    }

    get writable() {
      if (state === 'opened' && !lost) writable ??= makeWritable();
      return writable;
    }

    getInfo() {
      return { usbVendorId: 0x0403, usbProductId: 0x6001 };
    }

    async open(wanted) {
      expectState('closed');
      const { baudRate, dataBits = 8, stopBits = 1, parity = 'none', bufferSize = 255 } = wanted;
      const valid =
        baudRate > 0 &&
        bufferSize > 0 &&
        [7, 8].includes(dataBits) &&
        [1, 2].includes(stopBits) &&
        ['none', 'even', 'odd'].includes(parity);
      if (!valid) throw new TypeError(`Invalid options: ${JSON.stringify(wanted)}`);
      [state, options] = ['opening', { ...wanted }];
      const failure = await callAdapter('open', options, ({ failure, talker }) => {
        state = failure ? 'closed' : 'opened';
        setTalker(talker);
        return failure;
      });
      if (failure) throw new DOMException('Failed to open serial port.', failure);
    }

    async close() {
      expectState('opened');
      if (readable?.locked || writable?.locked) throw new TypeError('A stream is locked.');
      state = 'closing';
      setTalker(null);
      await Promise.all([readable?.cancel(), writable?.abort()]);
      await callAdapter('close');
      [state, lost, arrivals] = ['closed', false, []];
    }

    async setSignals(signals = {}) {
      expectState('opened');
      const names = ['dataTerminalReady', 'requestToSend', 'break'];
      if (names.every((name) => signals[name] === undefined)) throw new TypeError('No signals.');
      await callAdapter('setSignals', { ...signals });
    }

    async getSignals() {
      expectState('opened');
      return callAdapter('getSignals');
    }
  }

  const port = new ScriptedPort();
  const serial = Object.assign(new EventTarget(), { getPorts: async () => [port] });
  if (globalThis.document) serial.requestPort = async () => port;
  Object.defineProperty(navigator, 'serial', { value: serial, configurable: true });
  // Bindings that check a cast do so against this name.
  globalThis.SerialPort = ScriptedPort;
}
