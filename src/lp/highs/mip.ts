/** HiGHS's own search. Its solutions are checked here; its bound and its verdict are only its word. */
import type { CallbackData, Model } from 'highs';
import { withoutFarLimits } from '../far-limits.js';
import { isInterrupted } from '../interruption.js';
import type { MipOptions, MipResult, MixedProgram, Solution } from '../mip/program.js';
import { better, rounded } from '../mip/solution.js';
import { MIP_FEASIBILITY } from '../tolerances.js';
import { abandonHighs, hasHighs, highs, withModel } from './runtime.js';

export interface HighsAnswer extends MipResult {
  /** Its last point, as it gave it, and what it takes that to cost. */
  point?: Float64Array;
  objective: number;
}

/** HiGHS's node limit is a 32-bit integer, and this is its default. */
const NO_NODE_LIMIT = 2 ** 31 - 1;

export type HighsSettings = { presolve?: 'off' };

const NO_ANSWER: HighsAnswer = {
  status: 'unproven',
  objective: Infinity,
  bound: -Infinity,
  nodes: 0,
};

/** Solves a relaxation, in which far limits are left out. */
export function searchWithHighs(
  program: MixedProgram,
  options: MipOptions,
  settings: HighsSettings = {},
): HighsAnswer {
  if (!hasHighs()) return NO_ANSWER;
  const { callbackType } = highs().constants;
  const extras = { offset: program.offset, integrality: program.integer };
  const seconds = (options.deadline - Date.now()) / 1000;
  let best: Solution | undefined;
  const watch = (data: CallbackData): void => {
    const bound = data.mip_dual_bound ?? -Infinity;
    options.watch({ best, bound, nodes: Number(data.mip_node_count ?? 0) });
  };
  try {
    return withModel(withoutFarLimits(program), extras, (model) => {
      model.options.set({
        ...settings,
        mip_rel_gap: options.relativeGap,
        mip_abs_gap: 0,
        mip_max_nodes: Math.min(options.nodeLimit, NO_NODE_LIMIT),
        mip_feasibility_tolerance: MIP_FEASIBILITY,
        ...(seconds < Infinity && { time_limit: Math.max(seconds, 1e-3) }),
      });
      if (options.start) model.raw.setSolution({ colValue: options.start });
      model.run({
        [callbackType.mipImprovingSolution]({ data }): undefined {
          if (data.mip_solution) best = better(best, rounded(program, data.mip_solution));
          watch(data);
        },
        [callbackType.mipInterrupt](event): undefined {
          watch(event.data);
          if (isInterrupted()) event.interrupt();
        },
      });
      const answer = answerOf(model);
      return { ...answer, best: better(answer.point && rounded(program, answer.point), best) };
    });
  } catch (error) {
    // HiGHS's search crashes on a few sound models, and would do so again on any other thread.
    if (error instanceof WebAssembly.RuntimeError) abandonHighs();
    else if (!(error instanceof highs().errors.HighsError)) throw error;
    return { ...NO_ANSWER, best };
  }
}

function answerOf(model: Model): HighsAnswer {
  const { modelStatus, solutionStatus } = highs().constants;
  const statuses: Partial<Record<number, MipResult['status']>> = {
    [modelStatus.optimal]: 'optimal',
    [modelStatus.infeasible]: 'infeasible',
    [modelStatus.solutionLimit]: 'node-limit',
    [modelStatus.timeLimit]: 'stopped',
    [modelStatus.interrupted]: 'stopped',
  };
  const status = statuses[model.getModelStatus()] ?? 'unproven';
  const info = (name: string): number => Number(model.info.get(name));
  const found = info('primal_solution_status') === solutionStatus.feasible;
  return {
    status,
    bound: status === 'infeasible' || status === 'unproven' ? -Infinity : info('mip_dual_bound'),
    nodes: Math.max(0, info('mip_node_count')),
    objective: found ? model.getObjectiveValue() : Infinity,
    point: found ? model.getSolution().colValue : undefined,
  };
}
