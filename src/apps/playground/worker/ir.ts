// The IR as rows.
import type { Source } from '../../../../semantics/base/source.js';
import type { Block, RomTable, Site } from '../../../../semantics/ir/blocks.js';
import {
  showStatement,
  type IrProgram,
  type Statement,
} from '../../../../semantics/ir/statements.js';
import { tablesAhead } from '../../../optimiser/size.js';
import type { OutlineRow } from '../protocol.js';

export function irRows({ globalTables, blocks }: IrProgram, source: Source): OutlineRow[] {
  const row = (depth: number, kind: string, text: string, site?: Site): OutlineRow => ({
    depth,
    kind,
    text,
    span: site?.span,
    line: site && source.position(site.span.start).line,
  });
  const tableRow = ({ label, values = [], site }: RomTable) =>
    row(0, 'table', `${label} (${values.join(', ')})`, site);
  const blockRows = (block: Block<Statement>) => {
    const { label, routine, steps } = block;
    return [
      ...tablesAhead(block).map(tableRow),
      label === routine.label ? row(0, routine.role, label, routine.site) : row(1, `${label}:`, ''),
      ...steps.map((statement) => row(2, '', showStatement(statement), statement.site)),
    ];
  };
  return [...globalTables.map(tableRow), ...blocks.flatMap(blockRows)];
}
