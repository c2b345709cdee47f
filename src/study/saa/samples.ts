/** The samples of one round of a study. Those that are drawn differ in purpose, so are independent. */
import type { DrawnSet, Sample, SamplingMethod } from '../../problem/sample.js';
import type { SolveSettings } from '../../problem/solver.js';
import type { Stratification } from '../../problem/strata.js';
import type { StudyContext } from '../context.js';
import { DesignEvaluator } from '../evaluation/design-evaluator.js';
import type { Scoring } from '../results.js';
import { RareOutcomes } from './rare-outcomes.js';

/** The share of the tolerance that a long solve of the first round may leave open. */
const ROUGH_SHARE = 0.7;

export class RoundSamples {
  /** Picks among the candidates, and sets the goals. */
  readonly reference: DesignEvaluator;
  /** Scores the chosen designs. It has no part in choosing them, unless it is the whole list. */
  readonly fresh: DesignEvaluator;
  readonly replications: number;
  readonly rare: RareOutcomes;

  constructor(
    private readonly context: StudyContext,
    readonly scenarios = context.config.scenarios,
  ) {
    const { config, problem } = context;
    const size = Math.ceil((config.reference * scenarios) / config.scenarios);
    this.replications = config.listed ? 1 : config.replications;
    this.rare = new RareOutcomes(context, scenarios, size);
    if (config.listed || this.rare.space.listed) {
      // Draws rescale the probabilities to add up to 1, so the list that scores them must too.
      const only = { from: 0, to: problem.probabilities?.length ?? 0 };
      const whole = config.listed ? config.sample : { set: { kind: 'listed' } as const, only };
      this.reference = this.fresh = new DesignEvaluator(context, whole);
      return;
    }
    // Student's interval needs independent scenarios, which those of a Latin hypercube are not.
    [this.reference, this.fresh] = ['reference', 'fresh'].map(
      (use) =>
        new DesignEvaluator(
          context,
          this.draw(use, 0, size, 'monte-carlo', this.rare.forEvaluation),
        ),
    );
  }

  get scoring(): Scoring {
    if (this.fresh.listed) return 'listed';
    return this.rare.forEvaluation?.rarest ? 'stratified' : 'monte-carlo';
  }

  /** For the round's solves. No larger sample mends a rough solve, so each round's are finer. */
  get roughness(): Pick<SolveSettings, 'roughGap'> {
    const { isGapFree, listed, settings, tolerance, scenarios } = this.context.config;
    if (!isGapFree || listed || settings.method !== 'benders') return {};
    return { roughGap: (ROUGH_SHARE * tolerance * scenarios) / this.scenarios };
  }

  replication(purpose: string, index: number): Sample {
    const { config } = this.context;
    if (config.listed) return config.sample;
    // New strata get new draws: the candidates so far were fitted to the old ones.
    const { additions, forSolving } = this.rare;
    const use = additions > 0 ? `${purpose}+${additions}` : purpose;
    return this.draw(use, index, this.scenarios, config.sampling, forSolving);
  }

  /** About a replication's worth of fresh scenarios: the first `count` of the evaluator's. */
  fewFresh(): { evaluator: DesignEvaluator; count: number } {
    const { fresh, scenarios, rare } = this;
    if (fresh.size <= scenarios || fresh.isPlain) {
      return { evaluator: fresh, count: Math.min(scenarios, fresh.size) };
    }
    const strata = rare.forSolving && { ...rare.forSolving, fewestDraws: 2 };
    const evaluator = new DesignEvaluator(
      this.context,
      this.draw('few', 0, scenarios, 'monte-carlo', strata),
    );
    return { evaluator, count: evaluator.size };
  }

  /** The next round's samples, twice as large; undefined at the cap. */
  grown(): RoundSamples | undefined {
    const { listed, maxScenarios } = this.context.config;
    if (listed || this.scenarios >= maxScenarios) return undefined;
    return new RoundSamples(this.context, Math.min(2 * this.scenarios, maxScenarios));
  }

  private draw(
    use: string,
    replication: number,
    size: number,
    method: SamplingMethod,
    strata: Stratification | undefined,
  ): Sample {
    const [{ seed }, purpose] = [this.context.config, `${use}/${this.scenarios}`];
    const set: DrawnSet = { kind: 'drawn', seed, purpose, replication, size, method };
    return { set: strata ? { ...set, strata } : set };
  }
}
