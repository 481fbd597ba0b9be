// Packet captures and logic analysers' recordings on the Decode page.
import { crc32, deflateRawSync } from 'node:zlib';
import { expect, test } from './app.mjs';

const bytes = (hex) => Buffer.from(hex.replaceAll(' ', ''), 'hex');
const words = (...numbers) => Buffer.from(new Uint32Array(numbers).buffer);

/** The level of each bit of a request in 8E1, between two pauses. */
function levels() {
  const character = (byte) => {
    const data = [0, 1, 2, 3, 4, 5, 6, 7].map((bit) => (byte >> bit) & 1);
    return [0, ...data, data.reduce((parity, bit) => parity ^ bit), 1];
  };
  const pause = Array(40).fill(1);
  return [...pause, ...[...bytes('01 03 00 6B 00 02 B5 D7')].flatMap(character), ...pause];
}

function zip(members) {
  const [file, directory] = [[], []];
  for (const [name, content] of Object.entries(members)) {
    const packed = deflateRawSync(content);
    const sizes = words(crc32(content), packed.length, content.length, name.length);
    const header = Buffer.concat([bytes('1400 0000 0800 0000 0000'), sizes]);
    const offset = words(Buffer.concat(file).length);
    directory.push(bytes('504B0102 1400'), header, Buffer.alloc(10), offset, Buffer.from(name));
    file.push(bytes('504B0304'), header, Buffer.from(name), packed);
  }
  const lengths = [directory, file].map((parts) => Buffer.concat(parts).length);
  const end = words(0, Object.keys(members).length * 0x10001, ...lengths);
  return Buffer.concat([...file, ...directory, bytes('504B0506'), end, Buffer.alloc(2)]);
}

test('a sigrok session opens, with its settings found', async ({ app }) => {
  const metadata = Buffer.from('[device 1]\nsamplerate=96 kHz\nunitsize=1\nprobe1=A\n');
  const samples = Buffer.from(levels().flatMap((level) => Array(10).fill(1 - level)));
  await app.openBytes('bus.sr', zip({ metadata, 'logic-1-1': samples }));
  await expect(app.input).toContainText('a sigrok session, 9600 8E1 on channel A (inverted)');
  await expect(app.grid).toContainText('Read 2 holding registers');
});

test("a recording's parity error has a row", async ({ app }) => {
  const spoilt = levels().map((level, at) => (at === 49 ? 1 - level : level));
  const changes = [...levels(), ...spoilt].map((level, at) => `#${100 * at} ${level}!`);
  const header = '$timescale 1 us $end $var wire 1 ! bus $end $enddefinitions $end';
  await app.openBytes('bus.vcd', Buffer.from([header, ...changes].join('\n')));
  await expect(app.input).toContainText('a VCD file, 10000 8E1 on channel bus');
  await app.expectRows(3);
  await expect(app.grid).toContainText('Parity error');
});

test('a pcap file opens, with a frame in two segments', async ({ app }) => {
  const packet = (sequence, payload) => {
    const ip = '4500 002E 0000 0000 4006 0000 0A000001 0A000002';
    const tcp = `C000 01F6 ${sequence} 00000000 5010 FFFF 0000 0000`;
    return Buffer.concat([words(1, 0, 46, 46), bytes(ip + tcp + payload)]);
  };
  const header = words(0xa1b2c3d4, 0x40002, 0, 0, 65535, 101);
  const packets = [packet('00000006', '0103006B0002'), packet('00000000', '000100000006')];
  await app.openBytes('plant.pcap', Buffer.concat([header, ...packets]));
  await expect(app.input).toContainText('a pcap file, 1 TCP connection to port 502');
  await app.expectRows(1);
  await expect(app.grid).toContainText('Read 2 holding registers');
});
