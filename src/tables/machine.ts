// Reads the machine table. A name is defined before its first use.
import { BYTE_VALUES } from '../../semantics/base/chip.js';
import { present } from '../../semantics/base/support.js';
import { isOperation } from '../../semantics/ir/operations.js';
import { leaf, leaves, number, substitute } from '../machine/arithmetic.js';
import { isLocation } from '../machine/locations.js';
import type {
  CellLeaf,
  Effect,
  Goal,
  Interrupt,
  Machine,
  MachineMemory,
  Meaning,
  OperandField,
  Pin,
  Place,
  Reach,
  State,
  StateRole,
  Value,
} from '../machine/machine.js';
import { EffectResolver, fixed, term, type Definition, type Definitions } from './effects.js';
import { refuse, type Faults } from './faults.js';
import type { Parsed } from './files.js';
import type { MachineEntry, Word } from './written.js';

type Entry<Kind> = Extract<MachineEntry, { kind: Kind }>;

const LARGEST_MEMORY = 65536;
const MOST_REGISTERS = 256;
const SMALLEST_PAGE = 128;
/** Layout and the verifier need some pages to work in. */
const SMALLEST_BANK = 512;

export function isMemorySize(size: number): boolean {
  return size > 0 && size <= LARGEST_MEMORY && (size & (size - 1)) === 0;
}

export type OperandKind = Pick<OperandField, 'reach' | 'space'>;

class MachineReader {
  readonly definitions = new Map<string, Definition>([['ram', term(leaf({ kind: 'ramBytes' }))]]);
  /** The kinds that the instruction table can give an operand. */
  readonly operandKinds = new Map<string, OperandKind>();
  private readonly states: State[] = [];
  private readonly memories: MachineMemory[] = [];
  private readonly pins: Pin[] = [];
  private readonly registers = new Map<string, CellLeaf>();
  private readonly constants = new Map<string, number>();
  private readonly interrupts: Interrupt[] = [];
  private readonly reports: { name: string; value: Value }[] = [];
  private readonly goals: Goal[] = [];
  private readonly groupTicks: { group: string; effect: Effect }[] = [];
  private readonly meanings: Meaning[] = [];
  private scratch: number[] = [];
  private tick: Effect = [];

  read(entry: MachineEntry): unknown {
    const resolver = new EffectResolver(this.definitions);
    switch (entry.kind) {
      case 'state':
        return this.state(entry);
      case 'memory':
        return this.memory(entry);
      case 'view':
        return this.view(entry, resolver);
      case 'operand':
        return this.reach(entry);
      case 'space':
        return this.space(entry, resolver);
      case 'scratch':
        return (this.scratch = entry.names.map((name) =>
          present(this.register(name).register, 'number'),
        ));
      case 'constant':
        this.constants.set(entry.name.text, entry.value);
        return this.define(entry.name, fixed(entry.value));
      case 'pin':
        if (entry.bits < 1 || entry.bits > 8) refuse('a pin has 1 to 8 bits');
        this.define(entry.name, fixed(this.pins.length));
        return this.pins.push({
          name: entry.name.text,
          bits: entry.bits,
          group: entry.group?.text,
        });
      case 'value':
      case 'action':
        return this.macro(entry, resolver);
      case 'tick':
        return this.addTick(entry, resolver);
      case 'meaning':
        return this.meaning(entry, resolver);
      case 'report':
        return this.reports.push({ name: entry.name.text, value: resolver.value(entry.value) });
      case 'goal':
        return this.goal(entry, resolver);
      case 'interrupt':
        return this.interrupts.push({
          name: entry.name.text,
          group: entry.group.text,
          vector: entry.vector,
          cycles: entry.cycles,
          enabled: resolver.value(entry.enabled),
          due: resolver.value(entry.due),
          effect: resolver.effect(entry.body),
        });
    }
  }

  private define(name: Word, definition: Definition): void {
    if (this.definitions.has(name.text)) refuse(`'${name.text}' is defined twice`, name);
    this.definitions.set(name.text, definition);
  }

  private state({ name, bits, role, initial }: Entry<'state'>): void {
    if (bits < 1 || bits > 16) refuse('a state has 1 to 16 bits');
    if (initial >= 2 ** bits) refuse(`${initial} does not fit ${bits} bits`);
    if (role?.text === 'program' || role?.text === 'outside')
      refuse('this is a role of a memory', role);
    this.define(name, term(leaf({ kind: 'state', state: this.states.length })));
    this.states.push({ name: name.text, bits, role: role?.text as StateRole | undefined, initial });
  }

  private memory({ name, size, role, initial }: Entry<'memory'>): void {
    const isValid = typeof size === 'number' ? isMemorySize(size) : size.text === 'ram';
    if (!isValid)
      refuse(`the size of a memory is 'ram', or a power of two up to ${LARGEST_MEMORY}`);
    if (role && role.text !== 'program' && role.text !== 'outside')
      refuse('this is a role of a state', role);
    this.define(name, { kind: 'memory', memory: this.memories.length });
    this.memories.push({
      name: name.text,
      size: typeof size === 'number' ? size : undefined,
      role: role?.text as MachineMemory['role'],
      initial,
    });
  }

  private view(
    { name, parameter, count, memory, index }: Entry<'view'>,
    resolver: EffectResolver,
  ): void {
    const viewed = this.definitions.get(memory.text);
    if (viewed?.kind !== 'memory') refuse(`no memory is named '${memory.text}'`, memory);
    if (this.registers.size > 0) refuse('a machine has one view, its registers');
    if (count > MOST_REGISTERS) refuse('too many registers');
    for (let register = 0; register < count; register++) {
      const address = resolver.value(index, new Map([[parameter.text, number(register)]]));
      this.registers.set(`${name.text}${register}`, {
        kind: 'cell',
        memory: viewed.memory,
        index: address,
        register,
      });
    }
    this.define(name, { kind: 'view', cells: [...this.registers.values()] });
  }

  private defineKind(name: Word, kind: OperandKind): void {
    if (this.operandKinds.has(name.text)) refuse(`'${name.text}' is defined twice`, name);
    this.operandKinds.set(name.text, kind);
  }

  private reach({ name, target: written, isBanked }: Entry<'operand'>): void {
    const target = substitute(written, ({ kind, name: word }): Reach['target'] => {
      const own = (['field', 'last', 'next'] as const).find((known) => known === word.text);
      const value = this.constants.get(word.text);
      if (kind === 'name' && own) return leaf(own);
      if (kind === 'name' && value !== undefined) return number(value);
      return refuse("a target is made of 'field', 'last', 'next' and constants", word);
    });
    const isShort = leaves(target).some((part) => part !== 'field');
    if (isShort && isBanked) refuse("a banked target is made of 'field' alone", name);
    this.defineKind(name, { reach: { name: name.text, target, isShort, isBanked } });
  }

  /** A trial load and store show a fault at the definition. */
  private space(entry: Entry<'space'>, resolver: EffectResolver): void {
    const { name, cases } = entry;
    cases.forEach(({ low, high }, index) => {
      const meets = cases.slice(0, index).some((other) => other.low <= high && low <= other.high);
      if (low > high || meets)
        refuse(`the addresses from ${low} are empty, or overlap others`, name);
    });
    const element = leaf({ kind: 'element', name, index: number(0) });
    const trial = new EffectResolver(new Map([...this.definitions, [name.text, entry]]));
    for (const { value } of cases) resolver.value(value, new Map([['address', number(0)]]));
    trial.effect({ kind: 'assign', target: element, value: number(0), at: name.at });
    this.define(name, entry);
    this.defineKind(name, {
      space: { name: name.text, ranges: cases.map(({ low, high }) => ({ low, high })) },
    });
  }

  private register(name: Word): CellLeaf {
    return this.registers.get(name.text) ?? refuse(`no register is named '${name.text}'`, name);
  }

  /** A trial expansion shows a fault at the definition, rather than at each use. */
  private macro(entry: Entry<'value' | 'action'>, resolver: EffectResolver): void {
    const scope = new Map(entry.parameters.map(({ text }) => [text, number(0)]));
    if (entry.kind === 'value') resolver.value(entry.body, scope);
    else resolver.effect(entry.body, scope);
    this.define(entry.name, entry);
  }

  private goal({ name, holder, means }: Entry<'goal'>, resolver: EffectResolver): void {
    const state = this.states.findIndex((known) => known.name === holder.text && isLocation(known));
    this.goals.push({
      name: name.text,
      holder: state < 0 ? this.register(holder) : { kind: 'state', state },
      means: means && resolver.value(means),
    });
  }

  private addTick({ group, body }: Entry<'tick'>, resolver: EffectResolver): void {
    const effect = resolver.effect(body, new Map([['cycles', leaf({ kind: 'cycles' })]]));
    if (group) this.groupTicks.push({ group: group.text, effect });
    else if (this.tick.length > 0) refuse("a machine has one tick that is not 'in' a group");
    else this.tick = effect;
  }

  private meaning({ name, symbol, value, body }: Entry<'meaning'>, resolver: EffectResolver): void {
    if (!isOperation(name.text)) refuse(`the IR has no operation '${name.text}'`, name);
    if (this.meanings.some((known) => known.op === name.text && known.symbol === symbol?.text))
      refuse('this meaning is given twice', name);
    const scope = new Map([['x', leaf({ kind: 'operand', operand: 0 })]]);
    this.meanings.push({
      op: name.text,
      symbol: symbol?.text,
      value: value && resolver.value(value, scope),
      effect: body ? resolver.effect(body, scope) : [],
    });
  }

  /** What the engines cannot do without. */
  lacks(): string[] {
    const { states, memories, constants } = this;
    const romBytes = memories.find(({ role }) => role === 'program')?.size ?? 0;
    const [pageBytes = 0, bankBytes = 0, globalTables = -1] = [
      'pageBytes',
      'bankBytes',
      'globalTables',
    ].map((name) => constants.get(name));
    const needs: [boolean, string][] = [
      ...['counter', 'accumulator', 'carry'].map((role): [boolean, string] => [
        states.filter((state) => state.role === role).length === 1,
        `one state with the role '${role}'`,
      ]),
      [
        memories.filter(({ role }) => role === 'program').length === 1,
        "one memory with the role 'program'",
      ],
      [
        memories.filter(({ size }) => size === undefined).length === 1,
        "one memory of the size 'ram'",
      ],
      [
        isMemorySize(bankBytes) && bankBytes >= SMALLEST_BANK && bankBytes <= romBytes,
        `the constant 'bankBytes', a power of two from ${SMALLEST_BANK} to the size of program memory`,
      ],
      [
        globalTables % (pageBytes || 1) === 0 && globalTables >= 0 && globalTables < romBytes,
        "the constant 'globalTables', the address of a page of program memory",
      ],
      [
        isMemorySize(pageBytes) && pageBytes >= SMALLEST_PAGE && pageBytes <= BYTE_VALUES,
        `the constant 'pageBytes', ${SMALLEST_PAGE} or ${BYTE_VALUES}, since an offset in a page is a byte`,
      ],
    ];
    return needs.flatMap(([isMet, need]) => (isMet ? [] : [need]));
  }

  /** Only once it lacks nothing. */
  machine(): Machine {
    const {
      states,
      memories,
      pins,
      scratch,
      tick,
      groupTicks,
      meanings,
      interrupts,
      reports,
      goals,
    } = this;
    const constant = (name: string) => present(this.constants.get(name), name);
    return {
      states,
      memories,
      pins,
      scratch,
      tick,
      groupTicks,
      meanings,
      interrupts,
      reports,
      goals,
      registers: [...this.registers].map(([name, cell]) => ({ name, cell })),
      pageBytes: constant('pageBytes'),
      bankBytes: constant('bankBytes'),
      globalTables: constant('globalTables'),
    };
  }
}

/** The machine, with the names that the instruction table can use. */
export interface MachineScope {
  readonly machine: Machine;
  readonly definitions: Definitions;
  readonly operandKinds: ReadonlyMap<string, OperandKind>;
}

/** Absent if the machine lacks something. */
export function readMachine(
  entries: readonly Parsed<MachineEntry>[],
  start: Place,
  faults: Faults,
): MachineScope | undefined {
  const reader = new MachineReader();
  faults.each(entries, ({ entry }) => [reader.read(entry)]);
  const needs = reader.lacks();
  for (const need of needs) faults.add(entries[0]?.place ?? start, `the machine needs ${need}`);
  const { definitions, operandKinds } = reader;
  return needs.length > 0 ? undefined : { machine: reader.machine(), definitions, operandKinds };
}
