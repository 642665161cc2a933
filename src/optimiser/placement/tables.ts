// Tables leave their blocks while the passes move code, and then come back beside what reads them.
import { groupBy } from '../../../semantics/base/support.js';
import {
  isPinned,
  mapBlocks,
  type Block,
  type Directive,
  type RomTable,
} from '../../../semantics/ir/blocks.js';
import type { FlowGraph } from '../../../semantics/ir/graph.js';
import { runsInto } from '../../backend/blocks.js';
import {
  instructionsIn,
  type Code,
  type Instruction,
  type MachineProgram,
} from '../../machine/code.js';
import type { Machine } from '../../machine/machine.js';
import type { Context } from '../context.js';
import { tablesAhead } from '../size.js';
import { comfortableBytes, Spans } from './spans.js';

/** A jump table then follows its jump, which leaves the last arm free to run on. */
export function withoutTables(program: MachineProgram): {
  program: MachineProgram;
  tables: RomTable[];
} {
  const loose = program.blocks.filter((block) => !isPinned(block)).flatMap(tablesAhead);
  const stays = (one: Directive) =>
    one.kind !== 'jumpTable' && !(one.kind === 'floatingTable' && loose.includes(one.table));
  return {
    program: mapBlocks(program, (block) =>
      block.ahead.every(stays) ? block : { ...block, ahead: block.ahead.filter(stays) },
    ),
    tables: loose,
  };
}

/** A place that was kept for a jump table is given up once its jump has gone, or has moved past it. */
export function withoutStrayPlaces(program: MachineProgram): MachineProgram {
  const read = new Set<string | undefined>();
  return mapBlocks(program, (block) => {
    const ahead = block.ahead.filter((one) => one.kind !== 'jumpTable' || read.has(one.name));
    const last = block.steps.at(-1);
    if (last?.kind === 'instruction') read.add(last.table);
    return ahead.length === block.ahead.length ? block : { ...block, ahead };
  });
}

/** The nearer of the places on either side of a reader that no code runs into. */
function placeNear(
  reader: Code,
  index: number,
  graph: FlowGraph<Code>,
  spans: Spans,
  machine: Machine,
): number {
  const { blocks } = graph;
  let [start, end] = [index, index + 1];
  while (runsInto(blocks[start - 1], blocks[start])) start--;
  while (runsInto(blocks[end - 1], blocks[end])) end++;
  const [before, after] = [
    spans.offsetOf(reader) - spans.at(start),
    spans.at(end) - spans.offsetOf(reader),
  ];
  // Ahead of an origin a table would lie far away, and ahead of an entry keep it off its vector.
  const first = blocks[start] as Block<Code>;
  return isPinned(first) || after < (graph.roots().has(first) ? comfortableBytes(machine) : before)
    ? end
    : start;
}

/** Each table that is still read gets a block of its own, which holds no code. */
export function withTables(
  program: MachineProgram,
  tables: readonly RomTable[],
  context: Context,
): MachineProgram {
  if (tables.length === 0) return program;
  const { graph } = context.analyse(program);
  const spans = new Spans(program, context.target);
  const steps = program.blocks.flatMap((block) => block.steps.map((step) => ({ step, block })));

  const placed = tables.flatMap((table) => {
    const names = ({ table: read, operands }: Instruction) =>
      read === table.label ||
      operands.some((one) => one.op === 'address' && one.label === table.label);
    const reader = steps.find(({ step }) => instructionsIn(step).some(names));
    if (!reader) return [];
    const { routine } = reader.block;
    const block: Block<Code> = {
      label: context.newLabel(table.name),
      steps: [],
      routine,
      ahead: [{ kind: 'floatingTable', table }],
    };
    return [
      {
        block,
        index: placeNear(
          reader.step,
          graph.indexOf(reader.block),
          graph,
          spans,
          context.target.machine,
        ),
      },
    ];
  });
  const ahead = groupBy(placed, ({ index }) => index);
  const tablesAt = (index: number) => (ahead.get(index) ?? []).map(({ block }) => block);
  const { blocks } = program;
  return {
    ...program,
    blocks: [
      ...blocks.flatMap((block, index) => [...tablesAt(index), block]),
      ...tablesAt(blocks.length),
    ],
  };
}
