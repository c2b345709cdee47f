/** Among the designs as good as the incumbent, looks for one that dominates it. */
import { tieBreakCriterion } from '../problem/criterion.js';
import { COLD } from './master.js';
import { Search, searchEnd } from './search.js';
import type { Incumbent } from './search-state.js';
import { Tree } from './tree.js';

/**
 * Proving the best tie can be far harder than the solve itself. It may take a quarter of the solve's
 * work (passes and nodes), plus this much divided by the number of variables, which is enough for
 * small problems and little for large ones, whose passes are slow.
 */
const BUDGET = 4000;
/** Those further passes may take no more work than this, which is about a second's. */
const MOST_WORK = 2e8;
/** From this gap on a design is only roughly the best, and its ties get none of that quarter. */
const COARSE_GAP = 1e-3;
/** A cut made this far inside the incumbent shows which of its facilities are in use. */
const INSIDE = 0.999;

export function breakTies(first: Search): Incumbent | undefined {
  const { task, separator, journal, incumbent } = first;
  const criterion = incumbent && tieBreakCriterion(first.criterion, incumbent.objectives);
  if (!incumbent || !criterion) return incumbent;
  journal.muted = true;
  const { cuts } = separator.pool;
  const search = new Search(task, first.firstStage, separator, criterion, journal, {
    evaluatesRoughly: true,
  });

  const regions = first.ties.map(({ lower, upper, depth }) => ({
    lower,
    upper,
    depth,
    warm: COLD,
    bound: -Infinity,
  }));
  const held = criterion.lower.map((slope) => (slope === 0 ? 1 : 0));
  const affordable = (MOST_WORK * separator.passes) / separator.work;
  const share = first.gap < COARSE_GAP ? 1 / 4 : 0;
  const budget = share * journal.work + Math.min(BUDGET / incumbent.design.length, affordable);
  const improve = (): void => {
    search.tryDesign(incumbent.design);
    if (held.includes(1) && search.incumbent) {
      const inside = incumbent.design.map((v, j) => (search.master.integer[j] ? v * INSIDE : v));
      separator.pass(inside, held, journal.statistics);
      closeUnneeded(search, regions);
    }
    journal.budget = journal.work + budget;
    new Tree(search, regions).run();
  };
  // Caps that the incumbent only just meets can defeat an LP, but the optimum is already proven.
  searchEnd(search, improve);
  // Cuts in the steep directions of a tie would only slow the next criterion down.
  separator.pool.keepOnly(cuts);
  return search.incumbent ?? incumbent;
}

/** Whatever the budget, tries to do without each facility that costs something. */
function closeUnneeded(search: Search, regions: Search['ties']): void {
  const { integer, costs } = search.task.problem.firstStage;
  const { lower } = search.criterion;
  integer.forEach((whole, j) => {
    const design = search.incumbent?.design;
    if (!whole || design?.[j] !== 1 || !costs.some((cost, i) => cost[j] * lower[i] > 0)) return;
    const without = design.with(j, 0);
    const holds = ({ lower, upper }: Search['bounds']): boolean =>
      without.every((value, k) => lower[k] <= value && value <= upper[k]);
    if (!regions.some(holds)) return;
    const region = {
      ...regions[0],
      lower: search.bounds.lower.slice(),
      upper: search.bounds.upper.slice(),
    };
    region.lower.set(without);
    region.upper.set(without);
    search.survives(() => {
      if (search.relax(region) && region.bound < search.cutoff) search.tryDesign(without);
    });
  });
}
