// The Verify page.
import { expect, test } from './app.mjs';

const SEARCH = { timeout: 90_000 };

const TWINS = `protocol = "ab485"
node = [{ kind = "meter", address = 7 }, { name = "Twin", address = 7 }]
request = [{ read = "voltage" }]
verify = { requests = 1, faults = 0 }
`;

async function visit(app, name) {
  await app.page.evaluate((hash) => (location.hash = hash), name ? `#/verify/${name}` : '#/verify');
  const panel = app.page.getByRole('region', { name: 'Verdicts' });
  const claims = panel.getByRole('list', { name: 'Claims' }).locator('> li');
  const editor = app.page.getByRole('textbox', { name: 'Scenario' });
  await expect(editor).toHaveValue(/protocol/);
  return {
    panel,
    claims,
    editor,
    claim: (name) => claims.filter({ has: app.page.locator('code', { hasText: name }) }),
    menu: app.select('Scenario to verify'),
    rows: app.page.getByRole('table').locator('tbody tr'),
  };
}

test('opens with verdicts, what was reached, and a graph of every state', async ({ app }) => {
  const { panel, claims } = await visit(app);
  await expect(app.status).toContainText('All 6 claims hold');
  await expect(claims.locator('.verdict')).toHaveText(Array(6).fill('holds'));
  await expect(panel.getByRole('list', { name: 'Reached' })).toContainText('a time-out');

  const graph = panel.getByRole('img');
  await expect(graph.locator('.start')).toContainText('idle');
  await expect(graph.locator('.arrow', { hasText: 'give up' }).first()).toBeVisible();
  const drawn = await graph.locator('.vertex title').allTextContents();
  const states = drawn.reduce((sum, title) => sum + parseInt(title), 0);
  await expect(panel.locator('.outcome')).toContainText(`${states} states`);
  const places = await graph
    .locator('.vertex')
    .evaluateAll((all) => all.map((box) => box.getAttribute('transform')));
  expect(new Set(places).size).toBe(drawn.length);
});

test('an address opens a built-in scenario, and the menu changes the address', async ({ app }) => {
  const { panel, claims, menu, rows } = await visit(app, 'D.2');
  await expect(menu).toHaveValue('D.2');
  await expect(claims).toHaveCount(9, SEARCH);
  await expect(panel).toContainText('too many to draw');
  await expect(rows.filter({ hasText: 'D.2' })).toContainText(/holds.*148,520\s*28 min/);

  await menu.selectOption('no-timeout');
  await expect(app.page).toHaveURL(/#\/verify\/no-timeout$/);
  await expect(panel.locator('.vertex.broken').first()).toContainText('breaks ends');
  await app.page.goBack();
  await expect(menu).toHaveValue('D.2');
});

for (const [name, claimName, cause, shown] of [
  ['duplicate-address', 'delivery', 'another node has taken too', 'another took too'],
  ['late-superslave', 'in-time', 'after t_w', 'too late'],
  ['stale-reply', 'right-reply', 'an earlier request', "earlier request's reply"],
  ['last-moment', 'one-talker', 'while Meter 1 is sending', /collision/i],
  ['no-timeout', 'ends', 'waits for ever', 'waiting'],
]) {
  test(`${name} fails ${claimName}, and Simulate shows the same`, async ({ app }) => {
    const { claim } = await visit(app, name);
    await expect(claim(claimName).locator('.verdict')).toHaveText('fails', SEARCH);
    await expect(claim(claimName).getByRole('listitem').last()).toContainText(cause);
    await claim(claimName).getByRole('button', { name: 'Show in Simulate' }).click();
    await expect(app.page).toHaveURL(/#\/simulate$/);
    const where = name === 'no-timeout' ? 'Master' : 'Sequence';
    await expect(app.page.getByLabel(where, { exact: true })).toContainText(shown);

    await app.page.goBack();
    await expect(claim(claimName).locator('.verdict')).toHaveText('fails');
  });
}

test("the paper's 17 scenarios all hold, beside its figures", async ({ app }) => {
  test.slow();
  const { rows } = await visit(app);
  await app.press('Verify all 17');
  await expect(app.status).toContainText('17 scenarios took', SEARCH);
  await expect(rows.locator('.verdict')).toHaveText(Array(17).fill('holds'));
  await expect(rows.last()).toContainText(/D\.4.*726,624\s*47 h 20 min/);
  await expect(app.page.getByText('count states differently')).toBeVisible();
});

test('a long search shows progress, and Cancel leaves nothing proved', async ({ app }) => {
  const { panel, claims, menu } = await visit(app, '32-slaves');
  await expect(panel).toContainText(/\d,\d{3} states in .* still to follow/);
  await app.press('Cancel');
  await expect(app.status).toContainText('Cancelled');
  await expect(claims).toHaveCount(0);
  await expect(panel.getByRole('progressbar')).toBeHidden();

  await menu.selectOption('one-request');
  await expect(app.status).toContainText('All 6 claims hold');
});

test('at the memory limit it says incomplete, and no claim holds', async ({ app }) => {
  test.slow();
  const { panel, claims, editor } = await visit(app);
  // Each slave keeps its own copy of every start of every frame.
  await editor.fill(`protocol = "amasp"
node = [{ count = 200 }]
request = [{ message = "request", fields = { device = 1, payload = "${'AB'.repeat(4000)}" } }]
verify.faults = 0`);
  await app.press('Verify');
  await expect(app.status).toContainText('Incomplete: nothing is proved', SEARCH);
  await expect(panel).toContainText('stopped at its limit of 512 MiB');
  await expect(claims.locator('.verdict')).toHaveText(Array(6).fill('incomplete'));
});

test('an edited scenario is checked as it is typed, verified, and kept', async ({ app }) => {
  const { panel, claim, editor, menu } = await visit(app, 'one-request');
  await expect(app.status).toContainText('All 6 claims hold');
  await editor.fill(TWINS.replace('faults = 0', 'faults = "none"'));
  await expect(app.page.getByRole('region', { name: 'Scenario' })).toContainText(
    /Line 4\s*`faults` takes a whole number/,
  );
  await expect(panel).toContainText('has changed since these verdicts');
  await editor.fill(TWINS.replace('ab485', 'brace'));
  await expect(panel.getByRole('alert')).toContainText('this protocol has no master');

  await editor.fill(TWINS);
  await app.press('Verify');
  await expect(claim('delivery')).toContainText('Twin takes a unicast', SEARCH);
  await expect(panel).toContainText('A run has at most 1 request');

  await menu.selectOption('no-timeout');
  await app.page.reload();
  await expect(menu).toHaveValue('no-timeout');
  await menu.selectOption('Your own');
  await expect(editor).toHaveValue(TWINS);
});

test('takes the bus from the Simulate page', async ({ app }) => {
  const { editor, panel } = await visit(app, 'no-timeout');
  await app.press('Take from Simulate');
  await expect(editor).toHaveValue(/A small plant/);
  await expect(panel).toContainText('All 6 claims hold', SEARCH);
});

test('fits a phone', async ({ app }) => {
  await app.page.setViewportSize({ width: 390, height: 800 });
  const { claim } = await visit(app, 'no-timeout');
  await expect(claim('ends').getByRole('button')).toBeVisible();
  expect(await app.page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
});
