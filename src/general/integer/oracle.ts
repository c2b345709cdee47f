/** Scenarios with integer variables: cuts from their LP relaxation, and values and bounds from a search. */
import { type SmallResult, solveSmall } from '../../lp/mip/small/solve.js';
import { LpFailure, type LpSolver } from '../../lp/program.js';
import { nearestPowerOfTwo } from '../../lp/scaling.js';
import { NEAR_RESIDUAL, RESIDUAL, ROUNDOFF } from '../../lp/tolerances.js';
import type {
  RecourseBounds,
  RecourseOracle,
  RecourseOutcome,
  RecourseRequest,
} from '../../problem/problem.js';
import { type GeneralModel, shapeOf } from '../model.js';
import type { GeneralOracle, GeneralScenario } from '../oracle.js';
import type { ScaledRecourse } from '../scaling.js';
import { linkedVariables, type Structure } from '../structure.js';
import { Subproblem } from '../subproblem.js';

export class IntegerOracle implements RecourseOracle<GeneralScenario> {
  private readonly subproblem: Subproblem;
  /** A quantity that was fitted to a scenario may miss it by rounding, so these are tried in turn. */
  private readonly margins: number[];

  constructor(
    model: GeneralModel,
    private readonly recourse: ScaledRecourse,
    structure: Structure,
    private readonly relaxation: GeneralOracle,
    private readonly lp: LpSolver,
  ) {
    this.subproblem = new Subproblem(recourse, structure, model.firstStage, shapeOf(model));
    const isWhole = linkedVariables(model).every((j) => model.firstStage.integer[j]);
    this.margins = isWhole ? [0] : [0, RESIDUAL, NEAR_RESIDUAL];
  }

  evaluate(scenario: GeneralScenario, request: RecourseRequest): RecourseOutcome {
    if (request.want === 'cut') return this.relaxation.evaluate(scenario, request);
    const { subproblem, recourse } = this;
    const { status, best } = this.solve(scenario, request.x, request.direction, Infinity);
    if (status === 'infeasible' || status === 'unbounded') return { status };
    if (status !== 'optimal' || !best)
      throw new LpFailure('its search for whole values did not end', subproblem.program);
    const outcome = subproblem.outcomeOf(best.values);
    if (request.want === 'value') return outcome;
    return { ...outcome, solution: subproblem.solutionOf(best.values, recourse.columnScales) };
  }

  search(scenario: GeneralScenario, x: Float64Array, effort: number): RecourseBounds {
    const { status, best, bound, unit, work } = this.solve(scenario, x, [1], effort);
    const [offset] = this.subproblem.cells.offsets;
    const least = bound * unit + offset;
    const lower = Number.isFinite(least) ? least - ROUNDOFF * Math.abs(least) : least;
    if (!best)
      return { lower, upper: status === 'unbounded' ? -Infinity : Infinity, size: 0, work };
    const { objectives, sizes } = this.subproblem.outcomeOf(best.values);
    return { lower: Math.min(lower, objectives[0]), upper: objectives[0], size: sizes[0], work };
  }

  private solve(
    { parameters }: GeneralScenario,
    x: Float64Array,
    direction: readonly number[],
    effort: number,
  ): SmallResult & { unit: number } {
    const { subproblem, recourse } = this;
    const sizes = direction.map((slope, i) => Math.abs(slope) * recourse.typicalCosts[i]);
    const unit = nearestPowerOfTwo(Math.max(...sizes));
    const weights = direction.map((slope) => slope / unit);

    let result: SmallResult = { status: 'infeasible', bound: Infinity, nodes: 0, work: 0 };
    for (const margin of this.margins) {
      if (result.status !== 'infeasible' || subproblem.build({ parameters, x, weights }, margin))
        continue;
      const { program, columnOf } = subproblem;
      const integer = columnOf.slice(0, program.columns).map((k) => recourse.integer![k]);
      result = solveSmall({ ...program, integer, offset: 0 }, this.lp, effort);
    }
    return { ...result, unit };
  }
}
