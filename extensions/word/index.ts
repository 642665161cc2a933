// WORD, a 16-bit type. Each WORD variable W becomes two of INTEGER: W and W.HIGH.
import type { Expression, Extension, Reference } from '../../semantics/extending/index.js';
import { arbitrary } from './arbitrary.js';
import { defineDeclarations } from './declarations.js';
import { defineOperations } from './operations.js';
import { defineTypes, type HalfAssignment } from './types.js';

const grammar = `
  Word <: Pascal48 {
    Plain_stmt += Half_assgn
    Half_assgn = half "(" Variable ")" ":=" Expression
    half = ("HIGH" | "LOW") ~word_character
  }`;

const word: Extension<HalfAssignment> = {
  format: 1,
  name: 'word',
  summary: 'the 16-bit type WORD, with +, -, comparisons, HIGH and LOW',
  define(kit) {
    const { messages, types, checks } = defineTypes(kit);
    const { monadics, forward } = defineOperations(kit);
    return {
      stage: 'types',
      predeclared: { WORD: { kind: 'type' } },
      monadics,
      grammar,
      actions: {
        Half_assgn: (
          half: string,
          _open: string,
          target: Reference,
          _close: string,
          _becomes: string,
          value: Expression,
        ) => ({ kind: 'halfAssignment', half, target, value }),
      },
      messages,
      types,
      checks,
      forward: { ...forward, ...defineDeclarations(kit) },
      arbitrary,
    };
  },
};

export default word;
