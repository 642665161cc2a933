import { listingText } from '../../src/outputs/listing/listing.js';
import { describeWithManual, readManual } from '../support/manual.js';
import { build } from '../support/programs.js';

/** The scan loses blanks, line ends and underscores, and confuses I with 1 and O with 0. */
const squashed = (text) =>
  text.replace(/[\s_]/g, '').replace(/[Iil]/g, '1').replace(/O/g, '0').replaceAll('-', '');

describeWithManual('the listing of the stopwatch, against Appendix B', () => {
  const manual = readManual('reference-manual.txt');
  const appendix = manual.slice(manual.indexOf('12 APPENDIX B'), manual.indexOf('13 APPENDIX C'));
  const source = readManual('programs/stopwatch-7218.pas');
  const pages = listingText(build(source, { options: 'I+,P48' }))
    .split('\f')
    .map((page) => page.trimEnd().split('\n').slice(3));

  function printedPage(number) {
    const page = appendix.split(/VERSION ?83\/12\/30 PAGE /)[number];
    return squashed(page.slice(page.indexOf('CSC/NASA') + 8, page.search(/(\d\d )?January 1984/)));
  }

  test('has nine pages, with the source divided at the same lines', () => {
    expect(pages).toHaveLength(9);
    expect(pages.slice(0, 3).map(([first]) => first.slice(0, 9))).toEqual([
      '009     1',
      '04D    49',
      '086    97',
    ]);
  });

  test.each([
    ['cross reference and procedure list', 4],
    ['RAM map', 5],
    ['ROM image', 6],
  ])('has the same %s', (_, number) => {
    expect(squashed(pages[number - 1].join(''))).toBe(printedPage(number));
  });

  test('has the same addresses, bytes, labels and instructions', () => {
    const printed = [7, 8, 9].map(printedPage).join('');
    const rows = pages
      .slice(6)
      .flat()
      .filter((line) => /^[\dA-F]{3} |ORG/.test(line));
    const instructions = rows.map((line) => line.replace(/;.*/, '').trim().replace(/ +/g, ' '));
    expect(instructions).toHaveLength(printed.match(/;L1NE/g).length + 5);
    // The manual prints JNE once, and the scan has damaged the other three.
    expect(instructions.filter((line) => !printed.includes(squashed(line)))).toEqual([
      '037 A0 MOV @R0,A',
      '04D AF L04D: MOV R7,A',
      '05C 96 67 JNZ L067',
      '0A5 04 A5 L0A5: JMP L0A5',
    ]);
  });

  test('has exact location counters where those of 1984 lag behind', () => {
    const counters = pages
      .slice(0, 3)
      .flat()
      .map((line) => line.slice(0, 3));
    const at = (...lines) => lines.map((line) => counters[line - 1]);
    expect(at(31, 42, 43, 60, 74, 82, 87, 103, 112).join(' ')).toBe(
      '009 040 042 04D 067 070 074 08D 0A5',
    );
    expect(at(45, 72, 89, 90, 91, 92).join(' ')).toBe('04C 065 078 07A 07C 07E');
  });
});
