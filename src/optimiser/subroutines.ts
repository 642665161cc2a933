// Makes subroutines of the compiler's own, for the passes that share code.
import { label, node, type Site } from '../../semantics/ir/trees.js';
import type { Instruction } from '../backend/code.js';
import type { Context } from './context.js';
import { Edits, mark, type Items } from './items.js';

export class Subroutines {
  private readonly edits: Edits;

  private constructor(
    private readonly items: Items,
    private readonly context: Context,
    readonly call: Instruction,
    readonly exit: Instruction,
  ) {
    this.edits = new Edits(items);
  }

  /** Absent if the tables have no single instruction to call or to return. */
  static for(items: Items, context: Context): Subroutines | undefined {
    const site = context.facts.opening;
    const call = site && context.select(node('call', label('subroutine')), site);
    const exit = site && context.select(node('return'), site);
    return call && exit && new Subroutines(items, context, call, exit);
  }

  /** Puts a new subroutine at the end of the program, and gives its label. */
  add(purpose: string, body: Items, site: Site): string {
    const name = this.context.newLabel(purpose);
    this.edits.insertBefore(this.items.length, mark(name), ...body, { ...this.exit, site });
    return name;
  }

  /** Replaces `count` items by a call, after what is `kept` of them. */
  callAt(index: number, count: number, target: string, site: Site, kept: Items = []): void {
    this.edits.replace(index, [...kept, { ...this.call, target, site }], count);
  }

  result(): Items {
    return this.edits.result();
  }
}
