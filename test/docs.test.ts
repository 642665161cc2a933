// The manual says what the product does: its paths and links exist, and the tour's listings are real.
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { nodesOfKind, subtree } from '../semantics/syntax/tree.js';
import { attributesOf, treeRows } from '../src/apps/playground/worker/tree.js';
import { compileText } from '../src/compiler/compile.js';
import { requestFrom } from '../src/compiler/request.js';
import { PASSES } from '../src/optimiser/passes.js';
import { workspace } from './support/cli.js';

const read = (path) => readFileSync(path, 'utf8');
const matches = (text, pattern) => [...text.matchAll(pattern)].map((match) => match.slice(1));
const squeezed = (text) => text.replace(/\s+/g, ' ').trim();
const blocksIn = (text, language) =>
  matches(text, new RegExp(`^\`\`\`(?:${language})\n([^]*?)^\`\`\``, 'gm')).flat();
/** The cells of each row of a table, without their backticks. */
const rowsIn = (text) =>
  matches(text, /^\|(.*)\|$/gm).map(([row]) => row.replaceAll('`', '').split('|').map(squeezed));

const PAGES = ['README.md', ...readdirSync('docs').map((name) => `docs/${name}`)].filter((name) =>
  name.endsWith('.md'),
);

describe.each(PAGES)('%s', (page) => {
  test('names only paths that exist', () => {
    const path =
      /(?<![\w/.-])((?:docs|examples|extensions|grammar|isa|scripts|semantics|src|test)\/[\w./-]*)/g;
    const paths = matches(read(page).replace(/<!--.*-->/g, ''), path).map(([found]) =>
      found.replace(/\.$/, ''),
    );
    // An object file is an output, and the C++ is MAME's.
    const own = paths.filter((found) => !/\.(hex|cpp)$/.test(found));
    expect(own.filter((found) => !existsSync(found))).toEqual([]);
  });

  test('links only to pages and headings that exist', () => {
    const anchorOf = ([heading]) =>
      heading
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-');
    const isBroken = ([file, anchor]) => {
      const path = file ? join(dirname(page), file) : page;
      if (!existsSync(path)) return true;
      return (
        anchor &&
        !matches(read(path), /^#+ (.*)/gm)
          .map(anchorOf)
          .includes(anchor)
      );
    };
    expect(matches(read(page), /\]\(([\w./-]*)(?:#([\w-]+))?\)/g).filter(isBroken)).toEqual([]);
  });
});

test('the page on the optimiser lists the passes in order, with their other names', () => {
  const names = PASSES.map(({ name }) => name);
  const rows = rowsIn(read('docs/optimiser.md')).filter(([name]) => names.includes(name));
  expect(rows.map((row) => row.slice(0, 2))).toEqual(
    PASSES.map(({ name, alias }) => [name, alias ?? '']),
  );
});

describe('the tour', () => {
  const tour = read('docs/architecture.md');
  const section = (heading) =>
    tour.split(/^#{2,3} (?=[A-Z])/m).find((part) => part.startsWith(`${heading}\n`));
  const [source] = blocksIn(tour, 'pascal');
  const { pas48, read: readOwn, write } = workspace({ 'sum.pas': source });

  beforeAll(() => {
    pas48('isa', 'init', 'tables');
    for (const [place, line] of rowsIn(section('Add an operand kind')).slice(2)) {
      const [file, group] = `tables/${place}`.split(', in ');
      const text = readOwn(file);
      write(file, group ? text.replace(`${group}\n`, `$&${line}\n`) : `${text}${line}\n`);
    }
  });

  const sessions = blocksIn(tour, 'console').flatMap((block) =>
    matches(block, /^\$ pas48 (.*)\n([^$]*)/gm),
  );
  test.each(sessions)('shows what pas48 %s prints', (command, shown) => {
    const { stdout } = pas48(...command.split(' '));
    for (const part of shown.split('...\n')) expect(stdout).toContain(part);
  });

  // A quotation opens with a comment that names its file or its folder.
  const quotations = blocksIn(tour, 'ts|text').flatMap((block) =>
    matches(block, /^(?:\/\/|#) (\S+)\n([^]*)/g),
  );
  test.each(quotations)('quotes %s as it is', (path, quoted) => {
    const files = statSync(path).isFile()
      ? [path]
      : readdirSync(path).map((name) => join(path, name));
    const text = squeezed(files.map(read).join('\n'));
    expect(quoted.split('\n').filter((line) => !text.includes(squeezed(line)))).toEqual([]);
  });

  test('shows the tree and the attributes of the loop', () => {
    const { unit, source: text } = compileText(source, requestFrom({ extensions: ['auto'] }));
    const [loop] = nodesOfKind(unit, 'for');
    const rows = treeRows(loop, text);
    const captions = rows.map((row) => `${row.kind} ${row.text}`.trim());
    const lines = rows.map(({ depth }, index) => `${'  '.repeat(depth)}${captions[index]}\n`);
    expect(blocksIn(section('The tree'), 'text')).toContain(lines.join(''));

    const facts = subtree(loop).flatMap((node, index) =>
      attributesOf(node, text).map(({ name, value }) => [captions[index], name, value]),
    );
    for (const row of rowsIn(section('Attributes')).slice(2)) expect(facts).toContainEqual(row);
  });

  test('lists the layers in the order that is enforced', () => {
    const [list] = /LAYERS = \[[^\]]*/.exec(read('.dependency-cruiser.js'));
    const enforced = matches(list, /'([^/']+(?:\/\w+)?)[^']*',/g).map(([folder]) => `${folder}/`);
    const listed = rowsIn(section('The layers'))
      .slice(2)
      .map(([folder]) => folder);
    expect(listed).toEqual([...new Set(enforced)].filter((folder) => folder !== 'src/generated/'));
  });
});
