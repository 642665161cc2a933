// The table of messages as text: one entry for `pas48 explain`, and the page of the docs.
import { MESSAGES, type ExplainedMessage, type Message } from '../../semantics/base/messages.js';

type AnyMessage = Message & Partial<ExplainedMessage>;

const WIDTH = 80;
const SECTIONS = [
  ['W0', 'Warnings of the manual'],
  ['E1', 'Semantic errors of the manual'],
  ['E2', 'Syntax errors of the manual'],
  ['E3', 'The compiler error'],
  ['W4', 'Further warnings'],
  ['E4', 'Further errors'],
] as const;

const INTRODUCTION = `# Messages

<!-- Generated from semantics/base/messages.ts by \`pas48 explain --markdown > docs/messages.md\`. -->

Every message of the compiler. \`pas48 explain CODE\` prints one of them, and
[diagnostics.md](diagnostics.md) describes how they are found. Codes below 400 are the 70 messages
of Appendix D of the reference manual, in its spelling. A code that begins with W is a warning.

In a message, \`id\` stands for a name, \`num\` for a decimal number, \`hex\` for a hexadecimal one,
\`ch\` for a character and \`sym\` for a symbol. The help here is the general one; where the context
allows, the compiler gives a more exact one.`;

function wrapped(text: string): string {
  return text.replace(new RegExp(`(.{1,${WIDTH}})(?: |$)`, 'g'), '$1\n').trimEnd();
}

export function explanation({ code, text, about, help, arises = true }: AnyMessage): string {
  const paragraphs = arises ? [about, `help: ${help}`] : [`This message cannot arise. ${about}`];
  return [`${code}: ${text}`, ...paragraphs.flatMap((part) => (part ? wrapped(part) : []))].join(
    '\n\n',
  );
}

const escaped = (text: string) => text.replace(/[*_<|[\]\\]/g, '\\$&');

function table(
  headings: string[],
  rows: ExplainedMessage[],
  cells: (row: ExplainedMessage) => string[],
): string {
  const lines = rows.map((row) => [row.code, `\`${row.text}\``, ...cells(row).map(escaped)]);
  const head = ['Code', 'Message', ...headings];
  const text = [head, head.map(() => '---'), ...lines].map((line) => `| ${line.join(' | ')} |`);
  return ['<!-- prettier-ignore -->', ...text].join('\n');
}

export function messagePage(): string {
  const all = Object.values(MESSAGES);
  const sections = SECTIONS.flatMap(([prefix, title]) => {
    const rows = all.filter(({ code, arises }) => arises && code.startsWith(prefix));
    return [`## ${title}`, table(['Meaning', 'Help'], rows, ({ about, help }) => [about, help])];
  });
  return [
    INTRODUCTION,
    ...sections,
    '## Messages that cannot arise',
    'These report limits of the 1984 compiler that this one does not have.',
    table(
      ['Reason'],
      all.filter(({ arises }) => !arises),
      ({ about }) => [about],
    ),
  ].join('\n\n');
}
