/** Mixes each group's Benders cuts at fractional nodes, for as long as that raises the bound. */
import { type Cut, hasDirection, NO_GROUP, riseAt } from '../cut-pool.js';
import type { TreeNode } from '../branching.js';
import type { Relaxation } from '../master.js';
import type { Search } from '../search.js';
import type { CutFamily, CutGenerator } from '../strategies.js';
import { Backoff } from './backoff.js';
import { Mixer } from './mixing.js';

/** A group gets a cut that raises its θ by this share. */
const LEAST_RISE = 1e-3;
/** A round must promise this share of the objective. */
const LEAST_GAIN = 1e-3;
const ROOT_ROUNDS = 150;
const NODE_ROUNDS = 2;
/**
 * Lower layers need the cuts that hold once the variables now in use have done their work. Passes at
 * these multiples of the root's solution find them.
 */
const STRETCHES = [3, 1, 2];
const MOST_PASSES = 12;
/** The work of reading one term, in the master's units. */
const TERM_WORK = 8;

export const mixedCuts: CutFamily = {
  acceleration: 'mixing',
  generator: (search) => new MixedCuts(search),
};

class MixedCuts implements CutGenerator {
  private readonly mixer: Mixer;
  private readonly backoff = new Backoff();
  /** Whether mixing has gained at the root. If not, no other node tries it. */
  private pays = false;
  /** The root's bound before each pass. */
  private readonly bounds: number[] = [];

  constructor(private readonly search: Search) {
    this.mixer = new Mixer(search.firstStage);
  }

  separate(node: TreeNode, relaxation: Relaxation, round: number): boolean {
    const { search } = this;
    const isRoot = node.depth === 0;
    if (round >= (isRoot ? ROOT_ROUNDS : this.pays ? NODE_ROUNDS : 0)) return false;
    const x = search.firstStagePart(relaxation.x);
    if (search.isDesign(x) || (!isRoot && round === 0 && !this.backoff.isDue())) return false;
    const least = LEAST_GAIN * search.master.program.magnitude;
    const gain = this.mixAt(x);
    if (!isRoot && round === 0) this.backoff.note(gain > least);
    if (gain > least) return (this.pays = true);
    return isRoot && this.pays && this.passFurther(x, node.bound, least);
  }

  /** Returns how much the new cuts add to θ at x. */
  private mixAt(x: Float64Array): number {
    const { separator, direction, master } = this.search;
    const { pool, groups } = separator;
    const sources = Array.from({ length: groups }, (): Cut[] => []);
    const thetas = new Float64Array(groups).fill(-Infinity);
    for (const cut of pool.cuts) {
      if (cut.group === NO_GROUP || !hasDirection(cut, direction)) continue;
      if (!cut.isRounded) sources[cut.group].push(cut);
      thetas[cut.group] = Math.max(thetas[cut.group], cut.constant + riseAt(cut, x));
    }
    let gain = 0;
    sources.forEach((cuts, group) => {
      const mixed = this.mixer.mix(cuts, x, thetas[group] + LEAST_RISE * Math.abs(thetas[group]));
      if (!mixed) return;
      for (const source of mixed.sources) source.lastTight = pool.clock;
      const terms = Math.max(
        Math.abs(mixed.cut.constant),
        ...mixed.sources.map((cut) => cut.terms),
      );
      const cut = pool.add(mixed.cut, group, direction, terms);
      cut.isRounded = true;
      gain += cut.constant + riseAt(cut, x) - thetas[group];
    });
    master.work += TERM_WORK * this.mixer.work;
    this.mixer.work = 0;
    return gain;
  }

  /** False once a whole turn of the stretches has gained too little. */
  private passFurther(x: Float64Array, bound: number, least: number): boolean {
    const { search, bounds } = this;
    const turnAgo = bounds.at(-STRETCHES.length) ?? -Infinity;
    if (bounds.length === MOST_PASSES || bound - turnAgo < least) return false;
    const { lower, upper, integer } = search.firstStage;
    // A custom oracle may count on the first stage's rows, which a stretched point breaks.
    const stretch = search.task.problem.recourseProgram
      ? STRETCHES[bounds.length % STRETCHES.length]
      : 1;
    const point = x.map((value, j) =>
      integer[j] && lower[j] > -Infinity
        ? Math.min(upper[j], lower[j] + stretch * (value - lower[j]))
        : value,
    );
    bounds.push(bound);
    search.journal.checkLimits();
    search.separator.pass(point, search.direction, search.journal.statistics);
    return true;
  }
}
