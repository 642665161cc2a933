// scripts/build-playground.js supplies these.
declare const WORKER_TEXT: string;
/** By file name. */
declare const EXAMPLE_TEXTS: Readonly<Record<string, string>>;
