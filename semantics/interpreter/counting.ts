// FOR.
import { referent } from '../attributes/scopes.js';
import { present } from '../base/support.js';
import type * as ast from '../syntax/ast.js';
import { isReference } from '../syntax/shapes.js';
import { UNDEFINED, undefinedBecause, whole, type State } from './state.js';
import type { Cell, Values } from './values.js';

interface Pass {
  readonly control: Cell;
  /** How often the control variable had been stored to when the pass began. */
  readonly stores: number;
  readonly final: number;
}

const isSameCell = (a: Cell, b: Cell) => a.memory === b.memory && a.address === b.address;

export class CountedLoops {
  /** The XRAM addresses that FOR may read and write any number of times. */
  readonly openAddresses = new Set<number>();
  private readonly passes = new Map<ast.For, Pass>();

  constructor(
    private readonly state: State,
    private readonly values: Values,
  ) {}

  /** True if the loop makes a pass. */
  enter(loop: ast.For): boolean {
    this.state.accumulator = UNDEFINED;
    const first = this.values.evaluate(loop.initial);
    const control = this.cellOf(loop.control);
    this.values.put(control, whole(first));
    const final = this.finalValue(loop, control);
    const isEmpty = loop.direction === 'TO' ? first > final : first < final;
    return this.begin(loop, control, final, isEmpty);
  }

  /** True if the loop makes another pass. */
  advance(loop: ast.For): boolean {
    const { control, stores, final } = present(this.passes.get(loop), 'pass');
    if (!isSameCell(control, this.cellOf(loop.control)) || this.storesTo(control) !== stores) {
      undefinedBecause(`the loop changed its control variable ${loop.control.text}`, loop);
    }
    if (this.finalValue(loop, control) !== final) {
      undefinedBecause('the loop changed its final value', loop.final);
    }
    const value = this.values.load(loop.control);
    this.values.put(control, whole(loop.direction === 'TO' ? value + 1 : value - 1));
    return this.begin(loop, control, final, value === final);
  }

  private begin(loop: ast.For, control: Cell, final: number, isOver: boolean): boolean {
    if (isOver) this.values.put(control, UNDEFINED);
    else this.passes.set(loop, { control, final, stores: this.storesTo(control) });
    this.state.spoilCarries();
    this.state.accumulator = UNDEFINED;
    return !isOver;
  }

  private finalValue({ final }: ast.For, control: Cell): number {
    const parts = final.kind === 'element' ? [final.index, final] : [final];
    for (const part of parts.filter(isReference)) {
      const kind = referent(part)?.kind;
      if (kind === 'predeclaredVariable') {
        undefinedBecause('the final value is a predeclared variable', final);
      }
      if (kind === 'variable' && isSameCell(this.cellOf(part), control)) {
        undefinedBecause('the final value depends on the control variable', final);
      }
    }
    return this.values.evaluate(final);
  }

  private cellOf(reference: ast.Reference): Cell {
    const cell = this.values.locate(reference) as Cell;
    if (cell.memory === 'XRAM') this.openAddresses.add(cell.address);
    return cell;
  }

  private storesTo({ memory, address }: Cell): number {
    return (memory === 'XRAM' ? this.state.xram : this.state.ram).stores[address] ?? 0;
  }
}
