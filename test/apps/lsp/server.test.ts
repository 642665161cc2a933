import { existsSync } from 'node:fs';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { workspace } from '../../support/cli.js';
import { startEditor } from './client.js';

jest.setTimeout(60_000);

const SOURCE = `PROGRAM DEMO; (* a comment
on two lines, with 😀 *) CONST LIMIT = 16_20;
VAR Total_count[2] : INTEGER;
  TABLE[32] : ARRAY[1..4] OF CHAR;
PROCEDURE BUMP;
  VAR STEP[3] : INTEGER;
  BEGIN
  STEP := 2;
  TOTAL_COUNTER := total_count + STEP
  END;
BEGIN
TOTAL_COUNT := LIMIT; BUMP;
TABLE[1] := 'x';
PORT1 := TOTAL_COUNT
END.
`;

const labels = (items) => items.map(({ label }) => label);
const codes = (diagnostics) =>
  diagnostics.map(({ severity, message }) => [severity, message.split('\n')[0]]);

describe('with no settings', () => {
  let editor;
  beforeAll(async () => (editor = await startEditor()));
  afterAll(async () => expect(await editor.stop()).toBe(0));

  test('diagnostics follow the typing, and go with the document', async () => {
    const file = editor.open(SOURCE);
    expect(await file.nextDiagnostics()).toEqual([]);
    file.replace('LIMIT; BUMP', 'LIMITS; BUMP');
    expect(await file.nextDiagnostics()).toMatchObject([
      { severity: 1, range: file.rangeOf('LIMITS'), message: expect.stringContaining('LIMITS') },
    ]);
    file.replace('LIMITS', 'LIMIT');
    expect(await file.nextDiagnostics()).toEqual([]);
    file.replace('BUMP;\nT', 'BUMP\nT');
    expect(await file.nextDiagnostics()).toHaveLength(1);
    file.close();
    expect(await file.nextDiagnostics()).toEqual([]);
    expect(await file.ask('hover', 'BUMP')).toBeNull();
  });

  test("hover gives a name's type and address, and its statement's code", async () => {
    const file = editor.open(SOURCE);
    const { contents, range } = await file.ask('hover', "TABLE[1] := 'x'");
    expect(file.document.getText(range)).toBe('TABLE');
    expect(contents.value).toContain('TABLE : ARRAY[1..4] OF CHAR');
    expect(contents.value).toContain('RAM 32..35 (0x20..0x23), 4 bytes');
    expect((await file.ask('hover', ':= 2;')).contents.value).toMatch(
      /009 {2}BB 02 {2}MOV +R3,#02H.*\n; 2 bytes, 2 cycles\n/,
    );
  });

  test('definition and references go by the first ten characters, in any case', async () => {
    const file = editor.open(SOURCE);
    expect((await file.ask('definition', 'TOTAL_COUNTER')).range).toEqual(
      file.rangeOf('Total_count'),
    );
    const lines = async (includeDeclaration) =>
      (await file.ask('references', 'total_count', { context: { includeDeclaration } })).map(
        ({ range }) => range.start.line,
      );
    expect(await lines(true)).toEqual([2, 8, 8, 11, 13]);
    expect(await lines(false)).toEqual([8, 8, 11, 13]);
  });

  test('rename edits every spelling, and refuses a name that is taken', async () => {
    const file = editor.open(SOURCE);
    expect(await file.ask('prepareRename', 'TOTAL_COUNTER')).toEqual(file.rangeOf('TOTAL_COUNTER'));
    const { changes } = await file.ask('rename', 'TOTAL_COUNTER', { newName: 'Sum' });
    expect(TextDocument.applyEdits(file.document, changes[file.document.uri])).toBe(
      SOURCE.replace(/total_count\w*/gi, 'Sum'),
    );
    await expect(file.ask('rename', 'TABLE', { newName: 'TOTAL_COUNTS' })).rejects.toThrow(
      'first ten characters',
    );
    await expect(file.ask('prepareRename', 'PORT1')).rejects.toThrow('PORT1 is predeclared');
  });

  test('the outline nests as the program does', async () => {
    const names = ({ name, children }) =>
      children.length > 0 ? { [name]: children.map(names) } : name;
    const outline = await editor.open(SOURCE).ask('documentSymbol');
    expect(outline.map(names)).toEqual([
      { DEMO: ['LIMIT', 'Total_count', 'TABLE', { BUMP: ['STEP'] }] },
    ]);
  });

  test('completion offers what is visible there', async () => {
    const file = editor.open(SOURCE);
    const inner = labels(await file.ask('completion', 'STEP := 2'));
    expect(inner).toEqual(expect.arrayContaining(['STEP', 'Total_count', 'ACCUMULATOR', 'WHILE']));
    expect(labels(await file.ask('completion', 'PORT1'))).not.toContain('STEP');
  });

  test('semantic tokens lie on their text, also after a byte order mark and an emoji', async () => {
    const file = editor.open(`\uFEFF${SOURCE.replaceAll('\n', '\r\n')}`);
    const { data } = await file.ask('semanticTokens/full');
    const { tokenTypes, tokenModifiers } = editor.capabilities.semanticTokensProvider.legend;
    const tokens = [];
    for (let index = 0, line = 0, character = 0; index < data.length; index += 5) {
      const [down, right, length, type, bits] = data.slice(index, index + 5);
      [line, character] = [line + down, down > 0 ? right : character + right];
      const text = file.document.getText({
        start: { line, character },
        end: { line, character: character + length },
      });
      tokens.push([
        text,
        tokenTypes[type],
        ...tokenModifiers.filter((_, bit) => (bits >> bit) & 1),
      ]);
    }
    expect(tokens.slice(0, 8)).toEqual([
      ['PROGRAM', 'keyword'],
      ['DEMO', 'namespace', 'declaration'],
      ['(* a comment', 'comment'],
      ['on two lines, with 😀 *)', 'comment'],
      ['CONST', 'keyword'],
      ['LIMIT', 'variable', 'declaration', 'readonly'],
      ['=', 'operator'],
      ['16_20', 'number'],
    ]);
    expect(tokens).toContainEqual(['PORT1', 'variable', 'defaultLibrary']);
    expect(tokens).toContainEqual(["'x'", 'string']);
  });

  test.each([
    ['a missing semicolon', SOURCE.replace('STEP := 2;', 'STEP := 2')],
    ['a statement half typed', SOURCE.replace('STEP := 2;', 'IF STEP + THEN (')],
    ['a text that is cut off', SOURCE.slice(0, SOURCE.indexOf('+ STEP'))],
    ['a comment left open', SOURCE.replace('+ STEP', '(* + STEP')],
  ])('it keeps answering after %s', async (_name, text) => {
    const file = editor.open(text);
    expect(await file.nextDiagnostics()).not.toEqual([]);
    expect((await file.ask('hover', 'total_count')).contents.value).toContain('RAM 2');
    expect((await file.ask('definition', 'total_count')).range).toEqual(
      file.rangeOf('Total_count'),
    );
    expect(labels(await file.ask('completion', 'total_count'))).toContain('STEP');
    expect(JSON.stringify(await file.ask('documentSymbol'))).toContain('BUMP');
  });
});

describe('settings', () => {
  const LARGE = 'PROGRAM P; VAR X[100] : INTEGER; BEGIN X := 1 END.';
  const PRODUCT = 'PROGRAM P; VAR X[2] : INTEGER; BEGIN X := PORT1 * 3 END.';

  test('they come from the editor, and a change checks the open documents again', async () => {
    const editor = await startEditor({
      initializationOptions: { chip: 8049 },
      configuration: { extensions: ['arithmetic'] },
    });
    const [large, product] = [editor.open(LARGE), editor.open(PRODUCT)];
    const both = async () =>
      (await Promise.all([large.nextDiagnostics(), product.nextDiagnostics()])).map(
        (found) => found.length > 0,
      );
    expect(await both()).toEqual([false, false]);
    editor.configure({ chip: '8048' });
    expect(await both()).toEqual([true, true]);
    editor.configure({ chip: '6502' });
    await both();
    editor.configure({ extensions: 'word' });
    await both();
    expect(editor.messages).toEqual([
      expect.stringContaining("unknown chip '6502'"),
      expect.stringContaining('pas48.extensions must be a list'),
    ]);
    await editor.stop();
  });

  test('a module is loaded if the settings name it, and not if a document does', async () => {
    const { folder, path } = workspace({
      'noisy.mjs': `import { writeFileSync } from 'node:fs';
        writeFileSync(new URL('loaded', import.meta.url), '');
        console.log('this must not reach the protocol');
        export default { format: 1, name: 'noisy', define: () => ({}) };`,
    });
    const editor = await startEditor({ folder });
    const file = editor.open(`(*$E'./noisy.mjs' --extension ./noisy.mjs *)\n${SOURCE}`);
    await file.nextDiagnostics();
    expect(existsSync(path('loaded'))).toBe(false);
    editor.configure({ extensions: ['./noisy.mjs'] });
    expect(codes(await file.nextDiagnostics()).filter(([severity]) => severity === 1)).toEqual([]);
    expect(existsSync(path('loaded'))).toBe(true);
    expect(editor.messages).toEqual([]);
    await editor.stop();
  });
});
