// Characters outside printable ASCII: what to call them, and what their writer meant.
import { problem, withHelp, type Problem } from '../base/problems.js';
import type { Span } from '../base/source.js';
import { hex } from '../base/support.js';

interface LookAlike {
  readonly characters: string;
  readonly name: string;
  readonly meant: string;
}

/** What word processors and web pages put in place of ASCII. */
const LOOK_ALIKES: readonly LookAlike[] = [
  { characters: '‘’‚‛′´', name: 'a typographic quote', meant: "'" },
  { characters: '“”„‟″«»', name: 'a typographic double quote', meant: "'" },
  { characters: '‐‑‒–−', name: 'a typographic dash', meant: '-' },
  { characters: '—', name: 'a long dash', meant: '--' },
  { characters: '…', name: 'an ellipsis', meant: '..' },
  { characters: '≠', name: 'a mathematical sign', meant: '<>' },
  { characters: '≤', name: 'a mathematical sign', meant: '<=' },
  { characters: '≥', name: 'a mathematical sign', meant: '>=' },
  { characters: '←≔', name: 'a mathematical sign', meant: ':=' },
];

const INVISIBLE = /[\p{C}\p{Z}\p{M}]/u;
// eslint-disable-next-line no-control-regex
const NEVER_IN_TEXT = /[\x00-\x08\x0e-\x19\x1c-\x1f\ufffd]/g;
const SAMPLE_CHARACTERS = 4096;

export const isPrintableAscii = (character: string) => character >= ' ' && character <= '~';

export function lookAlike(character: string): LookAlike | undefined {
  return LOOK_ALIKES.find(({ characters }) => characters.includes(character));
}

function helpFor(character: string, codePoint: string, isInString: boolean): string {
  const similar = lookAlike(character);
  if (similar && !isInString) {
    const plain = similar.meant === "'" ? "the ASCII apostrophe (')" : similar.meant;
    return `This is ${similar.name} (${codePoint}), as word processors write. Use ${plain} instead.`;
  }
  if (isInString) {
    return 'Quotes hold printable ASCII only. Name a control character, as in HT or CR, or write CHR and its code.';
  }
  return INVISIBLE.test(character)
    ? 'This character is invisible in most editors. Delete it, or type the line again.'
    : `Only a comment may hold a character outside ASCII, such as this one (${codePoint}).`;
}

export function illegalCharacter(character: string, span: Span, isInString: boolean): Problem {
  const codePoint = `U+${hex(character.codePointAt(0) ?? 0, 4)}`;
  const shown = INVISIBLE.test(character) ? codePoint : character;
  return withHelp(
    problem('illegalCharacter', span, shown),
    helpFor(character, codePoint, isInString),
  );
}

/** A tenth of random bytes are control characters. A damaged source still has its heading. */
export function looksBinary(text: string): boolean {
  const sample = text.slice(0, SAMPLE_CHARACTERS);
  const controls = sample.match(NEVER_IN_TEXT)?.length ?? 0;
  return controls > sample.length / 20 && !/\bPROGRAM\b/i.test(sample);
}
