import { expect, test } from 'vitest';
import { linkWith, NAT, playground } from './support.js';

const { visit } = playground();

const HALF_PLUS = `${NAT}plus : nat -> nat -> nat -> type. %mode plus +M +N -P.
plus/z : plus z N N.
%worlds () (plus _ _ _). %total M (plus M _ _).\n`;
const LOOP = `${NAT}loop : type. again : loop <- loop.\n`;

const visitText = async (text, options) => visit(await linkWith({ 'a.elf': text }), options);

test('hover, completion and a definition in the library', async () => {
  const { page, verdict, text } = await visitText('%read "totalf/nat.elf".\nsecond : nat = s z.\n');
  await verdict();
  await page.locator('.cm-content').getByText('second', { exact: true }).first().hover();
  expect(await page.textContent('.hover')).toContain('second : nat = s z.');
  await page.focus('.cm-content');
  await page.keyboard.press('Control+End');
  await page.keyboard.type('third = s seco');
  await page.getByRole('option', { name: 'second' }).click();
  expect(await text()).toMatch(/third = s second$/);
  await page.keyboard.type('. fourth = z.');
  await page.keyboard.press('ArrowLeft');
  await page.keyboard.press('F12');
  await page.getByRole('tab', { name: 'totalf/nat.elf (read-only)' }).waitFor();
  await page.keyboard.type('typed-in-vain');
  expect(await text()).not.toContain('typed-in-vain');
});

test('code actions add and prove a missing case, and can be undone', async () => {
  const { page, verdict, press, found, text } = await visitText(HALF_PLUS);
  expect(await verdict()).toBe('Rejected: 1 error; 1 theorem failed');
  await press('Certificate');
  expect(await page.textContent('#notice p')).toMatch(/^There is no certificate: /);
  await press('Add the missing case of plus');
  expect(await text()).toMatch(/plus \(s \w+\)/);
  await page.keyboard.press('Control+z');
  expect(await text()).toBe(HALF_PLUS);
  await verdict();
  await press('Prove the missing case of plus');
  expect(await found()).toContain('Inserted.');
  expect(await verdict()).toBe('Verified: 1 theorem certified');
});

test('a proof is not inserted into a text that has changed', async () => {
  const { page, start, found, write, press, text } = await visitText(HALF_PLUS);
  await start('Prove', 'plus').then(found);
  await write(NAT);
  await press('Insert into the source');
  expect(await page.textContent('#notice p')).toContain('the text has changed');
  expect(await text()).toBe(NAT);
});

test('the keyboard alone splits a variable, leaves the editor and runs a query', async () => {
  const { page, verdict, text, found } = await visitText(`${NAT}p : nat -> type. %mode p +N.\nc : p N.`);
  const keys = async (...names) => {
    for (const name of names) await page.keyboard.press(name);
  };
  const tabTo = async (selector) => {
    for (let i = 0; i < 20 && (await page.locator(`${selector}:focus`).count()) === 0; i++) await keys('Tab');
    expect(await page.locator(`${selector}:focus`).count()).toBe(1);
  };
  await verdict();
  await tabTo('.cm-content');
  await keys('Control+End', 'ArrowLeft', 'ArrowLeft', 'Control+.');
  expect(await page.textContent('.inspector button:focus')).toBe('Split on N');
  await keys('Enter');
  expect(await text()).toMatch(/: p z\.\n.*: p \(s /s);
  await tabTo('#results-tab');
  await keys('ArrowRight', 'Enter');
  await tabTo('#goal');
  await page.keyboard.type('p z\n');
  expect(await found()).toContain('1 solution');
});

test('a looping query is stopped, in the panel and in the text', async () => {
  const { page, start, press, found, write, verdict } = await visitText(LOOP);
  await verdict();
  await start('Query', 'loop');
  await press('Stop');
  expect(await found()).toContain('Stopped.');
  await write(`${LOOP}%query 1 * loop.\nwrong : missing.`);
  await page.getByText('Running a.elf:3:1').waitFor();
  await press('Stop');
  expect(await verdict()).toBe('No verdict: 2 errors');
  expect(await page.textContent('#results')).toMatch(/stopped before it was done.*name\/undeclared/s);
  expect(await start('Query', 'nat').then(found)).toContain('Solution 1');
});

test('an edit ends a looping query, and so does the time limit', async () => {
  const { page, write, verdict, start, found } = await visitText(`${LOOP}%query 1 * loop.`);
  await page.getByText('Running a.elf:3:1').waitFor();
  await start('Query', 'loop');
  await write(LOOP);
  expect(await verdict()).toBe('Verified: no theorems');
  await write(`${LOOP}%solve _ : loop.`);
  expect(await verdict()).toBe('No verdict: 1 error');
  expect(await page.textContent('#results')).toContain('this query was stopped after 10 s');
  expect(await found()).toContain('this query was stopped after 10 s');
});

test('a term too deep for the stack gets the usual limit, and the rest is checked', async () => {
  const depth = 30_000;
  const { page, verdict } = await visitText(
    `${NAT}big = ${'(s\n'.repeat(depth)}z${')\n'.repeat(depth)}.\nc : missing.`,
  );
  expect(await verdict()).toBe('No verdict: 2 errors');
  expect(await page.locator('#results .where code').allTextContents()).toEqual(['limit/nesting', 'name/undeclared']);
});

test('text survives a reload, another example and a link; Reset discards it', async () => {
  const { page, write, text, verdict, press } = await visit('#scratch');
  const shows = (wanted) => expect.poll(text, { timeout: 20_000 }).toBe(wanted);
  await verdict();
  const original = await text();
  await write('mine : type. % λ');
  await page.reload();
  await shows('mine : type. % λ');
  await press('Share');
  const link = await page.getByLabel('The link').inputValue();
  expect(await (await visit(link)).page.textContent('.cm-line')).toBe('mine : type. % λ');

  await page.goto(await linkWith({ 'main.elf': 'theirs : type.' }));
  await shows('theirs : type.');
  await write('ours : type.');
  await page.goto('index.html');
  await shows('ours : type.');
  await page.selectOption('#examples', 'scratch');
  await shows('mine : type. % λ');
  await press('Reset');
  await shows(original);
});

test('a damaged link is refused, and another tab keeps up with the text', async () => {
  const { page, write, text, verdict } = await visit((await linkWith({ 'a.elf': NAT })).slice(0, -9));
  expect(await page.textContent('#notice p')).toBe('The link cannot be opened: it is cut off or damaged.');
  await verdict();
  const other = await page.context().newPage();
  await other.goto(page.url());
  await other.waitForSelector('.cm-line');
  await write('shared : type.');
  await other.locator('.cm-line', { hasText: 'shared : type.' }).waitFor();
  expect(await text()).toBe('shared : type.');
});

test('a new file joins the development, and a deleted one is missed', async () => {
  const { page, press, write, verdict } = await visit(await linkWith({ 'a.elf': NAT, 'sources.cfg': 'a.elf' }));
  await press('Add a file');
  await write('one = s z.');
  expect(await verdict()).toBe('Verified: no theorems');
  await press('Delete this file');
  expect(await verdict()).toBe('Failed: 1 error');
  expect(await page.textContent('#results')).toContain('cannot read new.elf');
});

test('the rules follow the text', async () => {
  const even = `${NAT}even : nat -> type. zero : even z.`;
  const { page, write } = await visitText(even);
  await page.getByRole('tab', { name: 'Rules' }).click();
  expect(await page.textContent('#rules .conclusion')).toBe('even z');
  await write(`${even} more : even (s (s N)) <- even N.`);
  expect(await page.textContent('#rules .premise')).toBe('even N');
});

test('%trustme needs Unsafe, and is never shown as certified', async () => {
  const { page, verdict } = await visitText(HALF_PLUS.replace('%total', '%trustme %total'));
  expect(await verdict()).toMatch(/^Rejected/);
  await page.check('#unsafe');
  expect(await verdict()).toMatch(/1 theorem assumed$/);
  expect(await page.getAttribute('#status', 'data-tone')).toBe('doubtful');
});

test('names and file names stay text', async () => {
  const name = '<img/src=x><b>&amp;';
  const source = `${HALF_PLUS.replaceAll('plus', name)}%query 1 * ${name} z z X.`;
  const { page, verdict, start, found } = await visit(await linkWith({ '<img src=x>.elf': source }));
  await verdict();
  expect(await page.textContent('#files')).toBe('<img src=x>.elf');
  expect(await page.textContent('.theorem')).toBe(`${name} failed`);
  expect(await start('Prove', name).then(found)).toContain(`Proved: ${name}`);
  await page.locator('.cm-lintRange-error').first().hover();
  expect(await page.textContent('.cm-diagnostic')).toContain(name);
  expect(await page.locator('main img').count()).toBe(0);
});

test('a dropped file that is no certificate is refused', async () => {
  const { page, verdict } = await visit('check.html');
  const dataTransfer = await page.evaluateHandle(() => {
    const transfer = new DataTransfer();
    transfer.items.add(new File(['{"format":'], '<i>.m2'));
    return transfer;
  });
  await page.dispatchEvent('#drop', 'drop', { dataTransfer });
  expect(await verdict()).toBe('Failed: 1 error');
  expect(await page.innerText('#results')).toMatch(/^<i>\.m2\n.*certificate\/malformed/s);
});

test('on a phone, in the dark, all fits the width', async () => {
  const options = { viewport: { width: 360, height: 700 }, colorScheme: 'dark', hasTouch: true };
  const { page, verdict, press, start, found } = await visit('#case-studies/euclid', options);
  const width = () => page.evaluate(() => document.documentElement.scrollWidth);
  await verdict();
  await start('Prove', 'gcd').then(found);
  expect(await width()).toBe(360);
  expect(await page.evaluate(() => getComputedStyle(document.body).backgroundColor)).toBe('rgb(21, 24, 30)');
  await press('Guide');
  expect([await page.isVisible('#guide'), await page.isVisible('#editor'), await width()]).toEqual([true, false, 360]);
});
