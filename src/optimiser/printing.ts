// The IR and the code as text, for those who study the passes.
import { showTree, type IrProgram, type IrStatement } from '../../semantics/ir/trees.js';
import { OPERAND } from '../machine/machine.js';
import type { Item, Items } from './items.js';

const INDENT = '    ';

function linesOf(part: IrStatement | Item): string[] {
  const line = (text: string) => [INDENT + text];
  switch (part.kind) {
    case 'label':
      return [`${part.name}:`];
    case 'heading':
      return [
        ...[...part.routine.origins, ...part.routine.entryOrigins].flatMap(linesOf),
        `${part.routine.label}:`,
      ];
    case 'do':
      return line(showTree(part.tree));
    case 'instruction': {
      const operand = part.target ?? (part.operand ? showTree(part.operand) : '');
      return line(part.form.text.replace(OPERAND, operand));
    }
    case 'switch': {
      const cases = part.cases.map(({ value, target }) => `${value} ${target}`);
      return line(
        `switch ${showTree(part.selector)}: ${[...cases, `else ${part.otherwise}`].join(', ')}`,
      );
    }
    case 'switchTable':
      return [`${part.name}:`];
    case 'jumpTable':
      return [`${part.name}:`, ...line(`table ${part.targets.join(', ')}`)];
    case 'inline':
      return line(`inline ${part.bytes.map(showTree).join(', ')}`);
    case 'origin':
      return line(`origin ${part.address}`);
    case 'timed':
      return [...line('timed'), ...part.body.flatMap(linesOf).map((inner) => INDENT + inner)];
  }
}

export function showProgram(program: IrProgram | Items): string {
  const lines =
    'routines' in program
      ? program.routines.flatMap(({ label, body }) => [`${label}:`, ...body.flatMap(linesOf)])
      : program.flatMap(linesOf);
  return lines.join('\n');
}
