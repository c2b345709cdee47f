/** Describes a two-stage problem by vectors and sparse matrices. */
import { checkList, checkObject, expected, isList } from '../problem/arguments.js';
import { InputError } from '../problem/errors.js';
import {
  type Coefficient,
  ModelBuilder,
  type ModelSettings,
  type RecourseVariable,
} from './builder.js';
import type { Model } from './model.js';
import type { ParameterDistribution, Sampler, Scenario } from './uncertainty.js';

/** As triplets, or by rows: row r has the entries from starts[r] up to starts[r + 1]. */
export type SparseMatrix<Value = Coefficient> = {
  columns: ArrayLike<number>;
  values: ArrayLike<Value>;
} & ({ rows: ArrayLike<number> } | { starts: ArrayLike<number> });

/** lower ≤ variables ≤ upper, and rowLower ≤ rows ≤ rowUpper. */
export interface MatrixStage<Value> {
  /** A vector, or with two objectives a pair of vectors. Its length is the number of variables. */
  cost: ArrayLike<Value> | readonly ArrayLike<Value>[];
  /** Default: x0, x1, … in the first stage, and y0, y1, … in the recourse. */
  names?: readonly string[];
  /** Default: 0. */
  lower?: ArrayLike<Value>;
  /** Default: Infinity. */
  upper?: ArrayLike<Value>;
  /** Default: `continuous`. */
  types?: readonly RecourseVariable['type'][];
  /** The entries on this stage's own variables. */
  matrix?: SparseMatrix<Value>;
  /** Default: -Infinity. */
  rowLower?: ArrayLike<Value>;
  /** Default: Infinity. */
  rowUpper?: ArrayLike<Value>;
}

export interface MatrixDefinition extends ModelSettings {
  firstStage: MatrixStage<number>;
  /** `technology` holds the entries of the recourse rows on the first-stage variables. */
  recourse: MatrixStage<Coefficient> & { technology?: SparseMatrix };
  constant?: Coefficient | readonly Coefficient[];
  scenarios?: readonly Scenario[];
  distributions?: Record<string, ParameterDistribution>;
  sampler?: Sampler;
}

const STAGE_KEYS = ['cost', 'names', 'lower', 'upper', 'matrix', 'rowLower', 'rowUpper', 'types'];

export function matrixModel(definition: MatrixDefinition): Model {
  const { firstStage, recourse, constant, scenarios, distributions, sampler, ...settings } =
    checkObject(definition, 'model');
  const builder = new ModelBuilder(settings);
  checkObject(firstStage, 'firstStage', STAGE_KEYS);
  checkObject(recourse, 'recourse', [...STAGE_KEYS, 'technology']);

  const first = variablesOf(firstStage, 'firstStage', 'x');
  for (const [name, variable] of first) builder.firstStage(name, variable);
  const second = variablesOf(recourse, 'recourse', 'y');
  for (const [name, variable] of second) builder.recourse(name, variable);

  addRows(builder, firstStage, 'firstStage', [['matrix', firstStage.matrix, first]]);
  addRows(builder, recourse, 'recourse', [
    ['technology', recourse.technology, first],
    ['matrix', recourse.matrix, second],
  ]);
  if (constant !== undefined) builder.constant(constant);
  if (scenarios !== undefined) builder.scenarios(scenarios);
  if (distributions !== undefined) builder.distributions(distributions);
  if (sampler !== undefined) builder.sampler(sampler);
  return builder;
}

type Variables<Value> = [name: string, variable: RecourseVariable<Value>][];

function variablesOf<Value>(
  stage: MatrixStage<Value>,
  place: string,
  prefix: string,
): Variables<Value> {
  const given = checkList<unknown>(stage.cost, `${place}.cost`);
  const vectors = (isList(given[0]) ? given : [given]) as ArrayLike<Value>[];
  const count = vectors[0].length;
  const costs = vectors.map((vector, i) => checkList(vector, `${place}.cost[${i}]`, count));
  const names = stage.names && checkList(stage.names, `${place}.names`, count);
  const lower = stage.lower && checkList(stage.lower, `${place}.lower`, count);
  const upper = stage.upper && checkList(stage.upper, `${place}.upper`, count);
  const types = stage.types && checkList(stage.types, `${place}.types`, count);
  return Array.from({ length: count }, (_, j) => [
    names ? names[j] : `${prefix}${j}`,
    { cost: costs.map((vector) => vector[j]), min: lower?.[j], max: upper?.[j], type: types?.[j] },
  ]);
}

function addRows(
  builder: ModelBuilder,
  stage: MatrixStage<Coefficient>,
  place: string,
  matrices: [key: string, matrix: SparseMatrix | undefined, variables: Variables<unknown>][],
): void {
  const lower = stage.rowLower && checkList(stage.rowLower, `${place}.rowLower`);
  const upper = stage.rowUpper && checkList(stage.rowUpper, `${place}.rowUpper`, lower?.length);
  const terms = (lower ?? upper ?? []).map((): [string, Coefficient][] => []);
  for (const [key, matrix, variables] of matrices) {
    if (matrix === undefined) continue;
    const at = `${place}.${key}`;
    if (!lower && !upper) throw InputError.at(at, 'its rows need rowLower, rowUpper or both');
    checkObject(matrix, at, ['rows', 'starts', 'columns', 'values']);
    const values = checkList(matrix.values, `${at}.values`);
    const columns = checkIndices(matrix.columns, `${at}.columns`, values.length, variables.length);
    rowsOf(matrix, at, terms.length).forEach((row, k) => {
      terms[row].push([variables[columns[k]][0], values[k]]);
    });
  }
  terms.forEach((row, r) => {
    const limits = { min: lower ? lower[r] : -Infinity, max: upper ? upper[r] : Infinity };
    builder.constraint(`${place}[${r}]`, row, limits);
  });
}

/** The row of each entry. */
function rowsOf(matrix: SparseMatrix, place: string, rows: number): number[] {
  const entries = matrix.values.length;
  if (!('starts' in matrix)) return checkIndices(matrix.rows, `${place}.rows`, entries, rows);
  const starts = checkIndices(matrix.starts, `${place}.starts`, rows + 1, entries + 1);
  if (
    starts[0] !== 0 ||
    starts[rows] !== entries ||
    starts.some((start, r) => start < starts[r - 1])
  ) {
    throw InputError.at(`${place}.starts`, `must rise from 0 to ${entries}, the number of entries`);
  }
  return starts.slice(1).flatMap((end, r) => new Array<number>(end - starts[r]).fill(r));
}

function checkIndices(
  given: ArrayLike<number>,
  place: string,
  length: number,
  limit: number,
): number[] {
  const indices = checkList(given, place, length);
  const wrong = indices.findIndex(
    (index) => !Number.isInteger(index) || index < 0 || index >= limit,
  );
  if (wrong >= 0) throw expected(`${place}[${wrong}]`, `an index below ${limit}`, indices[wrong]);
  return indices;
}
