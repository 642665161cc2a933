// What each view of a compilation shows.
import { hex } from '../../../../../semantics/base/support.js';
import { counted } from '../../../../outputs/wording.js';
import type { AssemblyRow, ComparisonRow, Listed, OutlineRow } from '../../protocol.js';
import { element, span, type Child } from '../dom.js';
import type { Ask } from '../remote.js';
import type { ListDesign } from './listView.js';

const hint = (text: string) => [span('hint', text)];

function instruction({ label, text }: Pick<AssemblyRow, 'label' | 'text'>): HTMLElement {
  const [operation = '', ...operands] = text.split(' ');
  const parts = [span('label', label ? `${label}:` : ''), span('operation', operation)];
  return span('instruction', ...parts, ` ${operands.join(' ')}`);
}

function ruleOf({ bytes, cycles, rule }: AssemblyRow): Child[] {
  const cost = [counted(bytes.length, 'byte'), ...(cycles ? [counted(cycles, 'cycle')] : [])];
  const origin = rule
    ? `from the rule at ${rule.place}`
    : 'from no rule, but placed by layout or the optimiser';
  return [span('hint', `${cost.join(', ')}, ${origin}`), span('rule', rule?.text ?? '')];
}

export function assemblyDesign(rows: () => readonly AssemblyRow[]): ListDesign<AssemblyRow> {
  return {
    name: 'assembly',
    title: 'Assembly',
    rows: async () => rows(),
    cells: ({ address, bytes, heading, label, text, line }) => [
      ...(heading ? [span('heading', heading)] : []),
      span('address', hex(address, 3)),
      span('bytes', bytes.map((byte) => hex(byte)).join(' ')),
      instruction({ label, text }),
      span('line', line === undefined ? '' : `line ${line}`),
    ],
    details: async (row) =>
      row ? ruleOf(row) : hint('Choose an instruction to see the rule that it comes from.'),
  };
}

export function comparisonDesign(ask: Ask): ListDesign<ComparisonRow> {
  const heading = element('div', { class: 'columns' });
  const total = (title: string, bytes: number | undefined) =>
    span('', `${title}: ${bytes === undefined ? 'cannot be built' : counted(bytes, 'byte')}`);
  const column = ({ bytes, instructions }: Listed) =>
    span('listed', span('size', bytes > 0 ? `${bytes} B` : ''), ...instructions.map(instruction));
  return {
    name: 'comparison',
    title: 'Plain against -O',
    heading,
    async rows() {
      const { rows, plainBytes, optimisedBytes } = await ask('comparison');
      heading.replaceChildren(total('Plain', plainBytes), total('With -O', optimisedBytes));
      return rows;
    },
    cells: ({ line, title, plain, optimised }) => [
      span('title', line === undefined ? title : `${line}  ${title}`),
      column(plain),
      column(optimised),
    ],
  };
}

function outlineCells({ depth, kind, text }: OutlineRow): Child[] {
  const indented = span('outline', span('kind', kind), kind && text && ' ', text);
  indented.style.setProperty('--depth', String(depth));
  return [indented];
}

export function treeDesign(ask: Ask): ListDesign<OutlineRow> {
  return {
    name: 'tree',
    title: 'Tree',
    rows: () => ask('tree'),
    cells: outlineCells,
    async details(row, index) {
      if (!row) return hint('Choose a node to see its attributes.');
      const entries = (await ask('attributes', index)).flatMap(({ name, value }) => [
        element('dt', {}, name),
        element('dd', {}, value),
      ]);
      return entries.length > 0
        ? [element('dl', {}, ...entries)]
        : hint('The compiler needed no attribute of this node.');
    },
  };
}

export function irDesign(ask: Ask): ListDesign<OutlineRow> {
  return { name: 'ir', title: 'IR', rows: () => ask('ir'), cells: outlineCells };
}
