/**
 * Implied bounds y ≤ ceiling × Σ x, for a set of integers that switches y off. They hold at every
 * design: y is at most zero if Σ x is zero, and else Σ x ≥ 1. Between designs they tighten a scenario.
 */
import type { FirstStage } from '../../problem/problem.js';
import type { Cells, Recourse } from '../model.js';
import type { Structure } from '../structure.js';
import { findCeilings } from './ceilings.js';
import { Conditions } from './conditions.js';
import { findFlowBlocks, type FlowBlock } from './flow-blocks.js';
import { findSwitches, type Switches } from './switches.js';

/** What the signs and zeros of a scenario imply. Most scenarios share the mean's. */
export interface Pattern {
  switches: Switches;
  /** Each switch of each column, as two parallel lists. */
  tiedColumns: Int32Array;
  tiedSets: Int32Array;
  blocks: FlowBlock[];
  conditions: Conditions;
}

export interface Implications {
  pattern: Pattern;
  ceilings: Float64Array;
}

/** A thread keeps its scenarios' ceilings up to this many, and finds the others anew each time. */
const MOST_KEPT = 2 ** 23;
/** A pattern of its own takes as much memory as this many ceilings per column. */
const PATTERN_SIZE = 20;

function findPattern(
  recourse: Recourse,
  structure: Structure,
  firstStage: FirstStage,
  cells: Cells,
): Pattern {
  const conditions = new Conditions(recourse);
  const switches = findSwitches(recourse, firstStage, cells, conditions);
  const switched = [...switches.of.keys()].filter((column) => switches.of[column].length > 0);
  return {
    switches,
    tiedColumns: Int32Array.from(
      switched.flatMap((column) => switches.of[column].map(() => column)),
    ),
    tiedSets: Int32Array.from(switches.of.flat()),
    blocks: findFlowBlocks(recourse, structure, cells, switched, conditions),
    conditions,
  };
}

export class ImplicationFinder {
  private readonly typical: Pattern | undefined;
  private readonly known = new WeakMap<Float64Array, Implications>();
  private kept = 0;
  private last: { parameters: Float64Array; found: Implications } | undefined;

  /** @param cells The mean scenario's now, and later those of the scenario that is asked about. */
  constructor(
    private readonly recourse: Recourse,
    private readonly structure: Structure,
    private readonly firstStage: FirstStage,
    private readonly cells: Cells,
  ) {
    const pattern = firstStage.integer.includes(true) ? this.pattern() : undefined;
    this.typical = pattern?.tiedColumns.length ? pattern : undefined;
  }

  /**
   * Undefined if the model has no switches.
   * @param returns Whether the scenario will be asked about again after others.
   */
  of(parameters: Float64Array, returns = false): Implications | undefined {
    const { typical, cells, last } = this;
    if (!typical) return undefined;
    const known = last?.parameters === parameters ? last.found : this.known.get(parameters);
    if (known) return known;
    const pattern = typical.conditions.holdIn(cells) ? typical : this.pattern();
    const found = { pattern, ceilings: findCeilings(this.recourse, this.firstStage, cells) };
    this.last = { parameters, found };
    if (returns && this.kept < MOST_KEPT) {
      this.kept += (pattern === typical ? 1 : PATTERN_SIZE) * found.ceilings.length;
      this.known.set(parameters, found);
    }
    return found;
  }

  private pattern(): Pattern {
    return findPattern(this.recourse, this.structure, this.firstStage, this.cells);
  }
}
