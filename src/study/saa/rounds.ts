/** Steps 2 to 9 of the SAA-GP method (Yu et al. 2020, section 4.3). */
import type { ScenarioRef } from '../../problem/sample.js';
import type { StudyContext } from '../context.js';
import { checkStart } from '../evaluation/check-start.js';
import { distinctDesigns, type Vector } from '../options/decisions.js';
import type { Round } from '../results.js';
import { type HeavyTail, heavyTails } from '../statistics/tails.js';
import {
  goalsFrom,
  goalTarget,
  singleTargets,
  statedTarget,
  type Target,
} from '../targets/target.js';
import { measureGaps } from './gap.js';
import { closeIdle } from './idle.js';
import { phaseBounds } from './phase-result.js';
import { newPhase, type PhaseState } from './phase-state.js';
import { DeadEnd, findDesigns } from './replications.js';
import { RoundSamples } from './samples.js';
import { replaceDominated, sweepPhases } from './sweep.js';

/** Under a time limit, the parts of the remaining time for the solves; evaluation takes the rest. */
const SHARE = { goals: 0.5, main: 0.7 };

export interface RoundState {
  samples: RoundSamples;
  /** The single objectives that set the goals, if any, and then the main phase. */
  phases: PhaseState[];
  main?: PhaseState;
  sweep: PhaseState[];
}

export class Rounds {
  readonly states: RoundState[] = [];
  /** They carry over from phase to phase and from round to round. */
  readonly mustServe: ScenarioRef[] = [];
  private starts: Vector[] = [];
  /** By criterion. Were a heavy tail forgotten, growth would go on until a round overlooked it. */
  private readonly tails = new Map<string, HeavyTail[]>();

  constructor(private readonly context: StudyContext) {}

  /** Grows the samples until every phase meets the tolerance, and returns whether they did. */
  async runToConvergence(): Promise<boolean> {
    const { context } = this;
    for (let samples = new RoundSamples(context); ;) {
      const state: RoundState = { samples, phases: [], sweep: [] };
      if (this.states.push(state) === 1) await checkStart(context, samples.reference.sample);
      const larger = samples.grown();
      const mayGrow = (): boolean => larger !== undefined && !context.cutShort;

      const target = statedTarget(context.problem, context.config) ?? (await this.findGoals(state));
      if (this.isConverged(state) || !mayGrow()) await this.solveMain(state, target);
      // Outcomes that are too many to evaluate stay so in a larger sample.
      if (this.isConverged(state)) return !samples.rare.unsampled();
      if (!larger || !mayGrow()) return false;

      const [round, { scenarios }, { seconds }] = [this.describe(state), larger, context];
      context.onProgress?.({
        kind: 'growth',
        stage: 'Growing the samples',
        round,
        scenarios,
        seconds,
      });
      samples = larger;
    }
  }

  describe({ samples, phases }: RoundState): Round {
    const gaps = phases.map((phase) => [
      phase.target.summary.objective,
      phaseBounds(this.context, samples, phase).gap?.relativeLimit ?? null,
    ]);
    const { scenarios, reference } = samples;
    return { scenarios, reference: reference.size, gaps: Object.fromEntries(gaps) };
  }

  private isConverged({ samples, phases }: RoundState): boolean {
    return phases.every((phase) => phaseBounds(this.context, samples, phase).isWithinTolerance);
  }

  /** Steps 3 to 6. The goals come from the reference sample, so the fresh one stays independent. */
  private async findGoals(state: RoundState): Promise<Target> {
    const { problem, config } = this.context;
    const studied = singleTargets(problem).map(newPhase);
    state.phases.push(...studied);
    const groups = studied.map((phase) => [phase]);
    await this.study(state, 'goals', groups);
    const optima = studied.map(({ chosen }) => chosen?.valuation?.objectives ?? []);
    return goalTarget(config, goalsFrom(problem, config, optima));
  }

  /** Steps 7 to 9, for the configuration's weights and the sweep's at once. */
  private async solveMain(state: RoundState, target: Target): Promise<void> {
    const { config } = this.context;
    const goalPhases = [...state.phases];
    const main = (state.main = newPhase(target));
    state.phases.push(main);
    state.sweep = sweepPhases(config, target.criterion.goals, main);
    const studied = [...new Set([main, ...state.sweep])];
    // With all weight on one objective, the design that set its goal is the one to beat.
    for (const phase of config.listed ? [] : studied) {
      const { upper } = phase.target.criterion;
      const chosen = upper.includes(0) && goalPhases.at(upper.findIndex(Boolean))?.chosen;
      if (chosen) phase.rivals.push(chosen.design);
    }
    await this.study(state, 'main', [studied]);
  }

  private async study(
    state: RoundState,
    purpose: keyof typeof SHARE,
    groups: PhaseState[][],
  ): Promise<void> {
    const { samples, phases } = state;
    const studied = groups.flat();
    const names = groups.map(([{ target }]) => target.summary.objective).join(' and ');
    const title = `Best ${names}, ${samples.scenarios} scenarios`;
    await findDesigns(this.context, samples, {
      title,
      purpose,
      replications: samples.replications,
      groups,
      screened: studied.filter((phase) => !phases.includes(phase)),
      settings: { breakTies: purpose === 'main', starts: this.starts, ...samples.roughness },
      mustServe: this.mustServe,
      share: SHARE[purpose],
    });
    for (const phase of purpose === 'goals' ? studied : [])
      await closeIdle(this.context, `${title}: closing what is idle`, samples.reference, phase);
    const requests = studied.map(({ chosen, target: { criterion } }) => ({
      design: chosen?.design ?? [],
      criterion,
      thresholds: chosen?.thresholds,
      holdsThresholds: true,
      breakTies: true,
    }));
    const scores = await samples.fresh.evaluate(`${title}: scoring`, requests);
    if (scores.some(({ unbounded }) => unbounded)) throw new DeadEnd('unbounded');
    studied.forEach((phase, k) => (phase.scored = scores[k]));
    // Under `both`, being worse can be the aim, so no point is better for dominating another.
    if (this.context.config.deviations === 'excess') replaceDominated(state.sweep);
    for (const phase of studied) {
      const [key, found] = [JSON.stringify(phase.target.summary), heavyTails(samples, phase)];
      if (found.length > 0) this.tails.set(key, found);
      phase.tails = this.tails.get(key) ?? [];
    }
    await measureGaps(this.context, samples, `${title}: bounding the gap`, studied);
    this.starts = distinctDesigns([...this.starts, ...requests.map(({ design }) => design)]);
  }
}
