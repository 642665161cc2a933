import { lazy } from '../../semantics/base/support.js';
import { tablesJson } from '../generated/tables.js';
import type { Tables } from '../machine/instructionSet.js';

/** What `npm run generate` derived from isa/. */
export const builtInTables = lazy((): Tables => JSON.parse(tablesJson));
