// Between the registers of a bank and the cells of RAM that they are.
import { union } from '../../semantics/base/bitSets.js';
import { present } from '../../semantics/base/support.js';
import type { Variable } from '../../semantics/ir/trees.js';
import type { LocationSet } from '../machine/locations.js';
import { perTarget, type Target } from '../machine/target.js';
import { stackCells } from './statementModel.js';

const registerCells = perTarget(({ chip, locations }) =>
  chip.geometry.banks.map((addresses) =>
    addresses.map((address, number) => ({
      register: locations.register(number),
      cell: locations.cells('RAM', address),
    })),
  ),
);

const pairsOf = (bank: number, target: Target) => present(registerCells(target)[bank], 'bank');

/** The set with each register replaced by its cell. */
export function inBankCells(set: LocationSet, bank: number, target: Target): LocationSet {
  const { allRegisters } = target.locations;
  if (!(set & allRegisters)) return set;
  return (
    (set & ~allRegisters) |
    union(pairsOf(bank, target), ({ register, cell }) => (set & register ? cell : 0n))
  );
}

/** The registers of a bank that lie in a set of cells. */
export function registersAmong(cells: LocationSet, bank: number, target: Target): LocationSet {
  return union(pairsOf(bank, target), ({ register, cell }) => (cells & cell ? register : 0n));
}

/** The cells that are reached in more ways than one while these banks are in use. */
export function overlaidCells(
  variables: readonly Variable[],
  banks: readonly number[],
  target: Target,
): LocationSet {
  const { locations } = target;
  const cellsOf = (set: LocationSet) => union(banks, (bank) => inBankCells(set, bank, target));
  const declared = (isWanted: boolean) =>
    union(variables, ({ memory, address, size, isRegister }) => {
      if (memory !== 'RAM' || address === undefined || isRegister !== isWanted) return 0n;
      return isRegister
        ? cellsOf(locations.register(address))
        : locations.cells(memory, address, size);
    });
  return (
    (declared(false) & (cellsOf(locations.allRegisters) | stackCells(target))) |
    (declared(true) & cellsOf(locations.scratch))
  );
}
