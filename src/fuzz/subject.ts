// A program under test, taken through the front end once for all of its trials.
import type { Problem } from '../../semantics/base/problems.js';
import { problems as problemsOf } from '../../semantics/checks/index.js';
import type { Language } from '../../semantics/extending/language.js';
import type * as ast from '../../semantics/syntax/ast.js';
import { printProgram } from '../../semantics/syntax/printer.js';
import { analyse } from '../compiler/frontEnd.js';
import type { Target } from '../machine/target.js';
import { unitOfDraft } from './programs/drafts.js';

/** The compiler that is being tested. */
export interface Setup {
  readonly target: Target;
  readonly language?: Language;
}

/** A tree saves the time of parsing. */
export type Program = ast.Program | string;

/** How far a tree is trusted: it goes through its text, through the checks, or through neither. */
export type Route = 'text' | 'checked' | 'direct';

export interface Subject {
  readonly unit?: ast.Unit;
  readonly error?: Problem;
}

export const textOf = (program: Program) =>
  typeof program === 'string' ? program : printProgram(program);

export const firstError = (problems: readonly Problem[]) =>
  problems.find(({ severity }) => severity === 'error');

export function subjectOf(program: Program, route: Route, { target, language }: Setup): Subject {
  if (typeof program === 'string' || route === 'text' || language) {
    const { unit, problems } = analyse(textOf(program), { target, language });
    return { unit, error: firstError(problems) };
  }
  const unit = unitOfDraft(program, target.chip);
  return { unit, error: route === 'checked' ? firstError(problemsOf(unit)) : undefined };
}
