// The allocator as an extension's `storage` stage sees it: on the tree, where the core has it on the IR.
import { capacity, memorySizes, storage } from '../../semantics/attributes/storage.js';
import type { Problem } from '../../semantics/base/problems.js';
import { memoised } from '../../semantics/base/support.js';
import { problems } from '../../semantics/checks/index.js';
import { foreignFeature } from '../../semantics/extending/additions.js';
import type { IrProgram } from '../../semantics/ir/statements.js';
import type * as ast from '../../semantics/syntax/ast.js';
import type { TreeAllocator, Unit } from '../../semantics/syntax/ast.js';
import { nodesOfKind, subtree, unitOf } from '../../semantics/syntax/tree.js';
import { irRoutine, translation } from '../../semantics/translation/program.js';
import { irVariable } from '../../semantics/translation/variables.js';
import { Allocator, freeAddresses } from '../backend/allocation.js';
import { withRam, type Target } from '../machine/target.js';

/** Absent unless the tree is of the core, and lacks nothing but addresses. */
function translatable(unit: Unit): IrProgram | undefined {
  const isSound = (found: Problem) => found.severity !== 'error' || found.lack === 'placement';
  return !subtree(unit).some(foreignFeature) && problems(unit).every(isSound)
    ? translation(unit)
    : undefined;
}

export function treeAllocator(chosen: Target): TreeAllocator {
  const allocatorOf = memoised((unit: Unit) => {
    const program = translatable(unit);
    return program && new Allocator(program, withRam(chosen, memorySizes(unit).ramBytes));
  });

  function free(node: ast.Node, memory: 'RAM' | 'XRAM'): number[] {
    const unit = unitOf(node);
    const declared = nodesOfKind(unit, 'variable').flatMap((variable) => storage(variable) ?? []);
    return freeAddresses(
      { memory, capacity: capacity(node, memory) },
      declared,
      allocatorOf(unit)?.sparesBanks ?? false,
      unit.chip.geometry,
    );
  }

  return {
    freeAddresses: free,
    mayOverlap(a, b) {
      const unit = unitOf(a);
      // A program with errors is never built, and needs no further ones.
      return (
        allocatorOf(unit)?.overlap.mayOverlap(irRoutine(a), irRoutine(b)) ??
        subtree(unit).some(foreignFeature)
      );
    },
    place(unit, variables) {
      const placed = allocatorOf(unit)?.place(variables.map(irVariable));
      // One that has been refused gets an address about which the core has nothing to add.
      const addressOf = (variable: ast.Variable) =>
        placed?.addresses.get(irVariable(variable)) ??
        free(variable, 'RAM')[0] ??
        unit.chip.geometry.registers - 1;
      return { addresses: variables.map(addressOf), problems: placed?.problems ?? [] };
    },
  };
}
