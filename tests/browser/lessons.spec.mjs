// The lessons: each is walked to its end, with wrong answers and wrong attempts on the way.
import { readFileSync } from 'node:fs';
import { expect, test } from './app.mjs';
import { store } from './stored.mjs';

const ATTEMPTS = JSON.parse(
  readFileSync(new URL('../../crates/lessons/tests/attempts.json', import.meta.url)),
);

class Classroom {
  constructor(app, address) {
    this.page = app.page;
    this.address = address;
    this.panel = app.page.getByRole('region', { name: 'Lesson' });
    this.course = this.panel.getByRole('list', { name: 'Lessons' });
    this.choices = this.panel.getByRole('radio');
    this.editor = app.page.getByRole('textbox', { name: 'Scenario text' });
  }

  async open(name) {
    await this.page.goto(`${this.address}#/simulate/${name}`);
    await expect(this.panel.getByRole('link', { name: 'All lessons' })).toBeVisible();
  }

  button(name) {
    return this.panel.getByRole('button', { name, exact: true });
  }

  async tab(name) {
    await this.page.getByRole('group', { name: 'Guide' }).getByRole('button', { name }).click();
  }

  /** Makes a prediction and runs. Returns the place of the right choice. */
  async predict(choice) {
    await expect(this.button('Run and see')).toBeDisabled();
    await this.choices.nth(choice).check();
    await this.button('Run and see').click();
    await expect(this.choices.first()).toBeDisabled();
    await this.page
      .getByRole('region', { name: 'Bus' })
      .getByRole('button', { name: 'Pause' })
      .click();
    await expect(this.button('Next')).toBeVisible();
    const labels = await this.panel.locator('fieldset label').allTextContents();
    const right = labels.findIndex((label) => label.includes('✓'));
    await expect(this.panel.getByText(right === choice ? 'Right.' : 'Not quite.')).toBeVisible();
    expect(labels[choice].includes('✕')).toBe(right !== choice);
    return right;
  }

  /** Answers every step up to the task. Returns which predictions were right. */
  async walk(choose) {
    const results = [];
    while (await this.panel.getByText(/step \d of \d/).isVisible()) {
      const position = await this.panel.getByText(/step \d of \d/).textContent();
      const choice = choose(results.length);
      results.push({ choice, right: await this.predict(choice) });
      await this.button('Next').click();
      await expect(this.panel).not.toContainText(position);
    }
    return results;
  }

  async attempt({ replace = [], add = '' }) {
    await this.button('Start again').click();
    await this.tab('Scenario');
    const given = await this.editor.inputValue();
    const changed = replace.reduce((text, [old, fresh]) => text.replace(old, fresh), given);
    await this.editor.fill(`${changed}\n${add}`);
    await this.tab('Lessons');
    await this.button('Check').click();
  }

  counter(name) {
    const counters = this.page.getByRole('group', { name: 'Counters' });
    return counters
      .locator('div', { has: this.page.getByText(name, { exact: true }) })
      .locator('dd');
  }
}

test('every lesson in the list has attempts to walk it with', async ({ app, address }) => {
  await app.goTo('Simulate');
  const links = new Classroom(app, address).course.getByRole('link');
  await expect(links).toHaveCount(Object.keys(ATTEMPTS).length);
  const names = await links.evaluateAll((all) => all.map((link) => link.hash.split('/').pop()));
  expect(names).toEqual(Object.keys(ATTEMPTS));
});

for (const [name, { wrong, right }] of Object.entries(ATTEMPTS)) {
  test(`the lesson "${name}" can be walked to its end`, async ({ app, address }) => {
    const room = new Classroom(app, address);
    await room.open(name);
    const first = await room.walk(() => 0);
    expect(first.length).toBeGreaterThan(2);
    // Again, right where it was wrong and wrong where it was right.
    for (let step = 0; step < first.length; step++) await room.button('Back').click();
    const second = await room.walk((step) => first[step].right || 1);
    for (const [step, { choice, right }] of second.entries()) {
      expect(choice === right).not.toBe(first[step].right === 0);
    }

    for (const attempt of [{}, ...wrong]) {
      await room.attempt(attempt);
      await expect(room.panel.getByText('Not yet.')).toBeVisible();
    }
    await room.attempt(right[0]);
    await expect(room.panel.getByText('Lesson done.')).toBeVisible();
    await room.panel.getByRole('link', { name: 'All lessons' }).click();
    await expect(room.course.getByText('Done')).toHaveCount(1);
  });
}

test('a run plays to its end by itself, and only then is it explained', async ({
  app,
  address,
}) => {
  const room = new Classroom(app, address);
  await room.open('errors');
  await room.choices.nth(1).check();
  await room.button('Run and see').click();
  await expect(room.button('Skip to the end')).toBeVisible();
  await expect(room.panel.getByText('Right.')).toBeHidden();
  await expect(room.panel.getByText('Right.')).toBeVisible();
  await expect(room.counter('Retries')).toHaveText('1');
  await app.expectRows(3);
});

test('the first task is solved by a click on the waveform', async ({ app, address }) => {
  const room = new Classroom(app, address);
  await room.open('character');
  await room.walk(() => 0);
  await room.button('Check').click();
  await expect(room.panel.getByText('The receiver reads 43: it is 41')).toBeVisible();
  const bits = app.page.getByRole('application', { name: 'Waveform' }).locator('.bit');
  await bits.nth(2).click();
  await expect(app.row(1)).toContainText('43');
  await room.button('Check').click();
  await room.panel.getByRole('link', { name: 'From bytes to frames' }).click();
  await expect(app.page).toHaveURL(/#\/simulate\/frames$/);
  await expect(room.panel).toContainText('Lesson 2 · step 1 of 4');
});

test("the papers' figures stand beside the simulated ones", async ({ app, address }) => {
  const room = new Classroom(app, address);
  const expected = {
    interrupts: [2, /Interrupts, AMASP\s*116\s*116/],
    lending: [3, /11 bits a character\s*620\s*703/],
    'ninth-bit': [2, /200 bytes out \*\s*69\.06\s*69\.06.*65\.06, a misprint/s],
    overhead: [3, /Modbus ASCII\s*94%\s*65%\s*53%/],
  };
  for (const [name, [step, figure]] of Object.entries(expected)) {
    await room.open(name);
    for (let number = 1; number <= step; number++) {
      await expect(room.panel).toContainText(`step ${number} of`);
      await room.choices.first().check();
      await room.button('Run and see').click();
      await room.button('Skip to the end').click();
      if (number < step) await room.button('Next').click();
    }
    await expect(room.panel.getByRole('figure')).toContainText(figure);
  }
  await expect(room.panel.getByRole('img').locator('polyline')).toHaveCount(6);
});

test('progress outlasts a reload, and a visit to another page', async ({ app, address }) => {
  const room = new Classroom(app, address);
  await room.open('smallest');
  await room.predict(0);
  await room.button('Next').click();
  await app.page.reload();
  await expect(room.panel).toContainText('Lesson 7 · step 2 of 4');

  await room.predict(0);
  await app.goTo('Checksum');
  await app.page.goBack();
  await expect(room.panel.getByText('Not quite.')).toBeVisible();
  await room.panel.getByRole('link', { name: 'All lessons' }).click();
  await expect(room.course.getByRole('listitem').nth(6)).toContainText('Begun');
});

test('stored progress of format 1 is read, also past the last step', async ({ app, address }) => {
  const value = { frames: { step: 99, is_done: true }, gone: { step: 1, is_done: false } };
  const stored = JSON.stringify({ version: 1, value });
  await store(app.page, 'lessons', stored);
  await app.page.reload();
  const room = new Classroom(app, address);
  await room.open('frames');
  await expect(room.panel).toContainText('Lesson 2 · task');
});

test('a link to no lesson says so, and shows the list', async ({ app, address }) => {
  await app.page.goto(`${address}#/simulate/nothing`);
  const room = new Classroom(app, address);
  await expect(room.panel.getByRole('alert')).toHaveText('There is no lesson called “nothing”.');
  await expect(room.course.getByRole('link').first()).toBeVisible();
});

test("the Send tab builds the frames of a scenario's own definition", async ({ app, address }) => {
  const room = new Classroom(app, address);
  await room.open('your-own');
  await room.tab('Send');
  const form = app.page.getByRole('form', { name: 'Send a frame' });
  await form.getByRole('textbox', { name: 'Data', exact: true }).fill('48 69');
  await expect(form).toContainText('AA 48 69 0A');
  await app.press('Send request');
  await expect(app.grid).toContainText('Note: "Hi"');
});
