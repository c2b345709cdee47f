/** Decides which of a model's discrete outcomes each sample of a round is sure to hold. */
import {
  countRare,
  groupByPart,
  LONGEST_EVALUATED_LIST,
  type Outcome,
  type OutcomeGroup,
  type OutcomeSpace,
  outcomeSpace,
  probabilityOf,
} from '../../problem/outcome-space.js';
import type { Stratification } from '../../problem/strata.js';
import type { StudyContext } from '../context.js';
import type { UnsampledOutcomes } from '../results.js';

/** An outcome that is expected this often is missed once in 3,000 samples. */
const ENOUGH_DRAWS = 8;

/**
 * How many strata a replication takes unasked, per scenario of its size. With one variable the
 * reference sample tells exactly which outcomes are costly, so fewer will do.
 */
const STRATA_PER_SCENARIO = { oneVariable: 0.5, several: 4 };

/** Each addition of costly outcomes has all replications solved again. */
const MOST_ADDITIONS = 4;

/** Costly outcomes share a stratum only if their effects differ by less than this share. */
const ALIKE = 0.2;

/** An outcome, and how far it moves a design's value. */
export interface CostlyOutcome extends Outcome {
  deviation: number;
}

export class RareOutcomes {
  readonly space: OutcomeSpace;
  /** For the reference and the fresh sample. Absent if no outcome is rare. */
  readonly forEvaluation?: Stratification;
  /** For the replications. It is replaced, never changed, when costly outcomes are added. */
  forSolving?: Stratification;
  additions = 0;
  /** How many outcomes are rare. */
  readonly count: number;
  /** An outcome is rare if it is expected less than once in this many draws. */
  private readonly draws: number;
  private readonly mostGroups: number;
  private costly: OutcomeGroup[] = [];
  /** Where rare combinations are too many, one group for all those with the same rare part. */
  private readonly byPart: OutcomeGroup[] = [];

  constructor({ problem, config }: StudyContext, scenarios: number, reference: number) {
    this.space = outcomeSpace(problem);
    const fewest = Math.min(config.replications * scenarios, reference);
    this.draws = Math.max(1, Math.min(scenarios, fewest / ENOUGH_DRAWS));
    this.count = config.listed ? 0 : countRare(this.space, this.draws);
    this.mostGroups = Math.max(reference, scenarios);
    if (this.count === 0) return;

    const canEvaluateAll = this.count <= Math.max(LONGEST_EVALUATED_LIST / 2, reference);
    const evaluated = canEvaluateAll ? this.count : this.rarestWithin(reference);
    this.forEvaluation = { rarest: evaluated, groups: [], fewestDraws: 2 };
    // A solve serves its whole sample, so it must not be made to hold what a design may fail.
    if (config.maxFailureRate > 0) return;

    const roomIn = ({ variables }: OutcomeSpace): number =>
      Math.ceil(scenarios * STRATA_PER_SCENARIO[variables.length > 1 ? 'several' : 'oneVariable']);
    const { parts } = this.space;
    if (parts && this.count > roomIn(this.space)) {
      const rareParts = countRare(parts, this.draws);
      if (rareParts <= roomIn(parts)) this.byPart = groupByPart(this.space, parts, rareParts);
    }
    const rarest = this.byPart.length > 0 ? 0 : this.rarestWithin(roomIn(this.space));
    if (rarest + this.byPart.length > 0) this.forSolving = this.stratification(rarest, []);
  }

  /** Whether the replications leave some rare outcomes to chance. */
  get isPartial(): boolean {
    return (this.forSolving?.rarest ?? 0) < this.count;
  }

  /** The rare outcomes that even the reference and the fresh sample leave to chance. */
  unsampled(): UnsampledOutcomes | undefined {
    const { space, count } = this;
    const evaluated = this.forEvaluation?.rarest ?? 0;
    if (space.listed || evaluated === count) return undefined;
    const rarest = space.byRarity[evaluated];
    return {
      count: count - evaluated,
      rarest: space.variables[rarest.variable].describe(rarest.outcome),
      probability: probabilityOf(space, rarest),
      reference: count,
    };
  }

  isRare(outcome: Outcome): boolean {
    return probabilityOf(this.space, outcome) * this.draws < 1;
  }

  /** By variable, the outcomes that every replication holds, alone or as one of a few alike. */
  solved(costly: readonly OutcomeGroup[] = this.costly): Set<number>[] {
    const sets = this.space.variables.map(() => new Set<number>());
    const rarest = this.space.byRarity.slice(0, this.forSolving?.rarest ?? 0);
    for (const { variable, outcome } of rarest) sets[variable].add(outcome);
    for (const { variable, outcomes } of costly) outcomes.forEach((k) => sets[variable].add(k));
    return sets;
  }

  /** Gives the replications strata for some more outcomes, and returns whether there was room. */
  add(found: readonly CostlyOutcome[]): boolean {
    const solved = this.solved();
    const byVariable = solved.map((): CostlyOutcome[] => []);
    for (const one of found.toSorted((a, b) => Math.abs(b.deviation) - Math.abs(a.deviation))) {
      if (!solved[one.variable].has(one.outcome)) byVariable[one.variable].push(one);
      solved[one.variable].add(one.outcome);
    }
    const added = byVariable.flatMap((outcomes) => this.grouped(outcomes));
    const costly = [...this.costly, ...added].slice(0, this.mostGroups);
    if (costly.length === this.costly.length || this.additions === MOST_ADDITIONS) return false;
    const strata = this.stratification(this.forSolving?.rarest ?? 0, costly);
    const keepsCommon = this.solved(strata.groups).every((taken, variable) =>
      Array.from(this.space.variables[variable].probabilities).some(
        (p, k) => p > 0 && !taken.has(k),
      ),
    );
    if (!keepsCommon) return false;
    [this.costly, this.forSolving] = [costly, strata];
    this.additions++;
    return true;
  }

  private stratification(rarest: number, costly: OutcomeGroup[]): Stratification {
    const [taken] = this.solved(costly);
    const others = this.byPart
      .map((group) => ({ ...group, outcomes: group.outcomes.filter((k) => !taken.has(k)) }))
      .filter(({ outcomes }) => outcomes.length > 0);
    return { rarest, groups: [...costly, ...others], fewestDraws: 1 };
  }

  /** A stratum for each of one variable's outcomes if they are few, else for each run of alike ones. */
  private grouped(found: readonly CostlyOutcome[]): OutcomeGroup[] {
    const longest = Math.ceil((2 * found.length) / this.draws);
    const runs: CostlyOutcome[][] = [];
    for (const one of found.toSorted((a, b) => b.deviation - a.deviation)) {
      const context = runs.at(-1);
      const isAlike =
        context && context[0].deviation - one.deviation <= ALIKE * Math.abs(one.deviation);
      if (isAlike && context.length < longest) context.push(one);
      else runs.push([one]);
    }
    return runs.map((context) => ({
      variable: context[0].variable,
      outcomes: context.map(({ outcome }) => outcome),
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
