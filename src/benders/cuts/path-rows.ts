/**
 * Benders cuts from the oracle's tighter relaxation, which is several times slower. The search starts
 * again with it only if branching has left a gap, and a trial at the root gains much, and more than
 * branching did.
 */
import type { Search } from '../search.js';
import type { Point, Region } from '../search-state.js';
import type { CutFamily, CutGenerator } from '../strategies.js';

/** After so many nodes, the trial must have gained this many times what they did. */
const REVIEWS = [
  { nodes: 60, lead: 1.5 },
  { nodes: 240, lead: 1.1 },
  { nodes: 1000, lead: 0.8 },
];
/** The least gap and the least gain, as shares of the objective. */
const RESTART_GAP = 0.002;
const RESTART_GAIN = 0.015;

export const pathRows: CutFamily = {
  acceleration: 'path-rows',
  generator: (search) => new PathRows(search),
};

class PathRows implements CutGenerator {
  /** The root and its relaxation's best point, until the question of a restart is settled. */
  private root: { region: Region; best: Point; nodes: number } | undefined;
  private reviews = 0;
  /** That point's value in the tighter relaxation. */
  private lifted: number | undefined;

  constructor(private readonly search: Search) {}

  noteRoot(root: Region, best: Point): void {
    const { task, separator, journal } = this.search;
    if (!task.problem.canTighten || separator.tighten) return;
    this.root = { region: { ...root }, best, nodes: journal.statistics.nodes };
  }

  restart(bound: number): Region | undefined {
    const { search, root } = this;
    const review = REVIEWS.at(this.reviews);
    if (!root || !review || search.journal.statistics.nodes < root.nodes + review.nodes)
      return undefined;
    this.reviews++;
    const { magnitude } = search.master.program;
    if (!(search.cutoff - bound >= RESTART_GAP * magnitude)) return undefined;
    const { x, value } = root.best;
    const lifted = (this.lifted ??= this.trial(x, bound));
    if (!(lifted - value > Math.max(review.lead * (bound - value), RESTART_GAIN * magnitude)))
      return undefined;
    this.root = undefined;
    search.separator.tighten = true;
    return root.region;
  }

  private trial(x: Float64Array, floor: number): number {
    const { search } = this;
    let value = -Infinity;
    search.separator.tighten = true;
    search.survives(() => (value = search.separate(x, floor)));
    search.separator.tighten = false;
    return value;
  }
}
