/** A recourse that a user's module computes, on every worker. */
import { checkFinite, checkList, checkObject, expected, messageOf } from '../problem/arguments.js';
import { CutSum } from '../problem/cut-sum.js';
import { InputError } from '../problem/errors.js';
import type {
  Affine,
  RecourseOutcome,
  RecourseRequest,
  TwoStageProblem,
} from '../problem/problem.js';
import { checkModel } from './check-model.js';
import { Cells, type GeneralModel, shapeOf } from './model.js';
import type { GeneralScenario } from './oracle.js';
import { generalProblem } from './problem.js';

export interface OracleRequest {
  /** The first-stage variables, in the order of their declaration. Integer ones may be fractional. */
  x: Float64Array;
  /** The scenario's parameters. */
  values: Record<string, number | Float64Array>;
  /** With two objectives: minimise Σ weights[i] × objective i. A weight may have either sign. */
  weights: readonly number[];
}

export type OracleAnswer =
  /**
   * With one objective, `value` is the recourse's optimum and `gradient` its slope in x. With two,
   * `value` holds both objectives, and `gradient` is the slope of their weighted sum.
   */
  | { status?: 'optimal'; value: number | readonly number[]; gradient: ArrayLike<number> }
  /** violation + gradient · (z − x) ≤ 0 holds at every design z that serves the scenario. */
  | { status: 'infeasible'; violation: number; gradient: ArrayLike<number> }
  | { status: 'unbounded' };

export type Oracle = (request: OracleRequest) => OracleAnswer;

/** The default export of an oracle's module. A worker calls it before it first needs the oracle. */
export type OracleFactory<Data = unknown> = (data: Data) => Oracle | Promise<Oracle>;

/** The parameters in order: each name with its array's length, or null for a single number. */
export type ParameterLayout = (readonly [name: string, length: number | null])[];

export interface OracleSource {
  url: string;
  data: unknown;
}

/** The data of a spec of kind `module`. Its model has no recourse of its own. */
export interface OracleModel extends OracleSource {
  layout: ParameterLayout;
  model: GeneralModel;
}

export async function oracleProblem(
  source: OracleModel,
): Promise<TwoStageProblem<GeneralScenario>> {
  const { objectives, firstStage, probabilities, discrete, scenario, ranges } = generalProblem(
    checkModel(source.model),
  );
  const adapter = new OracleAdapter(source, await importOracle(source));
  const createOracle = (): OracleAdapter => adapter;
  return { objectives, firstStage, probabilities, discrete, scenario, ranges, createOracle };
}

async function importOracle({ url, data }: OracleSource): Promise<Oracle> {
  try {
    const { default: create } = (await import(url)) as { default?: OracleFactory };
    const oracle = typeof create === 'function' ? await create(data) : undefined;
    if (typeof oracle === 'function') return oracle;
  } catch (error) {
    throw InputError.at(url, `the oracle cannot be loaded: ${messageOf(error)}`);
  }
  throw InputError.at(url, 'its default export must be a function that returns the oracle');
}

/** Checks each answer, and turns it from the user's senses into the engine's minimisation. */
class OracleAdapter {
  private readonly signs: number[];
  private readonly cells: Cells;
  private readonly sum: CutSum;

  constructor(
    private readonly source: OracleModel,
    private readonly oracle: Oracle,
  ) {
    this.signs = source.model.objectives.map(({ maximised }) => (maximised ? -1 : 1));
    this.sum = new CutSum(source.model.firstStage);
    this.cells = new Cells(shapeOf(source.model), source.model.recourse.cells);
  }

  evaluate({ parameters }: GeneralScenario, { x, direction }: RecourseRequest): RecourseOutcome {
    const { signs } = this;
    const weights = direction.map((slope, i) => slope * signs[i]);
    const answer = this.ask({
      x: x.slice(),
      values: this.named(parameters),
      weights: [...weights],
    });
    const place = `${this.source.url}, answer`;
    checkObject(answer, place);
    if (answer instanceof Promise) throw InputError.at(place, 'an oracle must not be async');
    if (answer.status === 'unbounded') return { status: 'unbounded' };
    const numbers = (list: ArrayLike<number>, key: string, length: number): number[] =>
      checkList(list, `${place}.${key}`, length).map((v) => checkFinite(v, `${place}.${key}`));
    const gradient = Float64Array.from(numbers(answer.gradient, 'gradient', x.length));
    if (answer.status === 'infeasible') {
      const { violation } = answer;
      if (checkFinite(violation, `${place}.violation`) <= 0) {
        throw expected(`${place}.violation`, 'a positive number', violation);
      }
      return { status: 'infeasible', cut: through(this.sum, x, violation, gradient) };
    }
    if ((answer.status ?? 'optimal') !== 'optimal') {
      throw expected(`${place}.status`, 'optimal, infeasible or unbounded', answer.status);
    }
    const { offsets } = this.cells.load(this.source.model.recourse.links, parameters);
    const objectives = numbers([answer.value].flat(), 'value', signs.length).map(
      (value, i) => signs[i] * value + offsets[i],
    );
    const value = objectives.reduce((sum, objective, i) => sum + direction[i] * objective, 0);
    const slope = signs.length === 1 ? gradient.map((entry) => weights[0] * entry) : gradient;
    return { status: 'optimal', objectives, cut: through(this.sum, x, value, slope) };
  }

  private ask(request: OracleRequest): OracleAnswer {
    try {
      return this.oracle(request);
    } catch (error) {
      throw InputError.at(this.source.url, `the oracle threw: ${messageOf(error)}`);
    }
  }

  private named(parameters: Float64Array): OracleRequest['values'] {
    let used = 0;
    return Object.fromEntries(
      this.source.layout.map(([name, length]) => [
        name,
        length === null ? parameters[used++] : parameters.slice(used, (used += length)),
      ]),
    );
  }
}

/** The cut with this value and slope at x, which may lie so far out that its constant is rounding. */
function through(sum: CutSum, x: Float64Array, value: number, gradient: Float64Array): Affine {
  sum.clear().add(value);
  gradient.forEach((slope, j) => sum.add(-slope * x[j]));
  return { constant: sum.finish().constant, gradient };
}
