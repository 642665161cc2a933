// The page as a user meets it, in one browser that every test shares.
import { execSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { compile, toHex } from '../../../src/index.js';
import { testWith } from '../../support/cli.js';
import { serve } from './serve.js';

const inBrowser = testWith('chromium');

const OFFLINE = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-gpu',
  '--disable-quic',
  '--disable-sync',
  '--no-first-run',
];

const ECHO = `PROGRAM ECHO;
VAR SEEN[2] : INTEGER;
BEGIN WHILE TRUE DO BEGIN
SEEN := PORT2;
PORT1 := NOT SEEN
END END.`;

let server, browser, page;
/** Whatever the page threw, logged as an error, or asked of anyone but its own server. */
const mishaps = [];

async function start() {
  server ??= await serve();
  const executablePath = execSync('command -v chromium', { encoding: 'utf8' }).trim();
  browser = await chromium.launch({ executablePath, args: OFFLINE });
  page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
  page.setDefaultTimeout(60_000);
  page.on('pageerror', (error) => mishaps.push(error.message));
  page.on('console', (message) => message.type() === 'error' && mishaps.push(message.text()));
  page.on('dialog', (dialog) => dialog.accept());
  page.on('request', (request) => {
    const url = request.url();
    if (!url.startsWith(server.address.href) && !/^(blob|data|file):/.test(url)) mishaps.push(url);
  });
  await page.goto(server.address.href);
}

afterEach(() => expect(mishaps.splice(0)).toEqual([]));
afterAll(async () => {
  await browser?.close();
  await server?.stop();
});

const built = () => page.locator('main[aria-busy=false]').waitFor();
const shows = (selector, hasText) => page.locator(selector, { hasText }).first().waitFor();
const press = (name) => page.getByRole('button', { name, exact: true }).click();
const textOf = (selector) => page.locator(selector).first().textContent();
const source = async () => (await page.locator('.cm-line').allTextContents()).join('\n');

async function enter(text) {
  if (!page) await start();
  await built();
  await page.locator('.cm-content').focus();
  await page.keyboard.press('ControlOrMeta+a');
  await page.keyboard.insertText(text);
  await built();
}

async function keys(...names) {
  for (const name of names) await page.keyboard.press(name);
}

async function pressUntilOn(key, label) {
  for (let presses = 0; presses < 20; presses++) {
    await keys(key);
    if ((await page.locator(':focus').getAttribute('aria-label'))?.startsWith(label)) return;
  }
  throw new Error(`${key} does not lead to ${label}`);
}

inBrowser('edit, see an error, mend it, run, flip a switch, see a port change', async () => {
  await enter(ECHO.replace('NOT SEEN', 'NOT SEENX'));
  expect(await textOf('#problems .place')).toBe('5:14');
  expect(await textOf('.cm-lintRange-error')).toBe('SEENX');
  expect(await page.locator('#run').isDisabled()).toBe(true);
  expect(await page.locator('#download').isDisabled()).toBe(true);

  await page.locator('#problems button').first().click();
  await keys('End', 'Backspace');
  await built();
  expect(await textOf('#verdict')).toMatch(/^Built for the 8048: \d+ of 1024 bytes$/);

  await press('Run');
  await shows('[aria-label=P1] .value', '00');
  await page.getByRole('switch', { name: 'P2.3' }).click();
  await shows('[aria-label=P1] .value', '08');
  await shows('#variables', 'SEEN247');
  await page.locator('[aria-label="P1.3"] .led[style="--lit: 1.00;"]').waitFor();
  await page.locator('canvas[aria-label$="P2.3"]').waitFor();
  await page.getByRole('switch', { name: 'P2.3' }).click();
  await press('Pause');
});

inBrowser('the keyboard alone sets a breakpoint, steps, and flips a switch', async () => {
  await enter(ECHO);
  await keys('ArrowUp', 'F9', 'ControlOrMeta+Enter');
  await shows('#activity', 'At the breakpoint on line 5');
  expect(await textOf('.cm-line.executing')).toBe('PORT1 := NOT SEEN');
  await keys('F9', 'F11');
  await shows('.row.executing', 'CPL A');
  expect(await source()).toBe(ECHO);

  await pressUntilOn('Tab', 'P2.');
  await pressUntilOn('ArrowRight', 'P2.6');
  await keys('Space');
  await shows('[aria-label=P2] .value', 'BF');
  await keys('Space');
});

inBrowser('the views follow the cursor, and lead back to the source', async () => {
  await enter(ECHO);
  await keys('ArrowUp', 'End');
  const linked = await page.locator('#assembly .linked .instruction').allTextContents();
  expect(linked).toEqual(['MOV A,R2', 'CPL A', 'OUTL P1,A']);
  await page.getByRole('tab', { name: 'Tree' }).click();
  await shows('#tree .details', 'variable SEEN (line 2)');
  await keys('ArrowRight');
  await shows('#ir .linked', 'complement(SEEN)');
  await page.getByRole('tab', { name: 'Plain against -O' }).click();
  await shows('#comparison .columns', `With -O: ${compile(ECHO, { optimise: true }).image.size} `);

  await page.getByRole('tab', { name: 'Assembly' }).click();
  await page.locator('#assembly .row', { hasText: 'IN A,P2' }).click();
  await shows('#assembly .details', /rule at isa\/.*IN A,P2/);
  expect(await textOf('.cm-content .chosen')).toContain('SEEN');
});

inBrowser('the editor colours, completes and explains names', async () => {
  await enter(ECHO);
  expect(await textOf('.token-predeclared')).toBe('INTEGER');
  await keys('ArrowUp', 'End', 'Backspace', 'Backspace', 'Control+Space');
  await shows('.cm-tooltip-autocomplete', 'SEEN');
  await page.locator('.cm-completionLabel', { hasText: 'SEEN' }).click();
  await built();
  expect(await source()).toBe(ECHO);
  await page.locator('.token-variable').last().hover();
  await shows('.hover', /SEEN.*INTEGER.*OUTL +P1,A/s);
});

inBrowser('markup in a source or a file name is shown as text', async () => {
  const markup = '<img id=planted>';
  const text = `PROGRAM P; BEGIN\nPORT1 := 1 (* ${markup} *) END.`;
  await enter(`PROGRAM P; BEGIN (*$'${markup}'*) PORT1 := '${markup}' END.`);
  await shows('#problems', markup);
  const file = { name: `${markup}.pas`, mimeType: 'text/plain', buffer: Buffer.from(text) };
  await page.locator('#file').setInputFiles(file);
  await shows('#verdict', 'Built');
  await page.getByRole('tab', { name: 'Plain against -O' }).click();
  await shows('#comparison .title', markup);
  expect(await textOf('#program option:checked')).toBe(file.name);
  expect(await page.locator('#planted').count()).toBe(0);
  await press('Delete');
});

inBrowser('work outlasts another example and a reload, and gives the right HEX file', async () => {
  await enter(ECHO);
  await page.locator('#chip').selectOption('8049');
  await page.locator('#optimise').check();
  await page.locator('#program').selectOption('reflex.pas');
  await built();
  expect(await textOf('#verdict')).toMatch(/^Built for the 8048/);
  await page.locator('#program').selectOption('chaser.pas');
  await page.reload();
  await built();
  expect(await source()).toBe(ECHO);
  expect(await page.getByRole('meter').count()).toBe(8);

  const [download] = await Promise.all([page.waitForEvent('download'), press('Download HEX')]);
  const { image } = compile(ECHO, { chip: '8049', optimise: true });
  expect(download.suggestedFilename()).toBe('chaser.hex');
  expect(readFileSync(await download.path(), 'utf8')).toBe(toHex(image));
  await press('Revert');
  await shows('.cm-line', 'PROGRAM CHASER;');
});

inBrowser('it runs from its folder, without a server', async () => {
  if (!page) await start();
  await page.goto(pathToFileURL('dist/playground/index.html').href);
  await built();
  await press('Run');
  await shows('#variables', /LIGHT\d/);
});
