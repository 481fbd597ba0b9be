// Chromium whose real Web Serial stack reaches pseudo-terminals. Needs Linux, cc and socat.
// A pseudo-terminal has no baud timing, line errors or control lines: see scripted-port.mjs.
import { execFileSync, spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const FLAGS = [
  '--disable-gpu',
  '--disable-quic',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

const beside = (path) => fileURLToPath(new URL(path, import.meta.url));

/** Compiles pty_udev.c, once for each version of it, and returns the library's path. */
function buildShim() {
  const source = beside('pty_udev.c');
  const version = createHash('sha256').update(fs.readFileSync(source)).digest('hex').slice(0, 16);
  const shim = beside(`../../../node_modules/.cache/pty_udev-${version}.so`);
  if (!fs.existsSync(shim)) {
    // Tests run side by side, and none may load half a file.
    const draft = `${shim}.${process.pid}`;
    fs.mkdirSync(dirname(shim), { recursive: true });
    execFileSync('cc', ['-shared', '-fPIC', '-o', draft, source]);
    fs.renameSync(draft, shim);
  }
  return shim;
}

/** The port chooser cannot be clicked from a test, so the profile starts as if the user had. */
function writeProfile(folder, origin, names) {
  const granted = names.map((name) => ({
    name,
    vendor_id: 0x0403,
    product_id: 0x6001,
    serial_number: name,
  }));
  const exceptions = {
    serial_chooser_data: { [`${origin},*`]: { setting: { 'chosen-objects': granted } } },
  };
  fs.mkdirSync(join(folder, 'Default'), { recursive: true });
  fs.writeFileSync(
    join(folder, 'Default/Preferences'),
    JSON.stringify({ profile: { content_settings: { exceptions } } }),
  );
}

/** Joins two new pseudo-terminals, linked at these paths. Resolves to a function that cuts them. */
export async function joinTerminals(...links) {
  const socat = spawn('socat', ['-d', '-d', ...links.map((link) => `pty,rawer,link=${link}`)], {
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  const gone = new Promise((done) => socat.once('close', done));
  let log = '';
  await new Promise((ready, fail) => {
    socat.once('error', fail);
    gone.then(() => fail(new Error(`socat made no pseudo-terminals:\n${log}`)));
    // Only by this line do both links exist, with both terminals raw.
    socat.stderr.on('data', (text) => (log += text).includes('starting data transfer') && ready());
  });
  return async () => {
    links.forEach((link) => fs.rmSync(link, { force: true }));
    socat.kill('SIGKILL');
    await gone;
  };
}

/** Starts Playwright's `chromium` with the adapters called `names` already granted to `origin`. */
export async function launch(chromium, origin, names = ['ttyUSB0'], contextOptions = {}) {
  const shim = buildShim();
  const home = fs.mkdtempSync(join(tmpdir(), 'serial-rig-'));
  const [ports, profile] = [join(home, 'ports'), join(home, 'profile')];
  fs.mkdirSync(ports);
  writeProfile(profile, origin.startsWith('file:') ? 'file:///*' : new URL(origin).origin, names);

  const context = await chromium.launchPersistentContext(profile, {
    executablePath: process.env.CHROMIUM ?? execFileSync('which', ['chromium']).toString().trim(),
    ...contextOptions,
    args: [...FLAGS, ...(contextOptions.args ?? [])],
    env: { ...process.env, LD_PRELOAD: shim, PTY_PORTS: ports },
  });

  const cables = new Map();
  return {
    context,

    /** Plugs an adapter in. A peer opens `farEnd` as its serial port. */
    async plug(name = names[0]) {
      if (cables.has(name)) throw new Error(`${name} is already plugged in`);
      const [nearEnd, farEnd] = [join(home, `${name}.near`), join(home, `${name}.far`)];
      const adapter = join(ports, name);
      const cut = await joinTerminals(nearEnd, farEnd);
      fs.symlinkSync(fs.readlinkSync(nearEnd), adapter);

      async function pullOut() {
        fs.rmSync(adapter);
        await cut();
        cables.delete(name);
      }
      let unplugged;
      const cable = { farEnd, nearEnd, unplug: () => (unplugged ??= pullOut()) };
      cables.set(name, cable);
      return cable;
    },

    async close() {
      await Promise.all([...cables.values()].map((cable) => cable.unplug()));
      await context.close();
      fs.rmSync(home, { recursive: true, force: true, maxRetries: 3 });
    },
  };
}
