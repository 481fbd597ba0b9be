// The Decode page on real recordings.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from './app.mjs';
import { CORPUS, RECORDINGS } from './corpus.mjs';

test.skip(!CORPUS, 'WIREBENCH_CORPUS is not set');

for (const name of RECORDINGS) {
  test(`${name} gives exactly its frames, from its CSV and as unbroken hex`, async ({ app }) => {
    const path = (ending) => join(CORPUS, 'captures', name + ending);
    const { frames } = JSON.parse(readFileSync(path('.json')));

    await app.clear();
    await app.open(path('.csv'));
    await app.expectRows(frames.length);
    expect(await app.frames()).toEqual(frames);

    await app.clear();
    const rows = readFileSync(path('.csv'), 'utf8').trim().split('\n').slice(1);
    await app.box.fill(rows.map((row) => row.trim().split(',')[2]).join(''));
    await app.expectRows(frames.length);
    expect(await app.frames()).toEqual(frames.map((frame) => ({ ...frame, dir: null })));
  });
}
