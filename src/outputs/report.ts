// What `build --json` prints. Its fields are a promise to users; docs/outputs.md describes them.
import { present } from '../../semantics/base/support.js';
import { routinesOf } from '../../semantics/ir/blocks.js';
import type { Compilation } from '../compiler/compile.js';
import type { Image } from '../machine/code.js';
import { externalSpaces, isEmpty } from './link/spaces.js';
import { sourceMap } from './sourceMap.js';
import { scopesOf, type Scope } from './symbols.js';
import { bytesPerPage, bytesPerRoutine } from './usage.js';

function symbolsIn({ name: scope, constants, variables }: Scope) {
  return [
    ...constants.map(({ name, type, value, line, references }) => {
      return { name, kind: 'constant', scope, type, value, line, references };
    }),
    ...variables.map(({ name, type, memory, address, size, bounds, bit, line, references }) => {
      const storage = { memory, address, size, bounds, bit };
      return { name, kind: 'variable', scope, type, ...storage, line, references };
    }),
  ];
}

function routineSymbols(scopes: readonly Scope[]) {
  return scopes.map(({ name, routine, depth, address, line, references }, index) => {
    const scope = scopes.slice(0, index).findLast((outer) => outer.depth < depth)?.name;
    return { name, kind: routine.kind, scope, address, line, references };
  });
}

/** For a compilation without errors. */
export function buildReport(compilation: Compilation, image: Image) {
  const { ir, code, layout, stack, target } = compilation;
  const { pieces } = sourceMap(compilation);
  const sizes = bytesPerRoutine(pieces, image);
  const scopes = scopesOf(compilation);
  const romBytes = ir?.romBytes ?? target.chip.romBytes;
  return {
    chip: target.chip.name,
    romBytes,
    bytes: image.size,
    pages: bytesPerPage(image, romBytes, target.machine).map((bytes, page) => ({ page, bytes })),
    procedures: routinesOf(present(code, 'code')).map((routine) => ({
      name: routine.name,
      role: routine.reserved === undefined ? routine.role : 'external',
      address: layout?.labels.get(routine.label),
      bytes: sizes.get(routine) ?? 0,
    })),
    externals: externalSpaces(compilation).map((space) => {
      const { name, address, size } = space;
      return { name, address, size, linked: !isEmpty(space, image) };
    }),
    stack: stack && { frames: stack.frames, chain: stack.chain, recursive: stack.recursive },
    symbols: [...routineSymbols(scopes), ...scopes.flatMap(symbolsIn)],
    sourceMap: pieces
      .filter(({ line, bytes }) => line !== undefined && bytes.length > 0)
      .map(({ address, bytes, line }) => ({ address, size: bytes.length, line })),
  };
}
