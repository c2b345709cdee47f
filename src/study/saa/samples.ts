/** The samples of one round of a study. Those that are drawn differ in purpose, so are independent. */
import type { DrawnSet, Sample, SamplingMethod } from '../../problem/sample.js';
import type { Stratification } from '../../problem/strata.js';
import { Pricer } from '../evaluation/design-evaluator.js';
import { RareOutcomes } from './rare-outcomes.js';
import type { Scoring } from '../results.js';
import type { Run } from '../context.js';

export class RoundSamples {
  /** Picks among the candidates, and sets the goals. */
  readonly reference: Pricer;
  /** Scores the chosen designs. It has no part in choosing them, unless it is the whole list. */
  readonly fresh: Pricer;
  readonly replications: number;
  readonly rare: RareOutcomes;

  constructor(
    private readonly run: Run,
    readonly scenarios = run.plan.scenarios,
  ) {
    const { plan, problem } = run;
    const size = Math.ceil((plan.reference * scenarios) / plan.scenarios);
    this.replications = plan.listed ? 1 : plan.replications;
    this.rare = new RareOutcomes(run, scenarios, size);
    if (plan.listed || this.rare.space.listed) {
      // Draws rescale the probabilities to add up to 1, so the list that scores them must too.
      const only = { from: 0, to: problem.probabilities?.length ?? 0 };
      const whole = plan.listed ? plan.sample : { set: { kind: 'listed' } as const, only };
      this.reference = this.fresh = new Pricer(run, whole);
      return;
    }
    // Student's interval needs independent scenarios, which those of a Latin hypercube are not.
    [this.reference, this.fresh] = ['reference', 'fresh'].map(
      (use) => new Pricer(run, this.draw(use, 0, size, 'monte-carlo', this.rare.forPricing)),
    );
  }

  get scoring(): Scoring {
    if (this.fresh.listed) return 'listed';
    return this.rare.forPricing?.rarest ? 'stratified' : 'monte-carlo';
  }

  replication(purpose: string, index: number): Sample {
    const { plan } = this.run;
    if (plan.listed) return plan.sample;
    // New strata get new draws: the candidates so far were fitted to the old ones.
    const { additions, forSolving } = this.rare;
    const use = additions > 0 ? `${purpose}+${additions}` : purpose;
    return this.draw(use, index, this.scenarios, plan.sampling, forSolving);
  }

  /** About a replication's worth of fresh scenarios: the first `count` of the pricer's. */
  fewFresh(): { pricer: Pricer; count: number } {
    const { fresh, scenarios, rare } = this;
    if (fresh.size <= scenarios || fresh.isPlain) {
      return { pricer: fresh, count: Math.min(scenarios, fresh.size) };
    }
    const strata = rare.forSolving && { ...rare.forSolving, fewestDraws: 2 };
    const pricer = new Pricer(this.run, this.draw('few', 0, scenarios, 'monte-carlo', strata));
    return { pricer, count: pricer.size };
  }

  /** The next round's samples, twice as large; undefined at the cap. */
  grown(): RoundSamples | undefined {
    const { listed, maxScenarios } = this.run.plan;
    if (listed || this.scenarios >= maxScenarios) return undefined;
    return new RoundSamples(this.run, Math.min(2 * this.scenarios, maxScenarios));
  }

  private draw(
    use: string,
    replication: number,
    size: number,
    method: SamplingMethod,
    strata: Stratification | undefined,
  ): Sample {
    const [{ seed }, purpose] = [this.run.plan, `${use}/${this.scenarios}`];
    const set: DrawnSet = { kind: 'drawn', seed, purpose, replication, size, method };
    return { set: strata ? { ...set, strata } : set };
  }
}
