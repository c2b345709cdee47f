/** Rescales a recourse once, by powers of two, so that no answer depends on the user's units. */
import type { Constraints } from '../lp/presolve/propagation.js';
import { RowBuilder } from '../lp/row-builder.js';
import { chooseScales, typicalCost } from '../lp/scaling.js';
import { Cells, type GeneralModel, type Links, type Recourse, shapeOf } from './model.js';

/** First-stage variables, integers and objectives keep their units. */
export interface ScaledRecourse extends Recourse {
  /** A recourse variable is its scaled value times this. */
  columnScales: Float64Array;
  /** The size of a scaled cost, for each objective. */
  typicalCosts: number[];
}

export function scaleRecourse(model: GeneralModel): ScaledRecourse {
  const { recourse } = model;
  const { starts, splits, indices, links } = recourse;
  const sizes = cellSizes(model);
  const integer = [
    ...recourse.columnNames.map((_, k) => recourse.integer?.[k] === 1),
    ...model.firstStage.integer,
  ];
  const chosen = chooseScales(typicalConstraints(model, sizes), integer);
  const [rowScales, columnScales] = [chosen.rows, chosen.columns.slice(0, sizes.lower.length)];

  const scales = new Cells(shapeOf(model));
  rowScales.forEach((scale, r) => {
    for (let e = starts[r]; e < starts[r + 1]; e++) {
      scales.entries[e] = e < splits[r] ? scale * columnScales[indices[e]] : scale;
    }
  });
  for (const view of [scales.rhs, scales.below, scales.above]) view.set(rowScales);
  for (const view of [scales.lower, scales.upper]) view.set(columnScales.map((scale) => 1 / scale));
  for (const view of scales.costs) view.set(columnScales);
  scales.offsets.fill(1);

  const scaledLinks: Links = {
    ...links,
    bases: links.bases.map((base, i) => base * scales.all[links.cells[i]]),
    factors: links.factors.map((factor, i) => factor * scales.all[links.cells[i]]),
  };
  return {
    ...recourse,
    cells: recourse.cells.map((value, cell) => value * scales.all[cell]),
    links: scaledLinks,
    columnScales,
    typicalCosts: sizes.costs.map((costs) => typicalCost(costs.map((c, k) => c * columnScales[k]))),
  };
}

/** The magnitude of each cell. That of a random one is not its mean's, which may cancel to zero. */
function cellSizes(model: GeneralModel): Cells {
  const { cells, links } = model.recourse;
  const spreads = model.blocks.flatMap((block): number[] => {
    if (block.kind === 'uniform') return [(block.max - block.min) / 4];
    if (block.kind === 'normal') return [block.standardDeviation];
    const { size, values } = block;
    const spread = new Array<number>(size).fill(0);
    for (let i = size; i < values.length; i++) {
      const step = Math.abs(values[i] - values[i - size]);
      if (step < Infinity) spread[i % size] += (step * size) / values.length;
    }
    return spread;
  });
  const sizes = new Cells(shapeOf(model), cells.map(Math.abs));
  links.cells.forEach((cell, i) => {
    const spread = Math.abs(links.factors[i]) * spreads[links.parameters[i]];
    sizes.all[cell] = Math.max(sizes.all[cell], spread);
  });
  return sizes;
}

/**
 * The recourse with every number at its size and its mean's sign. The first stage follows the
 * recourse's columns, and only its integers have entries: they alone have a natural unit.
 */
function typicalConstraints(model: GeneralModel, sizes: Cells): Constraints {
  const { starts, splits, indices, cells } = model.recourse;
  const { integer } = model.firstStage;
  const typical = new Cells(
    shapeOf(model),
    sizes.all.map((size, cell) => (cells[cell] < 0 ? -size : size)),
  );
  const columns = typical.lower.length;
  const builder = new RowBuilder();
  typical.rhs.forEach((rhs, row) => {
    for (let e = starts[row]; e < starts[row + 1]; e++) {
      if (e < splits[row]) builder.entry(indices[e], typical.entries[e]);
      else if (integer[indices[e]]) builder.entry(columns + indices[e], typical.entries[e]);
    }
    builder.endRow(rhs + typical.below[row], rhs + typical.above[row]);
  });
  const [lower, upper] = [typical.lower, typical.upper].map((side) => {
    const all = new Float64Array(columns + integer.length);
    all.set(side);
    return all;
  });
  return { ...builder.finish(), columns: lower.length, lower, upper };
}
