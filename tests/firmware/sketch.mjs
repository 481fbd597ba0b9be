// Compiles a sketch, from `firmware/` or as the page hands it out.
import { execFile } from 'node:child_process';
import { cp, mkdtemp, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';

export const inProject = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

/** Returns the program, as `startEmulator` takes it. */
export async function compile(model, sketch) {
  const elf = `${sketch}.elf`;
  await promisify(execFile)(inProject('scripts/build-firmware.sh'), [model, sketch, elf]);
  return { model, elf };
}

/** Copies a sketch into `folder`, and edits its constants as a user would. Returns its path. */
export async function copySketch(folder, name, constants = {}) {
  const copy = await mkdtemp(join(folder, name));
  await cp(inProject(`firmware/${name}`), copy, { recursive: true });
  const path = join(copy, `${name}.ino`);
  let text = await readFile(path, 'utf8');
  for (const [constant, value] of Object.entries(constants)) {
    const definition = new RegExp(`^(const \\w+ ${constant} = )\\w+;`, 'm');
    if (!definition.test(text)) throw new Error(`${name} has no constant ${constant}`);
    text = text.replace(definition, `$1${value};`);
  }
  await writeFile(path, text);
  return path;
}
