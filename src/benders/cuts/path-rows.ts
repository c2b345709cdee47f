/**
 * Benders cuts from the oracle's tighter relaxation, which is several times slower. The search starts
 * again with it only if branching has left a gap, and a trial at the root gains much, and more than
 * branching did.
 */
import type { Point, Region, Search } from '../search.js';
import type { CutFamily, CutGenerator } from '../strategies.js';

/** A restart is weighed after this many nodes. The gap and the gain are shares of the objective. */
const RESTART_AFTER = +(process.env.RA ?? 60);
const RESTART_GAP = 0.002;
const RESTART_GAIN = +(process.env.RG ?? 0.015);

export const pathRows: CutFamily = {
  acceleration: 'path-rows',
  generator: (search) => new PathRows(search),
};

class PathRows implements CutGenerator {
  /** The root and its relaxation's best point, until the question of a restart is settled. */
  private root: { region: Region; best: Point; nodes: number } | undefined;

  constructor(private readonly search: Search) {}

  noteRoot(root: Region, best: Point): void {
    const { task, separator, journal } = this.search;
    if (!task.problem.canTighten || separator.tighten) return;
    this.root = { region: { ...root }, best, nodes: journal.statistics.nodes };
  }

  restart(bound: number): Region | undefined {
    const { search, root } = this;
    if (!root || search.journal.statistics.nodes < root.nodes + RESTART_AFTER) return undefined;
    this.root = undefined;
    const { magnitude } = search.master.program;
    if (!(search.cutoff - bound >= RESTART_GAP * magnitude)) return undefined;
    let lifted = -Infinity;
    search.separator.tighten = true;
    search.survives(() => (lifted = search.separate(root.best.x, bound)));
    if (process.env.SHOW) console.log("lift", (lifted - root.best.value) / magnitude, (bound - root.best.value) / magnitude, (search.cutoff - root.best.value) / magnitude);
    search.separator.tighten = lifted > Math.max(bound, root.best.value + RESTART_GAIN * magnitude);
    return search.separator.tighten ? root.region : undefined;
  }
}
