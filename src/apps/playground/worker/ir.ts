// The IR as rows.
import { match } from 'ts-pattern';
import type { Source } from '../../../../semantics/base/source.js';
import {
  showTree,
  type IrProgram,
  type IrStatement,
  type RomTable,
  type Site,
} from '../../../../semantics/ir/trees.js';
import type { OutlineRow } from '../protocol.js';

export function showStatement(statement: IrStatement): string {
  return match(statement)
    .with({ kind: 'do' }, ({ tree }) => showTree(tree))
    .with({ kind: 'label' }, ({ name }) => `${name}:`)
    .with({ kind: 'switch' }, ({ selector, cases, otherwise }) => {
      const arms = cases.map(({ value, target }) => `${value}: ${target}`);
      return `switch ${showTree(selector)} (${[...arms, `else: ${otherwise}`].join(', ')})`;
    })
    .with({ kind: 'switchTable' }, ({ name }) => `table ${name}`)
    .with({ kind: 'inline' }, ({ bytes }) => `inline ${bytes.map(showTree).join(', ')}`)
    .with({ kind: 'origin' }, ({ address }) => `origin ${address}`)
    .with({ kind: 'timed' }, () => 'timed')
    .exhaustive();
}

export function irRows({ globalTables, routines }: IrProgram, source: Source): OutlineRow[] {
  const row = (depth: number, kind: string, text: string, site?: Site): OutlineRow => ({
    depth,
    kind,
    text,
    span: site?.span,
    line: site && source.position(site.span.start).line,
  });
  const tableRow = ({ label, values = [], site }: RomTable) =>
    row(0, 'table', `${label} (${values.join(', ')})`, site);
  const statementRows = (statements: readonly IrStatement[], depth: number): OutlineRow[] =>
    statements.flatMap((statement) => [
      statement.kind === 'label'
        ? row(depth - 1, showStatement(statement), '')
        : row(
            depth,
            '',
            showStatement(statement),
            'site' in statement ? statement.site : undefined,
          ),
      ...(statement.kind === 'timed' ? statementRows(statement.body, depth + 1) : []),
    ]);
  return [
    ...globalTables.map(tableRow),
    ...routines.flatMap(({ role, label, tables, origins, entryOrigins, body, site }) => [
      ...tables.map(tableRow),
      row(0, role, label, site),
      ...statementRows([...origins, ...entryOrigins, ...body], 2),
    ]),
  ];
}
