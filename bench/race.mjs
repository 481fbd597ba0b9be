// The half of checksums.mjs that runs in the browser: it times contenders on the same bytes.

const BATCH_MS = 1;
const WARM_UP_ROUNDS = 50;
const ROUNDS = 300;

// A contender is made from a check and its bytes. It computes the check `times` times, and
// returns it.
const CONTENDERS = {
  wirebench: inWasm('shipped', 'tuned'),
  'byte loop': inWasm('scalar', 'peer'),
  'crc Table<16>': inWasm('shipped', 'peer'),
  'crc Table<16>, -O3': inWasm('scalar', 'peer'),

  // The app calls ours from Rust. This pays what the npm packages do: a call and a copy each time.
  'wirebench from JavaScript': (check, bytes) => {
    const { Contender, memory } = globalThis.kernels.shipped;
    const contender = new Contender(check, 'tuned', bytes);
    const buffer = new Uint8Array(memory.buffer, contender.address(), bytes.length);
    return repeated(() => {
      buffer.set(bytes);
      return contender.run(1);
    });
  },
  'hash-wasm': async (_, bytes) => {
    const hasher = await globalThis.hashwasm.createCRC32();
    const run = repeated(() => hasher.init().update(bytes).digest('binary'));
    return (times) => new DataView(run(times).buffer).getUint32(0);
  },
  'crc-32': (_, bytes) => repeated(() => globalThis.CRC32.buf(bytes) >>> 0),
};

function inWasm(build, code) {
  return (check, bytes) => {
    const contender = new globalThis.kernels[build].Contender(check, code, bytes);
    return (times) => contender.run(times);
  };
}

function repeated(compute) {
  return (times) => {
    let value;
    for (let done = 0; done < times; done++) value = compute();
    return value;
  };
}

function milliseconds(run, times) {
  const start = performance.now();
  run(times);
  return performance.now() - start;
}

/** The nanoseconds that each contender takes for one check, in its best batch. */
export async function race(check, length, names) {
  const bytes = Uint8Array.from({ length }, () => Math.random() * 256);
  const expected = inWasm('scalar', 'textbook')(check, bytes)(1);
  const runners = [];
  for (const name of names) {
    const run = await CONTENDERS[name](check, bytes);
    if (run(1) !== expected) throw new Error(`${name} gives a wrong ${check}`);
    runners.push({ run, times: 1, best: Infinity });
  }

  // They take turns, so that a busy moment on the machine falls on all of them.
  for (let round = 0; round < WARM_UP_ROUNDS; round++) {
    for (const runner of runners) {
      while (milliseconds(runner.run, runner.times) < BATCH_MS) runner.times *= 2;
    }
  }
  for (let round = 0; round < ROUNDS; round++) {
    for (const runner of runners) {
      runner.best = Math.min(runner.best, milliseconds(runner.run, runner.times));
    }
  }
  return runners.map(({ best, times }) => (best * 1e6) / times);
}
