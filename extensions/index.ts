// The extensions that ship. Each uses the public interface alone, as a user's own would.
import type { Extension } from '../semantics/extending/index.js';
import arithmetic from './arithmetic/index.js';
import auto from './auto/index.js';
import control from './control/index.js';
import word from './word/index.js';

export const SHIPPED_EXTENSIONS: readonly Extension[] = [arithmetic, control, word, auto];

/** The one that help points to, where a program asks for what the core lacks. */
export const SUPPLIERS = {
  multiplication: arithmetic,
  division: arithmetic,
  ranges: control,
  otherwise: control,
  wideType: word,
  placement: auto,
};
