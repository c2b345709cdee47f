/** Runs the heuristics of one tree, within a fixed share of the solve's work. */
import { HEURISTICS } from './heuristics/list.js';
import type { Search } from './search.js';
import type { Point, Region } from './search-state.js';
import { enabled, type Heuristic } from './strategies.js';

/** The share of all work that heuristics may take. */
const EFFORT = 0.2;
/** Each turn that finds nothing better shrinks that share by this factor. */
const PATIENCE = 0.95;
/** Most small problems end within this many passes and nodes, and are better left to the tree. */
const FIRST_AFTER = 30;
/** One step may take this share of the work so far, but at least and at most that of so many passes. */
const STEP = { share: 0.1, least: 8, most: 60 };
/** A proposal is improved only if it lies within this many times the root's gap above the incumbent. */
const PROMISING = 2;

interface Proposer {
  heuristic: Heuristic;
  spent: number;
  /** How many of its turns led to a better incumbent. */
  finds: number;
}

export class HeuristicSchedule {
  private readonly heuristics: Heuristic[];
  private readonly proposers: Proposer[];
  private effort = EFFORT;
  private spent = 0;
  /** The least of any node that it has seen. */
  private rootBound = Infinity;
  /** The work done for earlier criteria. */
  private readonly start: number;
  /** An incumbent that no heuristic could improve. */
  private polished: Float64Array | undefined;

  constructor(private readonly search: Search) {
    this.heuristics = enabled(HEURISTICS, search.task.settings);
    this.proposers = this.heuristics.flatMap((heuristic) =>
      heuristic.propose ? { heuristic, spent: 0, finds: 0 } : [],
    );
    this.start = search.work;
  }

  /** A design that is served raises the root's bound by its own cuts. */
  beforeRoot(root: Region): void {
    const { search } = this;
    for (const heuristic of this.heuristics) {
      const design = heuristic.proposeFirst?.(search, root);
      if (!design || !search.isNewDesign(design)) continue;
      search.survives(() => search.separate(design, -Infinity) < Infinity && search.relax(root));
    }
  }

  /** Follows a round of the root's LP relaxation, whose master had the solution x. */
  duringRoot(x: Float64Array, round: number): void {
    const { search } = this;
    for (const heuristic of this.heuristics) {
      search.survives(() => {
        const design = heuristic.proposeEarly?.(search, x, round);
        if (design) search.tryDesign(design);
        if (!search.incumbent) search.integerDesigns?.probe();
      });
    }
  }

  /** Gives turns while it is time to, first to the heuristics that have cost least for what they found. */
  atNode(node: Region, x: Float64Array): void {
    const { search } = this;
    const { journal } = search;
    this.rootBound = Math.min(this.rootBound, node.bound);
    if (journal.work < FIRST_AFTER && !journal.isLastNode) return;
    const price = ({ spent, finds }: Proposer): number => spent / (1 + finds);
    for (const proposer of this.proposers.toSorted((a, b) => price(a) - price(b))) {
      const { value, work } = search;
      if (node.bound >= search.cutoff || this.spent > this.effort * (work - this.start)) return;
      search.survives(() => {
        this.takeTurn(proposer.heuristic, node, x);
        search.integerDesigns?.probe();
      });
      this.spent += search.work - work;
      proposer.spent += search.work - work;
      if (search.value < value) proposer.finds++;
      this.effort = search.value < value ? EFFORT : this.effort * PATIENCE;
    }
  }

  /** Improves the proposal if it is promising, and else the incumbent, which the tree may have found. */
  private takeTurn(heuristic: Heuristic, node: Region, at: Float64Array): void {
    const { search } = this;
    const design = heuristic.propose?.(search, node, at, this.allowance());
    if (design && search.isDesign(design)) {
      const x = search.firstStagePart(design);
      const value = search.knownBound(x) ?? search.separate(x, -Infinity);
      const isPromising = value <= search.value + PROMISING * (search.value - this.rootBound);
      if (isPromising && x.join() !== this.polished?.join()) return this.improve({ x, value });
    }
    const { incumbent } = search;
    if (incumbent && incumbent.design !== this.polished)
      this.improve({ x: incumbent.design, value: incumbent.value });
  }

  private improve(start: Point): void {
    const { search } = this;
    const affordable = this.allowance();
    let best = start;
    for (const heuristic of this.heuristics)
      best = heuristic.improve?.(search, best, affordable) ?? best;
    const isIncumbent = best.value <= search.value + search.progress;
    if (isIncumbent && affordable()) this.polished = search.incumbent?.design;
  }

  private allowance(): () => boolean {
    const { search } = this;
    const pass = search.work / Math.max(1, search.separator.passes);
    const work = STEP.share * (search.work - this.start);
    const limit = search.work + Math.min(Math.max(work, STEP.least * pass), STEP.most * pass);
    return () => search.work < limit;
  }
}
