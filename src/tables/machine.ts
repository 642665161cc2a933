// Reads the machine table. A name is defined before its first use.
import { PAGE_BYTES } from '../../semantics/attributes/storage.js';
import { isOperation } from '../../semantics/ir/operations.js';
import { leaf, number } from '../machine/arithmetic.js';
import type {
  CellLeaf,
  Effect,
  Goal,
  Interrupt,
  Machine,
  Meaning,
  Memory,
  Pin,
  Place,
  State,
  StateRole,
  Value,
} from '../machine/machine.js';
import { EffectResolver, fixed, term, type Definition, type Definitions } from './effects.js';
import { refuse, type Faults } from './faults.js';
import type { Parsed } from './files.js';
import { assignLocations, isLocation, MOST_LOCATIONS } from './locations.js';
import type { MachineEntry, Word } from './written.js';

type Entry<Kind> = Extract<MachineEntry, { kind: Kind }>;

const LARGEST_MEMORY = 65536;
const SMALLEST_BANK = 2 * PAGE_BYTES;

export function isMemorySize(size: number): boolean {
  return size > 0 && size <= LARGEST_MEMORY && (size & (size - 1)) === 0;
}

class MachineReader {
  readonly definitions = new Map<string, Definition>([['ram', term(leaf({ kind: 'ramBytes' }))]]);
  private readonly states: State[] = [];
  private readonly memories: Memory[] = [];
  private readonly pins: Pin[] = [];
  private readonly registers = new Map<string, CellLeaf>();
  private readonly constants = new Map<string, number>();
  private readonly interrupts: Interrupt[] = [];
  private readonly reports: { name: string; value: Value }[] = [];
  private readonly goals: (Omit<Goal, 'location'> & { holderName: string })[] = [];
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
      case 'scratch':
        return (this.scratch = entry.names.map((name) => this.register(name).register ?? 0));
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
      role: role?.text as Memory['role'],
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
    if (count > MOST_LOCATIONS) refuse('too many registers');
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
      holderName: holder.text,
      holder: state < 0 ? leaf(this.register(holder)) : leaf({ kind: 'state', state }),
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
    const scope = new Map([['x', leaf({ kind: 'operand' })]]);
    this.meanings.push({
      op: name.text,
      symbol: symbol?.text,
      value: value && resolver.value(value, scope),
      effect: body ? resolver.effect(body, scope) : [],
    });
  }

  /** What the engines cannot do without. */
  lacks(): string[] {
    const { states, memories, constants, registers } = this;
    const romBytes = memories.find(({ role }) => role === 'program')?.size ?? 0;
    const [bankBytes = 0, globalTables = -1] = [
      constants.get('bankBytes'),
      constants.get('globalTables'),
    ];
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
        globalTables % PAGE_BYTES === 0 && globalTables < romBytes,
        "the constant 'globalTables', the address of a page of program memory",
      ],
      [
        states.filter(isLocation).length + registers.size <= MOST_LOCATIONS,
        `at most ${MOST_LOCATIONS} registers and states with a role`,
      ],
    ];
    return needs.flatMap(([isMet, need]) => (isMet ? [] : [need]));
  }

  machine(): Machine {
    const { states, memories, pins, scratch, tick, groupTicks, meanings, interrupts, reports } =
      this;
    const locations = assignLocations(states, [...this.registers.keys()], scratch);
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
      locations,
      registers: [...this.registers.values()],
      goals: this.goals.map(({ holderName, ...goal }) => ({
        ...goal,
        location: locations.named[holderName] ?? 0,
      })),
      bankBytes: this.constants.get('bankBytes') ?? 0,
      globalTables: this.constants.get('globalTables') ?? 0,
    };
  }
}

export function readMachine(
  entries: readonly Parsed<MachineEntry>[],
  start: Place,
  faults: Faults,
): { machine: Machine; definitions: Definitions } {
  const reader = new MachineReader();
  faults.each(entries, ({ entry }) => [reader.read(entry)]);
  for (const need of reader.lacks())
    faults.add(entries[0]?.place ?? start, `the machine needs ${need}`);
  return { machine: reader.machine(), definitions: reader.definitions };
}
