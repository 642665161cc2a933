import type * as ast from '../syntax/ast.js';
import type { Bits, State } from './state.js';

/** What a program runs in. Pins have the names of the data sheet, as in P1 and T0. */
export interface Surroundings {
  /** What drives a pin, for a read that the program makes. */
  read(pin: string, cycle: number): number;
  /** The same for a mere look, such as the counter takes. */
  level(pin: string, cycle: number): number;
  /** `known` is a mask of the defined bits. */
  write(pin: string, value: number, known: number, cycle: number): void;

  externalAccess?(kind: 'read' | 'write', address: number, bits: Bits): void;
  delay?(milliseconds: number, cycles: number): void;
  /** Called as each statement begins. */
  step?(statement: ast.Statement): void;
  /** Raises interrupts in place of the timer and the INT pin. True means that this one is taken. */
  takes?(interrupt: string): boolean;

  /** Where the allocator has put a variable. Without an answer it has cells of its own. */
  placeOf?(variable: ast.Variable): number | undefined;

  // Without these, a program that needs one of them stops as `unknowable`.
  addressOf?(statement: ast.Labelled): number | undefined;
  /** False if it cannot tell what the bytes do. */
  inline?(bytes: readonly number[], state: State): boolean;
  external?(procedure: ast.Procedure, state: State): boolean;
}
