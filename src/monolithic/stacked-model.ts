/** The first stage and every scenario of a sample in one matrix, with each objective beside it. */
import { throwIfInterrupted } from '../lp/interruption.js';
import { RowBuilder, type Rows } from '../lp/row-builder.js';
import { InputError } from '../problem/errors.js';
import { effectiveBounds } from '../problem/first-stage.js';
import { whyMonolithic } from '../problem/integer-recourse.js';
import type {
  Formulation,
  RecourseProgram,
  SparseRow,
  TwoStageProblem,
} from '../problem/problem.js';
import { type Sample, sampleMembers, scenarioSource } from '../problem/sample.js';
import type { SolveSettings } from '../problem/solver.js';
import { thresholdCount } from '../problem/tail/thresholds.js';

type Objectives = Pick<StackedModel, 'costs' | 'offsets'>;

export interface StackedModel extends Rows {
  columns: number;
  /** How many columns each scenario has. They follow the first stage's. */
  width: number;
  lower: Float64Array;
  upper: Float64Array;
  integer: Int32Array;
  /** By objective: the expected cost of each column, and the constant. */
  costs: Float64Array[];
  offsets: number[];
  /** The same for the model's own objectives, if those above are blended with a tail. */
  unblended?: Objectives;
  columnName(column: number): string;
  rowName(row: number): string;
}

/** The memory that the WebAssembly build of HiGHS can address. */
const MEMORY_BYTES = 2 ** 31;
/** The least that HiGHS needs for its copies of a model, before any search. */
const BYTES_PER_LINE = 250;
const BYTES_PER_ENTRY = 100;

export function stackScenarios(
  problem: TwoStageProblem,
  sample: Sample,
  formulation: Formulation,
  fixed?: SolveSettings['fixed'],
): StackedModel {
  const { firstStage, aggregation } = problem;
  const members = sampleMembers(problem, sample);
  const size = firstStage.names.length;
  const recourseOf = (scenario: unknown): RecourseProgram => {
    if (problem.recourseProgram) return problem.recourseProgram(scenario, formulation);
    throw InputError.at('method', 'a model that has only an oracle has no monolithic form');
  };
  // Every scenario has the shape of the first, which lends its names to all.
  const shape = recourseOf(problem.scenario(scenarioSource(members[0])));
  refuseIfTooLarge(problem, shape, members.length);

  const columns = size + members.length * shape.columns;
  const [lower, upper] = [new Float64Array(columns), new Float64Array(columns)];
  const bounds = effectiveBounds(firstStage, fixed);
  lower.set(bounds.lower);
  upper.set(bounds.upper);
  const integer = new Int32Array(columns);
  integer.set(firstStage.integer.map(Number));
  const firstCosts = (variables: number): Objectives => {
    const costs = firstStage.costs.map(() => new Float64Array(columns));
    costs.forEach((cost, i) => cost.set(firstStage.costs[i].subarray(0, variables)));
    return { costs, offsets: [...firstStage.offsets] };
  };
  const objectives = firstCosts(size);
  const unblended = problem.tail && firstCosts(size - thresholdCount(problem.tail));

  const builder = new RowBuilder();
  const summaries: number[][] = [];
  members.forEach((member, s) => {
    throwIfInterrupted();
    const scenario = problem.scenario(scenarioSource(member));
    const recourse = recourseOf(scenario);
    if (aggregation && formulation === 'tight') summaries.push(aggregation.summarise(scenario));
    const shift = s * shape.columns;
    lower.set(recourse.lower.subarray(0, shape.columns), size + shift);
    upper.set(recourse.upper.subarray(0, shape.columns), size + shift);
    if (recourse.integer) integer.set(recourse.integer, size + shift);
    const addCosts = (sum: Objectives, own: Pick<RecourseProgram, 'costs' | 'offsets'>): void =>
      sum.costs.forEach((cost, i) => {
        sum.offsets[i] += member.probability * own.offsets[i];
        for (let k = 0; k < shape.columns; k++) {
          cost[size + shift + k] = member.probability * own.costs[i][k];
        }
      });
    addCosts(objectives, recourse);
    if (unblended && recourse.unblended) addCosts(unblended, recourse.unblended);
    const { starts, indices, values } = recourse.matrix;
    for (let row = 0; row < shape.rows; row++) {
      for (let k = starts[row]; k < starts[row + 1]; k++) {
        builder.entry(indices[k] < size ? indices[k] : indices[k] + shift, values[k]);
      }
      builder.endRow(recourse.rowLower[row], recourse.rowUpper[row]);
    }
  });
  const recourseRows = builder.count;
  const ownRows: SparseRow[] = [
    ...firstStage.rows,
    ...(aggregation && summaries.length > 0 ? aggregation.rows(summaries) : []),
  ];
  for (const row of ownRows) {
    row.indices.forEach((j, k) => builder.entry(j, row.values[k]));
    builder.endRow(row.lower, row.upper);
  }

  const perScenario = (name: (k: number) => string, k: number, count: number): string =>
    `${name(k % count)}_s${Math.floor(k / count) + 1}`;
  return {
    ...builder.finish(),
    ...{ columns, lower, upper, integer, ...objectives, unblended },
    width: shape.columns,
    columnName: (j) =>
      j < size
        ? firstStage.names[j]
        : perScenario((k) => shape.columnName(k), j - size, shape.columns),
    rowName: (row) =>
      row < recourseRows
        ? perScenario((k) => shape.rowName(k), row, shape.rows)
        : (ownRows[row - recourseRows].name ?? `first_stage_${row - recourseRows + 1}`),
  };
}

function refuseIfTooLarge(
  problem: TwoStageProblem,
  { columns, rows, matrix }: RecourseProgram,
  scenarios: number,
): void {
  const perScenario = (columns + rows) * BYTES_PER_LINE + matrix.starts[rows] * BYTES_PER_ENTRY;
  if (perScenario * scenarios <= MEMORY_BYTES) return;
  const gigabytes = ((perScenario * scenarios) / 2 ** 30).toFixed(1);
  // The thresholds of a tail are no obstacle to Benders.
  const { firstStage, tail } = problem;
  const integer = firstStage.integer.slice(0, firstStage.names.length - thresholdCount(tail));
  const hasNoChoice = whyMonolithic({ ...problem, firstStage: { ...firstStage, integer } });
  const other = hasNoChoice ? '' : 'the benders method, or ';
  throw InputError.at(
    'method',
    `the monolithic model of ${scenarios} scenarios needs at least ${gigabytes} GB, and WebAssembly ` +
      `has 2 GB; use ${other}at most ${Math.floor(MEMORY_BYTES / perScenario)} scenarios`,
  );
}
