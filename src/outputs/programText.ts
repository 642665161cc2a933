// The IR and the machine code as text, for those who study the passes.
import { mark, type Item, type Program } from '../../semantics/ir/blocks.js';
import { showStatement, type Statement } from '../../semantics/ir/statements.js';
import { impliesJump } from '../backend/blocks.js';
import { showInstruction, type Code } from '../machine/code.js';

const INDENT = '    ';

/** Its lines. */
export function showItem(item: Item<Statement | Code>): string[] {
  switch (item.kind) {
    case 'label':
      return [`${item.name}:`];
    case 'instruction':
      return [showInstruction(item), ...(item.cases ? [`table ${item.cases.join(', ')}`] : [])].map(
        (line) => INDENT + line,
      );
    case 'timed':
      return ['timed', ...item.body.flatMap(showItem)].map((line) => INDENT + line);
    case 'origin':
      return [`${INDENT}origin ${item.address}`];
    case 'floatingTable':
    case 'fixedTables':
    case 'jumpTable':
      return [];
    default:
      return [INDENT + showStatement(item)];
  }
}

/** A block that goes on to one which does not follow it ends in `goto`. */
export function showProgram({ blocks }: Program<Statement | Code>): string {
  return blocks
    .flatMap((block, index) => [
      ...[...block.ahead, mark(block.label), ...block.steps].flatMap(showItem),
      ...(impliesJump(block, blocks[index + 1]) ? [`${INDENT}goto ${block.next}`] : []),
    ])
    .join('\n');
}
