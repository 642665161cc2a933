// From a seed to a program, its inputs, and the trials that it is put through.
import * as fc from 'fast-check';
import { handlerNames } from '../../semantics/attributes/predeclared.js';
import { significant } from '../../semantics/syntax/actions.js';
import type * as ast from '../../semantics/syntax/ast.js';
import { featuresOf } from './features.js';
import { generateInputs, type Inputs } from './inputs.js';
import type { Oracle } from './names.js';
import type { Trial } from './oracles.js';
import type { Dice } from './programs/dice.js';
import type { FragmentSource } from './programs/fragments.js';
import { generateProgram, someOrigin } from './programs/program.js';
import type { Setup } from './subject.js';

export interface GeneratedCase {
  readonly program: ast.Program;
  readonly inputs: Inputs;
}

/** The share of programs that each oracle is given. The dear ones get less. */
const SHARES: Readonly<Record<Oracle, number>> = {
  text: 0.02,
  plain: 1,
  optimised: 0.25,
  origin: 0.02,
  interrupts: 0.04,
  assembly: 0.005,
  damage: 0.01,
};

/** Most programs fit between such an origin and the end of the chip's ROM. */
const ROOM_AFTER_ORIGIN = 400;

function fragmentSource({ language }: Setup): FragmentSource | undefined {
  const makers = (language?.extensions ?? []).flatMap(({ arbitrary }) => arbitrary ?? []);
  if (makers.length === 0) return undefined;
  return (dice, nested, fail) => {
    const arbitrary = dice.one(makers)({ fc, statement: fc.constantFrom(...nested), fail });
    return dice.one(fc.sample(arbitrary, { seed: dice.word(), numRuns: 1 }));
  };
}

export function generateCase(dice: Dice, setup: Setup): GeneratedCase {
  const program = generateProgram(dice, featuresOf(setup.target), fragmentSource(setup));
  const interrupts = program.body.procedures.flatMap(
    (procedure) => handlerNames(setup.target.chip).get(significant(procedure.name.text)) ?? [],
  );
  return { program, inputs: generateInputs(dice, setup.target, interrupts) };
}

/** Oracles that are asked for by name are given every program. */
export function chooseTrials(
  dice: Dice,
  { target }: Setup,
  only?: readonly Oracle[],
  takesAll = false,
): Trial[] {
  return (Object.entries(SHARES) as [Oracle, number][]).flatMap(([oracle, share]): Trial[] => {
    if (!(only ? only.includes(oracle) : dice.chance(share) || takesAll)) return [];
    if (oracle === 'text' || oracle === 'plain' || oracle === 'optimised') return [{ oracle }];
    const optimise = dice.chance(0.5);
    if (oracle !== 'origin') return [{ oracle, optimise }];
    const features = featuresOf(target);
    const origin = someOrigin(dice, features.rom.end - ROOM_AFTER_ORIGIN, features);
    return [{ oracle, optimise, origin }];
  });
}
