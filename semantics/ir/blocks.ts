// Basic blocks. The IR and the machine code are programs of the same shape, with different steps.
import type { Span } from '../base/source.js';
import { flatMap } from '../base/support.js';
import type { Flow } from './operations.js';
import type { Variable } from './trees.js';

/** The source that a piece of code comes from. */
export interface Site {
  readonly span: Span;
  /** Option B at that place: whether layout may move or rewrite the code. */
  readonly mendsPages: boolean;
}

/** Where a step sends control. */
export interface Control {
  readonly flow: Flow;
  readonly targets: readonly string[];
  /** It is a GOTO into another routine, which leaves the stack as it is. */
  readonly escapes?: boolean;
}

export const GOES_ON: Control = { flow: 'next', targets: [] };

export const fallsThrough = (flow: Flow) => flow === 'next' || flow === 'branch' || flow === 'call';
export const endsBlock = (flow: Flow) => flow !== 'next' && flow !== 'call';

export interface Routine {
  readonly name: string;
  /** That of its first block. */
  readonly label: string;
  readonly role: 'main' | 'procedure' | 'handler';
  /** The size of an EXTERNAL procedure. */
  readonly reserved?: number;
  readonly site: Site;
}

/** A ROM variable. */
export interface RomTable {
  readonly label: string;
  readonly name: string;
  /** Its place in its page. Absent when layout is to choose. */
  readonly offset?: number;
  readonly size: number;
  /** May be fewer than `size`. Absent when it has no VALUE. */
  readonly values?: readonly number[];
  readonly site: Site;
}

export interface Origin {
  readonly address: number | 'nextPage';
  readonly span: Span;
}

export interface SetOrigin extends Origin {
  readonly kind: 'origin';
  readonly site: Site;
}

/** What layout is to do before it places a block. */
export type Directive =
  | SetOrigin
  /** A ROM variable without an address. */
  | { readonly kind: 'floatingTable'; readonly table: RomTable }
  /** ROM variables whose offsets count in the page where the block begins. */
  | { readonly kind: 'fixedTables'; readonly tables: readonly RomTable[] }
  /** Without this, the table of an indirect jump follows the jump. */
  | { readonly kind: 'jumpTable'; readonly name: string };

/** Control enters a block only at its top. Only a call, or its last step, leads elsewhere. */
export interface Block<Step> {
  readonly label: string;
  readonly steps: readonly Step[];
  /** Where control goes on to. That need not be the next block: a jump is then implied. */
  readonly next?: string;
  readonly routine: Routine;
  readonly ahead: readonly Directive[];
  /** The busy wait that it is part of, whose cycles per pass are part of its meaning. */
  readonly wait?: Site;
}

export interface Program<Step> {
  /** In the order of placement. */
  readonly blocks: readonly Block<Step>[];
  readonly main: Routine;
  /** The handler for each interrupt that has one. */
  readonly handlers: ReadonlyMap<string, Routine>;
  /** The labels whose addresses the program takes. */
  readonly taken: readonly string[];
  readonly variables: readonly Variable[];
  readonly globalTables: readonly RomTable[];
  readonly romBytes: number;
}

/** No code moves across a block whose place the user has set, and machine code may enter it. */
export function isPinned({ ahead, routine }: Block<unknown>): boolean {
  const isPin = ({ kind }: Directive) => kind === 'origin' || kind === 'fixedTables';
  return routine.reserved !== undefined || ahead.some(isPin);
}

export const hasFixedTables = ({ ahead }: Block<unknown>) =>
  ahead.some(({ kind }) => kind === 'fixedTables');

export interface Mark {
  readonly kind: 'label';
  readonly name: string;
  /** As in a Block. It holds up to the next mark. */
  readonly wait?: Site;
}

export const mark = (name: string): Mark => ({ kind: 'label', name });

/** Code as it is first written down: in a row, with marks where blocks begin. */
export type Item<Step> = Step | Mark | Directive;

const DIRECTIVES: ReadonlySet<string> = new Set<Directive['kind']>([
  'origin',
  'floatingTable',
  'fixedTables',
  'jumpTable',
]);

const isDirective = (item: { kind: string }): item is Directive => DIRECTIVES.has(item.kind);
const isMark = (item: { kind: string }): item is Mark => item.kind === 'label';

/** Gives labels that differ from one another, and from those of any other prefix. */
export function labelMaker(prefix: string): (purpose: string) => string {
  let count = 0;
  return (purpose) => `${purpose}.${prefix}${++count}`;
}

/** Cuts items into blocks. The last goes on to `next`, if control can leave it that way. */
export function blocksOf<Step extends { readonly kind: string }>(
  items: readonly Item<Step>[],
  { routine, next }: Pick<Block<Step>, 'routine' | 'next'>,
  flowOf: (step: Step) => Flow,
  newLabel: (purpose: string) => string,
): Block<Step>[] {
  const blocks: { label: string; steps: Step[]; ahead: Directive[]; wait?: Site }[] = [];
  const lastFlow = ({ steps }: { steps: Step[] }) =>
    steps.length > 0 ? flowOf(steps.at(-1) as Step) : 'next';
  const directives: Directive[] = [];
  const open = (label: string, wait?: Site) =>
    blocks.push({ label, steps: [], ahead: directives.splice(0), wait });

  for (const item of items) {
    if (isDirective(item)) directives.push(item);
    else if (isMark(item)) open(item.name, item.wait);
    else {
      const last = blocks.at(-1);
      if (!last || directives.length > 0 || endsBlock(lastFlow(last)))
        open(newLabel('on'), last?.wait);
      blocks.at(-1)?.steps.push(item);
    }
  }
  if (directives.length > 0) open(newLabel('on'));

  return blocks.map((block, index) => ({
    label: block.label,
    steps: block.steps,
    ahead: block.ahead,
    wait: block.wait,
    routine,
    next: fallsThrough(lastFlow(block)) ? (blocks[index + 1]?.label ?? next) : undefined,
  }));
}

/** Changes the steps of each block. What does not change stays the same object, the program too. */
export function mapSteps<P extends Program<unknown>>(
  program: P,
  change: (step: StepOf<P>, block: Block<StepOf<P>>) => StepOf<P> | readonly StepOf<P>[],
): P {
  return mapBlocks(program, (block) => {
    const steps = flatMap(block.steps, (step) => change(step, block));
    return areSame(steps, block.steps) ? block : { ...block, steps };
  });
}

/** Likewise for whole blocks. */
export function mapBlocks<P extends Program<unknown>>(
  program: P,
  change: (block: Block<StepOf<P>>) => Block<StepOf<P>> | readonly Block<StepOf<P>>[],
): P {
  return withBlocks(program, flatMap(program.blocks, change));
}

export function withBlocks<P extends Program<unknown>>(
  program: P,
  blocks: readonly Block<StepOf<P>>[],
): P {
  return areSame(blocks, program.blocks) ? program : { ...program, blocks };
}

type StepOf<P extends Program<unknown>> = P['blocks'][number]['steps'][number];

export const areSame = (a: readonly unknown[], b: readonly unknown[]) =>
  a.length === b.length && a.every((item, index) => item === b[index]);

/** In the order of their first blocks. */
export const routinesOf = ({ blocks }: Program<unknown>): Routine[] => [
  ...new Set(blocks.map(({ routine }) => routine)),
];

export const stepsOf = <Step>({ blocks }: Pick<Program<Step>, 'blocks'>): Step[] =>
  flatMap(blocks, ({ steps }) => steps);
