import { type Basis, type LpSolver, type Optimum, workOf } from '../lp/program.js';
import { nearestPowerOfTwo } from '../lp/scaling.js';
import { ROUNDOFF } from '../lp/tolerances.js';
import { type CutSum, extremeValue, valueAt } from '../problem/cut-sum.js';
import type {
  Affine,
  FirstStage,
  RecourseOracle,
  RecourseOutcome,
  RecourseRequest,
} from '../problem/problem.js';
import { tightenCut } from '../problem/tighten.js';
import { ROW_SLACK } from '../problem/tolerances.js';
import { Clusters } from './clusters.js';
import { CutBuilder } from './cut-builder.js';
import { type GeneralModel, shapeOf } from './model.js';
import type { ScaledRecourse } from './scaling.js';
import type { Structure } from './structure.js';
import { type Setting, Subproblem } from './subproblem.js';
import { type Start, type WarmStart, WarmStarts } from './warm-starts.js';

/**
 * A design that misses a scenario's rows by one of these shares of their terms is neither refused
 * nor charged a steep penalty. A master meets its cuts only up to rounding, and would otherwise be
 * handed the same cut for ever.
 */
const NEAR_MISSES = [ROW_SLACK / 100, ROW_SLACK];
/** An optimum that moves this many times faster than the sides, relatively, hangs on such a penalty. */
const STEEP = 1e4;
/** The work of building a program and its cut, per entry of the whole recourse. */
const ENTRY_WORK = 6;

export interface GeneralScenario {
  parameters: Float64Array;
  /** Of its last solve for a cut. */
  warm?: WarmStart;
}

type Solved = Optimum | { status: 'unbounded' } | { status: 'infeasible'; cut: Affine };

interface Attempt {
  result: Solved;
  /** How fast the value moves with the sides, relatively. */
  sensitivity: number;
  /** Whether a near miss might explain the result. */
  isDelicate: boolean;
}

export class GeneralOracle implements RecourseOracle<GeneralScenario> {
  private readonly firstStage: FirstStage;
  private readonly hasIntegers: boolean;
  private readonly subproblem: Subproblem;
  private readonly cuts: CutBuilder;
  private readonly starts: WarmStarts;
  /** Scenarios mostly recede alike, so each starts where the last one ended. */
  private recessionBasis: Basis | undefined;
  /** Of the last solve. */
  private latest!: Solved;
  private work = 0;

  constructor(
    model: GeneralModel,
    private readonly recourse: ScaledRecourse,
    structure: Structure,
    private readonly lp: LpSolver,
  ) {
    this.firstStage = model.firstStage;
    this.hasIntegers = model.firstStage.integer.includes(true);
    this.subproblem = new Subproblem(recourse, structure, model.firstStage, shapeOf(model));
    this.cuts = new CutBuilder(this.subproblem, model.firstStage);
    const clusters = new Clusters(model.blocks, model.enumerationLimit);
    const { rows, columns } = shapeOf(model);
    this.starts = new WarmStarts(rows, columns, clusters, (setting, start) =>
      this.basisOf((this.latest = this.solve(setting, start))),
    );
  }

  evaluate(scenario: GeneralScenario, request: RecourseRequest): RecourseOutcome {
    const { x, direction, want } = request;
    const { weights, unit } = this.scaled(direction);
    const setting = { parameters: scenario.parameters, x, weights, seeksCut: want === 'cut' };
    const warm = this.starts.run(setting, setting.seeksCut ? scenario.warm : undefined, request);
    if (setting.seeksCut) scenario.warm = warm;
    const { latest: result, work } = this;
    if (result.status !== 'optimal') return { ...result, work };

    const outcome = this.subproblem.outcomeOf(result.values);
    if (want === 'value') return outcome;
    if (want === 'solution')
      return {
        ...outcome,
        solution: this.subproblem.solutionOf(result.values, this.recourse.columnScales),
      };
    return { ...outcome, cut: this.cut(result, weights, unit), work };
  }

  recede(
    { parameters }: GeneralScenario,
    ray: Float64Array,
    direction: readonly number[],
  ): RecourseOutcome {
    const { weights, unit } = this.scaled(direction);
    const setting = { parameters, x: ray, weights, recedes: true };
    const result = this.solve(setting, { basis: this.recessionBasis });
    if (result.status !== 'optimal') return result;
    this.recessionBasis = this.basisOf(result);
    return {
      ...this.subproblem.outcomeOf(result.values, [0, 0]),
      cut: this.cut(result, weights, unit),
    };
  }

  /** The direction in a unit that makes a typical cost about 1. */
  private scaled(direction: readonly number[]): { weights: number[]; unit: number } {
    const sizes = direction.map((slope, i) => Math.abs(slope) * this.recourse.typicalCosts[i]);
    const unit = nearestPowerOfTwo(Math.max(...sizes));
    return { weights: direction.map((slope) => slope / unit), unit };
  }

  private basisOf(result: Solved): Basis | undefined {
    return result.status === 'optimal' ? this.subproblem.extend(result.basis) : undefined;
  }

  private solve(setting: Setting, start: Start): Solved {
    this.work = 0;
    const exact = this.solveWithin(0, setting, start);
    if (!exact.isDelicate) return exact.result;
    for (const margin of NEAR_MISSES) {
      const { result, isDelicate, sensitivity } = this.solveWithin(margin, setting, start);
      if (!isDelicate || STEEP * sensitivity < exact.sensitivity) return result;
    }
    // The margins have overwritten the exact solution and its cut, and this case is rare.
    return this.solveWithin(0, setting, start).result;
  }

  private solveWithin(margin: number, setting: Setting, { basis, inverse }: Start): Attempt {
    const { subproblem, cuts, lp } = this;
    const refusal = (sum: CutSum): Attempt => {
      const cut = sum.finish();
      const violation = valueAt(setting.recedes ? { ...cut, constant: 0 } : cut, setting.x);
      const isDelicate = violation <= ROW_SLACK * sum.termsAt(setting.x);
      return { result: { status: 'infeasible', cut }, isDelicate, sensitivity: Infinity };
    };
    const conflict = subproblem.build(setting, margin);
    this.work += ENTRY_WORK * subproblem.recourse.indices.length;
    if (conflict) return refusal(cuts.conflictCut(conflict));
    const { program } = subproblem;
    const result = lp.solve(
      program,
      basis && subproblem.restrict(basis),
      subproblem.isWhole ? inverse : undefined,
    );
    this.work += workOf(program, result);
    if (result.status === 'infeasible') return refusal(cuts.feasibilityCut(result.ray));
    if (result.status === 'unbounded') {
      return { result: { status: 'unbounded' }, isDelicate: false, sensitivity: 0 };
    }
    const sensitivity = subproblem.sensitivity(result.rowDuals, result.reducedCosts);
    return { result, isDelicate: sensitivity > STEEP * result.terms, sensitivity };
  }

  private cut({ rowDuals }: Optimum, weights: readonly number[], unit: number): Affine {
    const sum = this.cuts.optimalityCut(rowDuals);
    const { cost, cells } = this.subproblem;
    // What the recourse costs at least at any design, by its variables' own bounds.
    let floor = this.hasIntegers
      ? extremeValue('least', { constant: 0, gradient: cost }, cells)
      : -Infinity;
    weights.forEach((weight, i) => {
      const offset = weight * cells.offsets[i];
      if (offset !== 0) sum.add(offset);
      floor += offset - ROUNDOFF * (Math.abs(floor) + Math.abs(offset));
    });
    const { constant, gradient } = tightenCut(sum.finish(), floor, this.firstStage);
    for (let j = 0; j < gradient.length; j++) gradient[j] *= unit;
    return { constant: constant * unit, gradient };
  }
}
