/** Checks a packed model that came from another process, before any index in it is followed. */
import { InputError } from '../problem/errors.js';
import type { FirstStage, SparseRow } from '../problem/problem.js';
import { type GeneralModel, type RandomBlock, shapeOf, cellCount } from './model.js';
import { parameterCount, totalOf } from './randomness.js';

/** The longest list of scenarios that a model may ask for. */
export const LARGEST_ENUMERATION = 10_000_000;

export function checkModel(data: unknown): GeneralModel {
  const model = (data ?? {}) as GeneralModel;
  const { objectives, firstStage, recourse, blocks, enumerationLimit, drawn } = model;
  expect(
    'objectives',
    isList(objectives, (o) => typeof o?.name === 'string' && typeof o.maximised === 'boolean') &&
      [1, 2].includes(objectives.length),
  );
  expect('enumerationLimit', enumerationLimit >= 1 && enumerationLimit <= LARGEST_ENUMERATION);
  expect('blocks', isList(blocks, isBlock));
  expect('drawn', !drawn || (isBlock(drawn) && drawn.size === parameterCount(blocks)));
  expect('firstStage', isFirstStage(firstStage, objectives.length));
  expect('recourse', Boolean(recourse) && hasSoundSparsity(model) && hasSoundCells(model));
  return model;
}

function expect(part: string, holds: boolean): void {
  if (!holds) throw InputError.at(`model.${part}`, 'is not as lshaped packs it');
}

function isList<T>(list: readonly T[], holds: (item: T) => boolean): boolean {
  return Array.isArray(list) && list.every(holds);
}

function isNames(names: readonly string[]): boolean {
  return isList(names, (name) => typeof name === 'string');
}

function isNumbers(values: Float64Array, length: number): boolean {
  return values instanceof Float64Array && values.length === length && !values.includes(NaN);
}

function isIndices(indices: Int32Array, length: number, limit: number): boolean {
  if (!(indices instanceof Int32Array) || indices.length !== length) return false;
  for (let i = 0; i < length; i++) if (indices[i] < 0 || indices[i] >= limit) return false;
  return true;
}

function isBlock(block: RandomBlock): boolean {
  if (block?.kind === 'uniform') return Number.isFinite(block.max - block.min);
  if (block?.kind === 'normal') return Number.isFinite(block.mean + block.standardDeviation);
  if (block?.kind !== 'discrete') return false;
  const { size, probabilities, values } = block;
  return (
    Number.isInteger(size) &&
    isNumbers(probabilities, probabilities?.length) &&
    probabilities.every((probability) => probability >= 0 && probability < Infinity) &&
    totalOf(probabilities) > 0 &&
    isNumbers(values, size * probabilities.length)
  );
}

function isFirstStage(stage: FirstStage, objectives: number): boolean {
  if (!stage || !isNames(stage.names)) return false;
  const size = stage.names.length;
  const isRow = (row: SparseRow): boolean =>
    isList(row?.indices, (j) => Number.isInteger(j) && j >= 0 && j < size) &&
    isList(row.values, Number.isFinite) &&
    row.values.length === row.indices.length &&
    row.lower < Infinity &&
    row.upper > -Infinity;
  return (
    isNumbers(stage.lower, size) &&
    isNumbers(stage.upper, size) &&
    isList(stage.integer, (flag) => typeof flag === 'boolean') &&
    stage.integer.length === size &&
    isList(stage.costs, (costs) => isNumbers(costs, size)) &&
    isList(stage.offsets, Number.isFinite) &&
    [stage.costs.length, stage.offsets.length].every((length) => length === objectives) &&
    isList(stage.rows, isRow)
  );
}

function hasSoundSparsity({ recourse, firstStage }: GeneralModel): boolean {
  const { columnNames, rowNames, starts, splits, indices } = recourse;
  if (!isNames(columnNames) || !isNames(rowNames)) return false;
  if (!isIndices(indices, indices?.length, Infinity)) return false;
  if (!isIndices(starts, rowNames.length + 1, indices.length + 1)) return false;
  if (!isIndices(splits, rowNames.length, indices.length + 1)) return false;
  for (let row = 0; row < splits.length; row++) {
    if (starts[row] > splits[row] || splits[row] > starts[row + 1]) return false;
    for (let e = starts[row]; e < starts[row + 1]; e++) {
      if (indices[e] >= (e < splits[row] ? columnNames : firstStage.names).length) return false;
    }
  }
  return true;
}

function hasSoundCells(model: GeneralModel): boolean {
  const { cells, links, integer, columnNames } = model.recourse;
  const count = links?.cells?.length;
  return (
    isNumbers(cells, cellCount(shapeOf(model))) &&
    isIndices(links?.cells, count, cells.length) &&
    isIndices(links.parameters, count, parameterCount(model.blocks)) &&
    isNumbers(links.bases, count) &&
    isNumbers(links.factors, count) &&
    (integer === undefined || isIndices(integer, columnNames.length, 2))
  );
}
