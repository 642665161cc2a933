// Procedural abstraction of busy waits: `DELAY(3)` and `DELAY(9)` each load their count, and call
// one copy of the loop. The loop is the same code, so its cycles per pass stay, and the call and
// the return fit in the tolerance of DELAY.
import { groupBy } from '../../../semantics/base/support.js';
import { stepsOf } from '../../../semantics/ir/blocks.js';
import {
  hasFlow,
  type Instruction,
  type MachineProgram,
  type TimedCode,
} from '../../machine/code.js';
import type { CodePass } from '../context.js';
import { keyOf, standingFor } from '../editing.js';
import { codeBytes } from '../size.js';
import { withSubroutines, type Subroutines } from './subroutines.js';

interface Wait {
  readonly code: TimedCode;
  /** What comes ahead of its first label or jump only sets it up, and is no part of a pass. */
  readonly setUp: readonly Instruction[];
  readonly loop: TimedCode['body'];
}

function parted(code: TimedCode): Wait {
  const length = Math.max(
    code.body.findIndex((part) => !hasFlow(part, 'next')),
    0,
  );
  return {
    code,
    setUp: code.body.slice(0, length) as Instruction[],
    loop: code.body.slice(length),
  };
}

/** Equal for code that differs only in the names of its labels. */
function shapeOf(body: TimedCode['body']): string {
  const placeOf = (label?: string) =>
    String(body.findIndex((part) => part.kind === 'label' && part.name === label));
  return body
    .map((part) =>
      part.kind === 'instruction' ? keyOf({ ...part, target: placeOf(part.target) }) : ':',
    )
    .join(';');
}

/** The first of some bodies of one shape, standing for them all. */
function mergedBody<Part extends TimedCode['body'][number]>(
  bodies: readonly (readonly Part[])[],
): (Part | Instruction)[] {
  return (bodies[0] ?? []).map((part, index) =>
    part.kind === 'instruction'
      ? standingFor(
          part,
          bodies.map((body) => body[index] as Instruction),
        )
      : part,
  );
}

function shareWaits(program: MachineProgram, subroutines: Subroutines): void {
  // The time that it takes to read a table depends on the page of the reader.
  const canMove = ({ body }: TimedCode) =>
    body.every((part) => part.kind === 'label' || (part.kind === 'instruction' && !part.table));
  const waits = stepsOf(program).flatMap((step) =>
    step.kind === 'timed' && canMove(step) && subroutines.mayCallAt(step) ? [parted(step)] : [],
  );

  for (const alike of groupBy(waits, ({ loop }) => shapeOf(loop)).values()) {
    const [first] = alike as [Wait];
    const isSetUpAlike = alike.every(({ setUp }) => shapeOf(setUp) === shapeOf(first.setUp));
    const loop = { ...first.code, body: mergedBody(alike.map((one) => one.loop)) };
    const body = isSetUpAlike ? [...mergedBody(alike.map(({ setUp }) => setUp)), loop] : [loop];
    const bytes = codeBytes(body);
    if (alike.length * (bytes - subroutines.call.form.size) <= bytes + subroutines.exit.form.size)
      continue;
    const name = subroutines.add('wait', body);
    for (const { code, setUp } of alike)
      subroutines.callFor([code], name, isSetUpAlike ? [] : setUp);
  }
}

// It runs once, after all other sharing, so that a wait grows by one call and return at most.
export const outlineDelays: CodePass = {
  name: 'outline-delays',
  alias: 'waits',
  purpose: 'makes one subroutine of the busy waits that differ only in their count',
  run: (program, context) =>
    withSubroutines(program, context, (subroutines) => shareWaits(program, subroutines)),
};
