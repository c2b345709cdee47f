/** Decides which of a model's discrete outcomes each sample of a round is sure to hold. */
import {
  countRare,
  LONGEST_PRICED_LIST,
  type Outcome,
  type OutcomeSpace,
  outcomeSpace,
  probabilityOf,
} from '../problem/outcome-space.js';
import type { OutcomeGroup, Stratification } from '../problem/strata.js';
import type { UnsampledOutcomes } from './results.js';
import type { Run } from './run.js';

/** An outcome that is expected this often is missed once in 3,000 samples. */
const ENOUGH_DRAWS = 8;

/**
 * How many strata a replication takes unasked, per scenario of its size. With one variable the
 * reference sample tells exactly which outcomes are costly, so fewer will do.
 */
const STRATA_PER_SCENARIO = { oneVariable: 0.5, several: 4 };

/** Each addition of costly outcomes has all replications solved again. */
const MOST_ADDITIONS = 4;

export class RareOutcomes {
  readonly space: OutcomeSpace;
  /** For the reference and the fresh sample. Absent if no outcome is rare. */
  readonly forPricing?: Stratification;
  /** For the replications. It is replaced, never changed, when costly outcomes are added. */
  forSolving?: Stratification;
  additions = 0;
  /** How many outcomes are rare. */
  readonly count: number;
  /** An outcome is rare if it is expected less than once in this many draws. */
  private readonly draws: number;
  private readonly mostGroups: number;

  constructor({ problem, plan }: Run, scenarios: number, reference: number) {
    this.space = outcomeSpace(problem);
    const fewest = Math.min(plan.replications * scenarios, reference);
    this.draws = Math.max(1, Math.min(scenarios, fewest / ENOUGH_DRAWS));
    this.count = plan.listed ? 0 : countRare(this.space, this.draws);
    this.mostGroups = Math.max(reference, scenarios);
    if (this.count === 0) return;

    const canPriceAll = this.count <= Math.max(LONGEST_PRICED_LIST / 2, reference);
    const priced = canPriceAll ? this.count : this.rarestWithin(reference);
    this.forPricing = { rarest: priced, groups: [], fewestDraws: 2 };
    const share = STRATA_PER_SCENARIO[this.space.variables.length > 1 ? 'several' : 'oneVariable'];
    // A solve serves its whole sample, so it must not be made to hold what a design may fail.
    const solved = plan.maxFailureRate > 0 ? 0 : this.rarestWithin(Math.ceil(share * scenarios));
    if (solved > 0) this.forSolving = { rarest: solved, groups: [], fewestDraws: 1 };
  }

  /** Whether the replications leave some rare outcomes to chance. */
  get isPartial(): boolean {
    return (this.forSolving?.rarest ?? 0) < this.count;
  }

  /** The rare outcomes that even the reference and the fresh sample leave to chance. */
  unsampled(): UnsampledOutcomes | undefined {
    const { space, count } = this;
    const priced = this.forPricing?.rarest ?? 0;
    if (space.listed || priced === count) return undefined;
    const rarest = space.byRarity[priced];
    return {
      count: count - priced,
      rarest: space.variables[rarest.variable].describe(rarest.outcome),
      probability: probabilityOf(space, rarest),
      reference: count,
    };
  }

  isRare(outcome: Outcome): boolean {
    return probabilityOf(this.space, outcome) * this.draws < 1;
  }

  /** By variable, the outcomes that every replication holds, alone or as one of a group. */
  solved(): Set<number>[] {
    const { rarest = 0, groups = [] } = this.forSolving ?? {};
    const sets = this.space.variables.map(() => new Set<number>());
    for (const one of this.space.byRarity.slice(0, rarest)) sets[one.variable].add(one.outcome);
    for (const { variable, outcomes } of groups) outcomes.forEach((k) => sets[variable].add(k));
    return sets;
  }

  /**
   * Gives the replications strata for some more outcomes, and returns whether there was room.
   * @param costly In order of their cost, so that those which must share a stratum are alike.
   */
  add(costly: readonly Outcome[]): boolean {
    const { rarest = 0, groups = [] } = this.forSolving ?? {};
    const solved = this.solved();
    const byVariable = this.space.variables.map((): number[] => []);
    for (const { variable, outcome } of costly) {
      const { probabilities } = this.space.variables[variable];
      const isLast = solved[variable].size + 1 >= probabilities.length;
      if (solved[variable].has(outcome) || isLast) continue;
      solved[variable].add(outcome);
      byVariable[variable].push(outcome);
    }
    const added = byVariable
      .flatMap((outcomes, variable) => this.grouped(variable, outcomes))
      .slice(0, this.mostGroups - groups.length);
    if (added.length === 0 || this.additions === MOST_ADDITIONS) return false;
    this.forSolving = { rarest, groups: [...groups, ...added], fewestDraws: 1 };
    this.additions++;
    return true;
  }

  private grouped(variable: number, outcomes: readonly number[]): OutcomeGroup[] {
    const count = Math.min(outcomes.length, Math.ceil(this.draws / 2));
    const start = (k: number): number => Math.floor((k * outcomes.length) / count);
    return Array.from({ length: count }, (_, k) => ({
      variable,
      outcomes: outcomes.slice(start(k), start(k + 1)),
    }));
  }

  /** All rare outcomes if they fit. If not, those that stand out: of equals, none is likelier to matter. */
  private rarestWithin(room: number): number {
    const { space, count } = this;
    if (count <= room) return count;
    const level = probabilityOf(space, space.byRarity[room]) / 2;
    return space.byRarity.findIndex((outcome) => probabilityOf(space, outcome) >= level);
  }
}
