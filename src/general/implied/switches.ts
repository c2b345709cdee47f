/**
 * Finds the integer variables that switch a recourse variable off: if they are all zero, it is at
 * most zero. A capacity row does so for its own variables, and a balance row hands that on: what
 * enters a plant is switched with the plant's load, and so is what leaves it.
 */
import type { FirstStage } from '../../problem/problem.js';
import type { Cells, Recourse } from '../model.js';
import type { Conditions } from './conditions.js';

export interface Switches {
  /** Sets of first-stage variables, each integer and never negative. */
  sets: number[][];
  /** By recourse column: the sets that each switch it off alone. */
  of: number[][];
}

/** How many rows deep a switch is followed, if they stand in the worst order. */
const MOST_SWEEPS = 12;
/** A bound by the sum of many variables seldom binds, least of all beside another bound. */
const LARGEST_HANDED_ON = 16;
const LARGEST_FURTHER = 4;
const MOST_PER_COLUMN = 3;

export function findSwitches(
  recourse: Recourse,
  firstStage: FirstStage,
  cells: Cells,
  conditions: Conditions,
): Switches {
  const { starts, splits, indices } = recourse;
  const { entries, rhs, below, above, lower } = cells;
  const switches: Switches = { sets: [], of: Array.from(lower, () => []) };
  const numbers = new Map<string, number>();

  /** In sign × row ≤ 0: the set without which no term can be negative, if there is one yet. */
  const feedersOf = (row: number, sign: number): number[] | undefined => {
    const set = new Set<number>();
    let isHandedOn = false;
    for (let e = starts[row]; e < splits[row]; e++) {
      const column = indices[e];
      if (sign * entries[e] > 0 && lower[column] < 0) return undefined;
      if (sign * entries[e] >= 0) continue;
      if (switches.of[column].length === 0) return undefined;
      for (const j of switches.sets[switches.of[column][0]]) set.add(j);
      isHandedOn = true;
    }
    for (let e = splits[row]; e < starts[row + 1]; e++) {
      const j = indices[e];
      if (firstStage.lower[j] < 0) return undefined;
      if (sign * entries[e] > 0) continue;
      if (!firstStage.integer[j]) return undefined;
      set.add(j);
    }
    return isHandedOn && set.size > LARGEST_HANDED_ON ? [] : [...set].sort((a, b) => a - b);
  };

  const add = (column: number, set: number[], key: string): boolean => {
    const own = switches.of[column];
    if (own.length === MOST_PER_COLUMN || (own.length > 0 && set.length > LARGEST_FURTHER))
      return false;
    if (own.some((known) => switches.sets[known].every((j) => set.includes(j)))) return false;
    if (!numbers.has(key)) numbers.set(key, switches.sets.push(set) - 1);
    own.push(numbers.get(key)!);
    return true;
  };

  const assume = (row: number, sign: number): void => {
    conditions.sameValue(rhs, row);
    conditions.sameValue(sign > 0 ? above : below, row);
    for (let e = starts[row]; e < splits[row]; e++) {
      if (sign * entries[e] > 0) conditions.signed(entries, e, sign, Number.MIN_VALUE);
      else if (sign * entries[e] === 0) conditions.sameValue(entries, e);
      else conditions.signed(entries, e, -sign);
      if (sign * entries[e] > 0) conditions.signed(lower, indices[e], 1);
    }
    for (let e = splits[row]; e < starts[row + 1]; e++) {
      if (sign * entries[e] > 0) conditions.signed(entries, e, sign);
    }
  };

  const isSettled = ({ row, sign }: { row: number; sign: number }): boolean => {
    const set = feedersOf(row, sign);
    if (!set) return false;
    const key = set.join();
    let isUsed = false;
    for (let e = starts[row]; e < splits[row] && set.length > 0; e++) {
      if (sign * entries[e] > 0 && add(indices[e], set, key)) isUsed = true;
    }
    if (isUsed) assume(row, sign);
    return true;
  };

  let open: { row: number; sign: number }[] = [];
  // Rows with first-stage variables go first, so that a column's first switch is its most direct.
  for (const isLinked of [true, false]) {
    rhs.forEach((side, row) => {
      if (splits[row] < starts[row + 1] !== isLinked) return;
      if (side + above[row] === 0) open.push({ row, sign: 1 });
      if (side + below[row] === 0) open.push({ row, sign: -1 });
    });
  }
  for (let sweep = 0, before = Infinity; sweep < MOST_SWEEPS && open.length < before; sweep++) {
    before = open.length;
    open = open.filter((half) => !isSettled(half));
  }
  return switches;
}
