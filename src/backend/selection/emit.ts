// Turns a cover into instructions.
import type { Mark } from '../../../semantics/ir/blocks.js';
import {
  instruction,
  type Instruction,
  type Provenance,
  type TimedCode,
} from '../../machine/code.js';
import type { Place } from '../../machine/machine.js';
import type { Target } from '../../machine/target.js';
import { TARGET } from '../../machine/templates.js';
import type { Cover } from './selector.js';

export interface Emission extends Provenance, Pick<Instruction, 'cases' | 'escapes'> {
  readonly target: Target;
  readonly newLabel: (purpose: string) => string;
  /** Told of each rule that is used, including those that make no instruction. */
  readonly onRule?: (place: Place) => void;
}

export type Emitted = Instruction | Mark | TimedCode;

export function untimed(code: readonly Emitted[]): TimedCode['body'] {
  return code.flatMap((part) => (part.kind === 'timed' ? part.body : [part]));
}

/** A cover inside another, which is emitted before the rest of the outer one. */
type Inner = readonly [cover: Cover, target: string | undefined, code: Emitted[]];

function* emitOwn([cover, target, code]: Inner, emission: Emission): Generator<Inner, void> {
  const { rule, pieces } = cover;
  const { site, safety, cases, escapes } = emission;
  if (!rule) return;
  const labels = new Map([[TARGET, target]]);
  for (const piece of pieces) {
    if (piece.kind === 'label') labels.set(piece.name, emission.newLabel(piece.name));
  }
  emission.onRule?.(rule.place);

  const timed: Emitted[] = [];
  for (const [index, piece] of pieces.entries()) {
    const into = rule.timed && index >= rule.leading ? timed : code;
    if (piece.kind === 'label') {
      into.push({ kind: 'label', name: labels.get(piece.name) as string });
      continue;
    }
    const label = piece.target && labels.get(piece.target);
    if (piece.kind === 'cover') yield [piece.cover, label, into];
    else {
      const { form, operands, table } = piece;
      const own = {
        cases: form.flow === 'indirect' ? cases : undefined,
        escapes: escapes && label === target,
      };
      into.push(
        instruction(
          { form, operands, table, target: label, ...own },
          { site, safety, rule: rule.place },
          emission.target,
        ),
      );
    }
  }
  if (timed.length > 0) code.push({ kind: 'timed', body: untimed(timed), site });
}

/**
 * `target` is the label that the covered tree names. Covers nest several deep
 * for each operator of an expression, too deep for the host's stack.
 */
export function emit(cover: Cover, target: string | undefined, emission: Emission): Emitted[] {
  const code: Emitted[] = [];
  const open = [emitOwn([cover, target, code], emission)];
  for (let innermost = open.at(-1); innermost; innermost = open.at(-1)) {
    const step = innermost.next();
    if (step.done) open.pop();
    else open.push(emitOwn(step.value, emission));
  }
  return code;
}
