import { solveMip } from '../../lp/mip/solve.js';
import { Interrupted } from '../../lp/interruption.js';
import { LpFailure, type LpSolver } from '../../lp/program.js';
import type { RecourseOracle, RecourseOutcome, RecourseRequest } from '../../problem/problem.js';
import { type GeneralModel, shapeOf } from '../model.js';
import { GeneralOracle, type GeneralScenario } from '../oracle.js';
import type { ScaledRecourse } from '../scaling.js';
import type { Structure } from '../structure.js';
import { Subproblem } from '../subproblem.js';

export class IntegerOracle implements RecourseOracle<GeneralScenario> {
  private readonly relaxation: GeneralOracle;
  private readonly subproblem: Subproblem;

  constructor(
    model: GeneralModel,
    private readonly recourse: ScaledRecourse,
    structure: Structure,
    private readonly lp: LpSolver,
  ) {
    this.relaxation = new GeneralOracle(model, recourse, structure, lp);
    this.subproblem = new Subproblem(recourse, structure, model.firstStage, shapeOf(model));
  }

  evaluate(scenario: GeneralScenario, request: RecourseRequest): RecourseOutcome {
    if (request.want === 'cut') return this.relaxation.evaluate(scenario, request);
    const { subproblem, recourse } = this;
    const { x, direction: weights } = request;
    if (subproblem.build({ ...scenario, x, weights }, 1e-9)) return { status: 'infeasible' };
    const { program, columnOf, cells } = subproblem;
    const integer = columnOf.slice(0, program.columns).map((k) => recourse.integer![k]);
    const options = { relativeGap: 1e-9, nodeLimit: Infinity, deadline: Infinity, watch() {} };
    const { status, best } = solveMip(
      { ...program, integer, offset: 0 },
      this.lp,
      options,
      'trusted',
    );
    if (status === 'stopped') throw new Interrupted();
    if (status === 'infeasible' || status === 'unbounded') return { status };
    if (!best) throw new LpFailure('its search did not end', program);
    const solution = new Float64Array(recourse.columnScales.length);
    best.values.forEach((value, slot) => (solution[columnOf[slot]] = value));
    const objectives = cells.costs.map((costs, i) =>
      costs.reduce((sum, cost, k) => sum + cost * solution[k], cells.offsets[i]),
    );
    const unscaled = solution.map((value, k) => value * recourse.columnScales[k]);
    return {
      status: 'optimal',
      objectives,
      ...(request.want === 'solution' && { solution: unscaled }),
    };
  }
}
