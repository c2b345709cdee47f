/** Steps 2 to 9 of the SAA-GP method (Yu et al. 2020, section 4.3). */
import type { ScenarioRef } from '../../problem/sample.js';
import { distinctDesigns, type Vector } from '../options/decisions.js';
import { measureGaps } from './gap.js';
import { phaseBounds } from './phase-result.js';
import { DeadEnd, findDesigns } from './replications.js';
import type { Round } from '../results.js';
import type { Run } from '../context.js';
import { RoundSamples } from './samples.js';
import { replaceDominated, sweepTrials } from './sweep.js';
import { type HeavyTail, heavyTails } from '../statistics/tails.js';
import { goalsFrom, goalTarget, singleTargets, statedTarget, type Target } from '../targets/target.js';
import { newTrial, type Trial } from './phase-state.js';

/** Under a time limit, the parts of the remaining time for the solves; pricing takes the rest. */
const SHARE = { goals: 0.5, main: 0.7 };

export interface RoundState {
  samples: RoundSamples;
  /** The single objectives that set the goals, if any, and then the main trial. */
  phases: Trial[];
  main?: Trial;
  sweep: Trial[];
}

export class Rounds {
  readonly states: RoundState[] = [];
  /** They carry over from phase to phase and from round to round. */
  readonly mustServe: ScenarioRef[] = [];
  private starts: Vector[] = [];
  /** By criterion. Were a heavy tail forgotten, growth would go on until a round overlooked it. */
  private readonly tails = new Map<string, HeavyTail[]>();

  constructor(private readonly run: Run) {}

  /** Grows the samples until every phase meets the tolerance, and returns whether they did. */
  async play(): Promise<boolean> {
    const { run } = this;
    for (let samples = new RoundSamples(run); ;) {
      const state: RoundState = { samples, phases: [], sweep: [] };
      this.states.push(state);
      const larger = samples.grown();
      const mayGrow = (): boolean => larger !== undefined && !run.cutShort;

      const target = statedTarget(run.problem, run.plan) ?? (await this.findGoals(state));
      if (this.isConverged(state) || !mayGrow()) await this.solveMain(state, target);
      // Outcomes that are too many to price stay so in a larger sample.
      if (this.isConverged(state)) return !samples.rare.unsampled();
      if (!larger || !mayGrow()) return false;

      const [round, { scenarios }, { seconds }] = [this.describe(state), larger, run];
      run.onProgress?.({ kind: 'growth', stage: 'Growing the samples', round, scenarios, seconds });
      samples = larger;
    }
  }

  describe({ samples, phases }: RoundState): Round {
    const gaps = phases.map((trial) => [
      trial.target.summary.objective,
      phaseBounds(this.run, samples, trial).gap?.relativeLimit ?? null,
    ]);
    const { scenarios, reference } = samples;
    return { scenarios, reference: reference.size, gaps: Object.fromEntries(gaps) };
  }

  private isConverged({ samples, phases }: RoundState): boolean {
    return phases.every((trial) => phaseBounds(this.run, samples, trial).isWithinTolerance);
  }

  /** Steps 3 to 6. The goals come from the reference sample, so the fresh one stays independent. */
  private async findGoals(state: RoundState): Promise<Target> {
    const { problem, plan } = this.run;
    const trials = singleTargets(problem).map(newTrial);
    state.phases.push(...trials);
    const groups = trials.map((trial) => [trial]);
    await this.study(state, 'goals', groups);
    const optima = trials.map(({ chosen }) => chosen?.pricing?.objectives ?? []);
    return goalTarget(plan, goalsFrom(problem, plan, optima));
  }

  /** Steps 7 to 9, for the plan's weights and the sweep's at once. */
  private async solveMain(state: RoundState, target: Target): Promise<void> {
    const { plan } = this.run;
    const goalPhases = [...state.phases];
    const main = (state.main = newTrial(target));
    state.phases.push(main);
    state.sweep = sweepTrials(plan, target.criterion.goals, main);
    const trials = [...new Set([main, ...state.sweep])];
    // With all weight on one objective, the design that set its goal is the one to beat.
    for (const trial of plan.listed ? [] : trials) {
      const { upper } = trial.target.criterion;
      const chosen = upper.includes(0) && goalPhases.at(upper.findIndex(Boolean))?.chosen;
      if (chosen) trial.rivals.push(chosen.design);
    }
    await this.study(state, 'main', [trials]);
  }

  private async study(
    state: RoundState,
    purpose: keyof typeof SHARE,
    groups: Trial[][],
  ): Promise<void> {
    const { samples, phases } = state;
    const trials = groups.flat();
    const names = groups.map(([{ target }]) => target.summary.objective).join(' and ');
    const title = `Best ${names}, ${samples.scenarios} scenarios`;
    await findDesigns(this.run, samples, {
      title,
      purpose,
      replications: samples.replications,
      groups,
      screened: trials.filter((trial) => !phases.includes(trial)),
      settings: { breakTies: purpose === 'main', starts: this.starts },
      mustServe: this.mustServe,
      share: SHARE[purpose],
    });
    const requests = trials.map(({ chosen, target: { criterion } }) => ({
      design: chosen?.design ?? [],
      criterion,
      breakTies: true,
    }));
    const scores = await samples.fresh.price(`${title}: scoring`, requests);
    if (scores.some(({ unbounded }) => unbounded)) throw new DeadEnd('unbounded');
    trials.forEach((trial, k) => (trial.scored = scores[k]));
    // Under `both`, being worse can be the aim, so no point is better for dominating another.
    if (this.run.plan.deviations === 'excess') replaceDominated(state.sweep);
    for (const trial of trials) {
      const [key, found] = [JSON.stringify(trial.target.summary), heavyTails(samples, trial)];
      if (found.length > 0) this.tails.set(key, found);
      trial.tails = this.tails.get(key) ?? [];
    }
    await measureGaps(this.run, samples, `${title}: bounding the gap`, trials);
    this.starts = distinctDesigns([...this.starts, ...requests.map(({ design }) => design)]);
  }
}
