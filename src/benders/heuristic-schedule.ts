/** Runs the heuristics of one tree, within a fixed share of the solve's work. */
import { HEURISTICS } from './heuristics/list.js';
import type { Region, Search } from './search.js';
import { enabled, type Heuristic } from './strategies.js';

/** The share of all work that heuristics may take. */
const EFFORT = 0.15;
/** Each round that finds nothing better shrinks that share by this factor. */
const PATIENCE = 0.95;
/** Most small problems end within this many passes, and are better left to the tree. */
const FIRST_AFTER = 30;
/** Improving one design may take this many passes, or as many as the solve has had so far. */
const LEAST_PASSES = 40;

export class HeuristicSchedule {
  private readonly heuristics: Heuristic[];
  private spent = 0;
  private effort = EFFORT;
  /** The work done for earlier criteria. */
  private readonly start: number;

  constructor(private readonly search: Search) {
    this.heuristics = enabled(HEURISTICS, search.task.settings);
    this.start = search.separator.work;
  }

  /** Follows a round of the root's LP relaxation, whose master had the solution x. */
  duringRoot(x: Float64Array, round: number): void {
    const { search } = this;
    for (const heuristic of this.heuristics) {
      search.survives(() => {
        const design = heuristic.proposeEarly?.(search, x, round);
        if (design) search.tryDesign(design);
      });
    }
  }

  /** Makes designs from a node's point and improves them, if it is time to. */
  atNode(node: Region, x: Float64Array): void {
    const { search } = this;
    const { separator, value } = search;
    const before = separator.work;
    if (search.journal.statistics.evaluations < FIRST_AFTER) return;
    if (this.spent > this.effort * (before - this.start)) return;
    for (const heuristic of this.heuristics) {
      search.survives(() => {
        const design = heuristic.propose?.(search, node, x);
        if (design && search.isNewDesign(design)) this.evaluateAndImprove(design);
      });
    }
    // The proposals' master solves take about as long as a pass.
    this.spent += separator.work - before + before / separator.passes;
    this.effort = search.value < value ? EFFORT : this.effort * PATIENCE;
  }

  private evaluateAndImprove(design: Float64Array): void {
    const { search } = this;
    const { separator, journal } = search;
    const limit = separator.passes + Math.max(LEAST_PASSES, journal.statistics.evaluations);
    const affordable = (): boolean => separator.passes < limit;
    const x = search.firstStagePart(design);
    let best = { x, value: search.separate(x, -Infinity) };
    for (const heuristic of this.heuristics) {
      best = heuristic.improve?.(search, best, affordable) ?? best;
    }
  }
}
