// A whole program: its plan, its variables and their first values, its handlers and its options.
import { BYTE_VALUES } from '../../../semantics/base/chip.js';
import { range } from '../../../semantics/base/support.js';
import { EXPANDER_PORT } from '../../../semantics/interpreter/devices.js';
import type * as ast from '../../../semantics/syntax/ast.js';
import * as tree from '../../../semantics/syntax/builders.js';
import { literal, romPart, truth } from './constants.js';
import type { Dice } from './dice.js';
import { draftOf } from './drafts.js';
import {
  EXTENDED_ROM,
  handlerWords,
  hasSecondBank,
  selection,
  timerStart,
  type Device,
  type Features,
} from './features.js';
import { fragmentMaker, type FragmentSource } from './fragments.js';
import { constantPart, defineHandler, labelPart } from './procedures.js';
import { newRoutine, type Plan, type Routine, type Scope } from './scope.js';
import { statements } from './statements.js';
import { declare, Memories, sizeOf, type Variable } from './variables.js';

const LOWEST_ORIGIN = 16;
const SPARE_PAGES = 4;
const SPARE_FOR_EXTENSIONS = 16;
/** On the safe side of what a statement takes, with its share of tables and first values. */
const BYTES_PER_STATEMENT = 17;
const BYTES_AT_LEAST = 130;

function lengthFor(dice: Dice, romBytes: number): number {
  const most = Math.floor((romBytes - BYTES_AT_LEAST) / BYTES_PER_STATEMENT);
  const wanted = dice.choose([
    [84, () => dice.between(3, 16)],
    [14, () => dice.between(15, 40)],
    [2, () => dice.between(most >> 1, most)],
  ]);
  return Math.min(wanted, most);
}

/** An access to the expander leaves a port's latch undefined, so a program reads only one. */
function devicesFor(dice: Dice, { devices }: Features): Device[] {
  const hasExpander = dice.chance(0.3);
  const hasStatus = dice.chance(0.15);
  return devices
    .filter(({ name, role }) => {
      if (role === 'expanderPort') return hasExpander;
      if (role === 'status') return hasStatus;
      return name === 'CARRY' || name === 'PORT1' || dice.chance(0.6);
    })
    .map((device) =>
      hasExpander && device.symbol === EXPANDER_PORT ? { ...device, reads: false } : device,
    );
}

function variablesFor(dice: Dice, memories: Memories) {
  const areas = ['registers', 'RAM', 'XRAM'] as const;
  const likings = areas.map((area) => ({ area, weight: dice.one([1, 3, 9]) }));
  const somewhere = (shape: Pick<Variable, 'name' | 'type' | 'bounds'>, isWhole: boolean) =>
    dice.choose<Variable[]>([
      ...likings.map(({ area, weight }) => {
        const place = () => {
          const fits = area !== 'registers' || !shape.bounds;
          const variable = fits ? memories.fresh(area, shape, isWhole) : undefined;
          return variable && [variable];
        };
        return [weight, place] as const;
      }),
      [0.001, () => []],
    ]);
  const data = (isArray: boolean) => {
    const type = dice.chance(0.7) ? 'INTEGER' : dice.one(['BOOLEAN', 'BOOLEAN', 'CHAR'] as const);
    const bounds = isArray ? memories.boundsFor(dice.one([1, 2, 2, 3, 4, 4, 8, 16])) : undefined;
    return somewhere({ name: memories.nameOf(type, bounds), type, bounds }, type !== 'BOOLEAN');
  };
  const counter = () => somewhere({ name: memories.nameFor('I'), type: 'INTEGER' }, false);
  const counters = dice.several(1, 2, counter).flat();
  const owners = [dice.several(2, 6, () => data(false)), dice.several(0, 2, () => data(true))].flat(
    2,
  );
  const overlays = dice.several(0, 4, () => memories.overlay() ?? []).flat();
  return { counters, owners, overlays };
}

/** Some values come from a port, so that an optimiser cannot know them. */
function firstValues({ dice, devices, counters }: Plan, variable: Variable): ast.Statement[] {
  const { name, type, bounds } = variable;
  const port = dice.maybeOne(devices.filter(({ role, reads }) => role === 'port' && reads));
  const value = (isRead = dice.chance(0.6)) => {
    if (!port || !isRead) return literal(dice, type);
    const byte = tree.name(port.name);
    if (type === 'BOOLEAN') return tree.dyadic(byte, 'BIT', tree.number(dice.between(0, 7)));
    return type === 'CHAR' ? tree.monadic('CHR', byte) : byte;
  };
  if (!bounds) return [tree.assign(tree.name(name), value())];
  const counter = counters.find(({ memory }) => memory === 'RAM');
  if (!counter || sizeOf(variable) <= 2) {
    const indexes = range(bounds.low, sizeOf(variable));
    return indexes.map((index) => tree.assign(tree.element(name, tree.number(index)), value()));
  }
  const control = tree.name(counter.name);
  const [initial, final] = [tree.number(bounds.low), tree.number(bounds.high)];
  const body = tree.assign(tree.element(name, control), value(true));
  return [tree.make('for', { control, initial, direction: 'TO', final, body })];
}

function opening(plan: Plan, owners: readonly Variable[]): ast.Statement[] {
  const { dice, devices, interrupts, usesBanks } = plan;
  const set = (variables: readonly Variable[]) =>
    variables.flatMap((one) => firstValues(plan, one));
  const first = (isWanted: (device: Device) => boolean, value: ast.Expression) =>
    devices
      .filter((device) => device.writes && isWanted(device))
      .slice(0, 1)
      .map(({ name }) => tree.assign(tree.name(name), value));
  const cleared = ['CARRY', ...(plan.memories.geometry.statusWord?.flags ?? [])];
  const isUnsetFlag = ({ role, symbol }: Device) => role === 'flag' && !cleared.includes(symbol);
  const secondBank = () => [
    selection(plan.features, 1),
    ...set(owners.filter((one) => one.isRegister)),
  ];
  return [
    ...set(owners),
    ...(usesBanks ? secondBank() : []),
    ...first(isUnsetFlag, truth(dice.chance(0.5))),
    ...first(({ role }) => role === 'timer', literal(dice, 'INTEGER')),
    ...timerStart(plan.features, interrupts),
    ...(interrupts.length > 0 ? [tree.command('ENABLE', ...interrupts)] : []),
  ];
}

/** Mostly none, and otherwise one or all. */
function interruptsFor(dice: Dice, features: Features): string[] {
  const all = handlerWords(features)
    .reverse()
    .flatMap((names) => (names.length > 1 ? dice.one(names) : names));
  return dice.chance(0.2) ? dice.one([...all.map((word) => [word]), all]) : [];
}

/** Any origin that leaves room, with those just short of a page's end as favourites. */
export function someOrigin(dice: Dice, room: number, { chip, rom }: Features): number | undefined {
  const { pageBytes } = chip.geometry;
  const lowest = Math.max(LOWEST_ORIGIN, rom.start);
  if (room < lowest) return undefined;
  const anywhere = dice.between(lowest, room);
  const nearEdge = (anywhere | (pageBytes - 1)) - dice.between(0, pageBytes / 2 - 8);
  return nearEdge >= lowest && nearEdge <= room && dice.chance(0.5) ? nearEdge : anywhere;
}

/** How much of the chip a program takes. Options R and D give it more than the chip has. */
function dimensionsFor(dice: Dice, { chip, rom, present }: Features) {
  const growsRom = rom.end < EXTENDED_ROM && present.has('option R+') && dice.chance(0.5);
  const growsRam = chip.ramBytes < BYTE_VALUES && present.has('option D4') && dice.chance(0.05);
  const romBytes = growsRom ? EXTENDED_ROM : rom.end;
  const length = lengthFor(dice, romBytes);
  const frames = chip.geometry.frames.length;
  return {
    romBytes,
    ramBytes: growsRam ? BYTE_VALUES : chip.ramBytes,
    length,
    pages: romBytes >= EXTENDED_ROM && length < 30 && dice.chance(0.3) ? SPARE_PAGES : 0,
    frames: frames > 2 && dice.chance(0.05) ? frames - 2 : frames,
    options: [...(growsRom ? ['R+'] : []), ...(growsRam ? ['D4'] : [])],
  };
}

function optionsFor(plan: Plan, dimensions: ReturnType<typeof dimensionsFor>): string | undefined {
  const { dice, statementsLeft } = plan;
  const { romBytes, length, pages, options } = dimensions;
  const room = romBytes - BYTES_AT_LEAST - (length - statementsLeft) * BYTES_PER_STATEMENT;
  const origin =
    pages === 0 && dice.chance(0.5) ? someOrigin(dice, room, plan.features) : undefined;
  const chosen = [
    ...options,
    dice.chance(0.15) && `M${dice.between(1_000_000, 11_000_000)}`,
    length < 10 && dice.chance(0.1) && 'B-',
    origin !== undefined && `O${origin}`,
  ];
  return chosen.filter(Boolean).join(',') || undefined;
}

function mainBody(plan: Plan, routine: Routine, owners: readonly Variable[], frames: number) {
  const { dice, interrupts } = plan;
  const body = opening(plan, owners);
  const keepsCarries = body.every(({ kind }) => kind !== 'for');
  const scope: Scope = {
    plan,
    dice,
    routine,
    flow: { carry: keepsCarries, auxiliary: keepsCarries, accumulator: false },
    variables: routine.variables,
    pinned: new Set(),
    ranges: [],
    exits: [],
    runs: 1,
    passes: 1,
    nesting: 0,
    // A local ROM table may take a frame, and a handler may call as deep as the code below it.
    framesLeft: interrupts.length > 0 ? (frames - 1) >> 1 : frames - 1,
    isInHandler: false,
  };
  for (const word of interrupts) defineHandler(scope, word);
  do body.push(...statements(scope, 1));
  while (plan.statementsLeft > 0);
  return interrupts.length > 0 ? [...body, tree.command('DISABLE', ...interrupts)] : body;
}

/** A program that is very likely to be defined and to end. The interpreter has the last word. */
export function generateProgram(
  dice: Dice,
  features: Features,
  fragments?: FragmentSource,
): ast.Program {
  const { present } = features;
  const dimensions = dimensionsFor(dice, features);
  const usesBanks = hasSecondBank(features) && dice.chance(0.15);
  const interrupts = interruptsFor(dice, features);
  const memories = new Memories(dice, features.chip.geometry, {
    ...dimensions,
    usesBanks,
    usesXram: present.has('XRAM') && dice.chance(0.4),
    spareBytes: fragments ? SPARE_FOR_EXTENSIONS : 0,
  });
  const { counters, owners, overlays } = variablesFor(dice, memories);
  const hasTables = present.has('global ROM') && dice.chance(0.3);
  const lowestOffset = features.rom.start - features.chip.geometry.globalTables;
  const rom = hasTables ? romPart(dice, memories, true, lowestOffset) : undefined;
  const shared = owners.filter(() => interrupts.length > 0 && dice.chance(0.5));
  const plan: Plan = {
    dice,
    features,
    memories,
    devices: devicesFor(dice, features),
    usesBanks,
    interrupts,
    shared: new Set(shared.flatMap(({ cells }) => cells)),
    counters,
    taste: new Map(fragments ? [['fragment', 1]] : []),
    isDaring: dice.chance(0.06),
    usesLabelAddresses: dice.chance(0.15),
    statements,
    fragment: fragments && fragmentMaker(fragments),
    extras: [],
    motifs: [],
    pagesLeft: dimensions.pages,
    labelCount: 0,
    statementsLeft: dimensions.length,
  };

  const constants = constantPart(plan);
  const variables = [...owners, ...overlays, ...(rom?.variables ?? [])];
  const routine = newRoutine({ variables, constants });
  const body = mainBody(plan, routine, owners, dimensions.frames);
  const parts = {
    labels: labelPart(routine),
    constants: constants.map(({ node }) => node),
    variables: [...[...variables, ...counters].map(declare), ...plan.extras],
    values: rom?.values,
    procedures: routine.procedures,
  };
  return draftOf(tree.block(parts, body), optionsFor(plan, dimensions));
}
