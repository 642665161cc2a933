// What a chip can do, found by offering the compiler one small program for each feature.
import {
  PREDECLARED,
  type Memory,
  type Predeclared,
  type PredeclaredVariable,
} from '../../../semantics/attributes/predeclared.js';
import { isModelled } from '../../../semantics/interpreter/devices.js';
import type * as ast from '../../../semantics/syntax/ast.js';
import * as tree from './trees.js';
import { declare } from './variables.js';

/** A predeclared variable. */
export interface Device {
  readonly name: string;
  readonly role: PredeclaredVariable['role'];
  readonly type: PredeclaredVariable['type'];
  readonly reads: boolean;
  readonly writes: boolean;
  /** Whether `P := P AND k` compiles. */
  readonly masks: boolean;
}

/** One instruction that INLINE can spell, and that touches only these. */
export interface Instruction {
  readonly opcode: number;
  readonly hasOperand: boolean;
  readonly reads: Touched;
  readonly writes: Touched;
}

export interface Touched {
  readonly accumulator: boolean;
  readonly carry: boolean;
  readonly auxiliary: boolean;
  readonly registers: readonly number[];
}

export interface Features {
  readonly chip: ast.ChipFacts;
  readonly devices: readonly Device[];
  /** Such as `XRAM` and `ENABLE(TIMER_INT)`. */
  readonly present: ReadonlySet<string>;
  readonly absent: readonly string[];
  readonly instructions: readonly Instruction[];
}

const SOME_RAM = 2;

/** A chip's own names count where the interpreter knows what they do. */
const namesOn = ({ predeclared = new Map() }: ast.ChipFacts): [string, Predeclared][] => [
  ...PREDECLARED,
  ...[...predeclared].filter(([name]) => isModelled(name)),
];

function probes(chip: ast.ChipFacts): Map<string, ast.Program> {
  const integer = { type: 'INTEGER', memory: 'RAM', address: SOME_RAM } as const;
  const variables = [
    declare({ name: 'N', ...integer }),
    declare({ name: 'B', ...integer, type: 'BOOLEAN' }),
  ];
  const doing = (statement: ast.Statement, options?: string) =>
    tree.program(tree.block({ variables }, [statement]), options);
  const reading = (memory: Memory) =>
    tree.block({ variables: [declare({ name: 'V', ...integer, memory })] }, [
      tree.assign(tree.name('ACCUMULATOR'), tree.name('V')),
    ]);
  const found = new Map([
    ['XRAM', tree.program(reading('XRAM'))],
    ['global ROM', tree.program(reading('ROM'))],
    ['option R+', doing(tree.empty, 'R+,O2000')],
    ['option D4', doing(tree.empty, 'D4')],
  ]);
  for (const [text, meaning] of namesOn(chip)) {
    if (meaning.kind === 'predeclaredProcedure' && meaning.action.kind === 'command') {
      for (const word of Object.keys(meaning.action.words)) {
        found.set(`${text}(${word})`, doing(tree.command(text, word)));
      }
    }
    if (meaning.kind !== 'predeclaredVariable') continue;
    const [device, other] = [tree.name(text), tree.name(meaning.type === 'BOOLEAN' ? 'B' : 'N')];
    found.set(`reading ${text}`, doing(tree.assign(other, device)));
    if (meaning.store) found.set(`writing ${text}`, doing(tree.assign(device, other)));
    if (meaning.role === 'port' || meaning.role === 'expanderPort') {
      const masked = tree.dyadic(device, 'AND', tree.number(1));
      found.set(`masking ${text}`, doing(tree.assign(device, masked)));
    }
  }
  return found;
}

export function findFeatures(
  chip: ast.ChipFacts,
  compiles: (draft: ast.Program) => boolean,
  instructions: readonly Instruction[],
): Features {
  const present = new Set<string>();
  const absent: string[] = [];
  for (const [feature, draft] of probes(chip)) {
    if (compiles(draft)) present.add(feature);
    else absent.push(feature);
  }
  const devices = namesOn(chip).flatMap(([name, meaning]) => {
    if (meaning.kind !== 'predeclaredVariable' || meaning.role === 'accumulator') return [];
    const can = (use: string) => present.has(`${use} ${name}`);
    const { role, type } = meaning;
    return {
      name,
      role,
      type,
      reads: can('reading'),
      writes: can('writing'),
      masks: can('masking'),
    };
  });
  return { chip, devices, present, absent, instructions };
}
