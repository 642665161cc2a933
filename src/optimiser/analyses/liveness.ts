// Which locations hold a value that may yet matter. An instruction whose results are all dead keeps
// nothing alive.
import type { Instruction } from '../../backend/code.js';
import type { Locations, Mask } from '../../machine/machine.js';
import { instructionsIn, isExternal, type Item } from '../items.js';
import type { Facts } from './facts.js';
import type { Graph } from './graph.js';
import { allRegisters, followed } from './sharing.js';

export interface Liveness {
  readonly before: Int32Array;
  readonly after: Int32Array;
}

/** Whether an instruction does more than set the locations whose liveness is followed. */
export function isSeen({ form }: Instruction, facts: Facts, locations: Locations): boolean {
  const { memory, outside, mode, stack } = locations;
  const volatile = facts.volatile | outside | (facts.volatileCells.size > 0 ? memory : 0);
  return (form.writes & (memory | mode | stack | volatile)) !== 0 || (form.reads & volatile) !== 0;
}

const ALWAYS = -1;

interface Transfer {
  readonly reads: Mask;
  readonly kills: Mask;
  /** It reads only if one of these is live. */
  readonly results: Mask;
  /** Live on both sides, whatever it does. */
  readonly watched: Mask;
}

function transferOf(
  index: number,
  graph: Graph,
  facts: Facts,
  locations: Locations,
  everything: Mask,
): Transfer {
  const item: Item = graph.item(index);

  let watched = facts.volatile;
  for (const { site } of instructionsIn(item)) watched |= facts.watchedAt(site);
  const reading = (reads: Mask, kills = 0) => ({
    reads: reads & everything,
    kills,
    watched,
    results: ALWAYS,
  });
  if (item.kind === 'inline' || isExternal(item)) return reading(everything);
  if (item.kind !== 'instruction') {
    let [reads, kills, isStraight] = [0, 0, true];
    for (const part of item.kind === 'timed' ? item.body : []) {
      for (const { form } of instructionsIn(part)) {
        reads |= form.reads & ~kills;
        isStraight &&= form.flow === 'next';
        if (isStraight) kills |= form.kills;
      }
    }
    return reading(reads, kills);
  }

  const { flow, reads, writes, kills } = item.form;
  if (flow === 'call' || flow === 'return') {
    // What a call pushes matters only to a return that pops it into the flags.
    return facts.isUnruly ? reading(everything) : reading(0, kills);
  }
  // A jump to itself is the end of the program, where every variable can be seen.
  if (flow === 'jump' && graph.landing(item.target) === index) {
    return reading(allRegisters(locations) & ~locations.scratch);
  }
  // The registers of the bank that is left keep their values for later.
  if (writes & locations.mode) return reading(reads | allRegisters(locations), kills);
  if (flow !== 'next' || isSeen(item, facts, locations)) return reading(reads, kills);
  return { reads: reads & everything, kills, watched, results: writes };
}

export function liveness(graph: Graph, facts: Facts, locations: Locations): Liveness {
  const { length } = graph.items;
  const [before, after] = [new Int32Array(length), new Int32Array(length)];
  const everything = followed(locations);
  const transfers = graph.items.map((_, index) =>
    transferOf(index, graph, facts, locations, everything),
  );
  const sources = graph.items.map((_, index) => {
    const callee = graph.callee(index);
    return callee === undefined ? graph.next(index) : [callee];
  });
  for (const [node, procedures] of graph.ended()) {
    sources[node] = procedures.flatMap(({ callers }) => callers.map((call) => call + 1));
    if (procedures.some(({ isRoot }) => isRoot)) after[node] = everything;
  }

  for (let isSettled = false; !isSettled;) {
    isSettled = true;
    for (let index = length - 1; index >= 0; index--) {
      const { reads, kills, results, watched } = transfers[index] as Transfer;
      let live = (after[index] as Mask) | watched;
      for (const source of sources[index] as number[]) live |= before[source] ?? 0;
      after[index] = live;
      if (results === ALWAYS || results & live) live = (live & ~kills) | reads | watched;
      isSettled &&= before[index] === live;
      before[index] = live;
    }
  }
  return { before, after };
}
