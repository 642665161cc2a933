// What keeps every compilation within seconds, its memory and the stack. docs/diagnostics.md
// states these.

export const LIMITS = {
  /** In the whole source, comments included. */
  characters: 2_000_000,
  /** Outside comments, with a run of blanks counted as one. */
  programCharacters: 200_000,
  /** In all the option comments together. */
  optionCharacters: 40_000,
  /** Words, numbers, strings and signs. */
  symbols: 40_000,
  /** Procedures, statements and parentheses inside one another. */
  nesting: 150,
  /** In one expression. */
  operators: 1_000,
  syntaxErrors: 50,
  failedRecoveries: 3,
  /** Errors that are reported, and likewise warnings. */
  problems: 500,
} as const;
