/**
 * A two-stage model as plain data: `columns` of { stage, cost, min, max, integer }, `rows` of
 * { terms: [[column, value]], min, max } and `probabilities`. A second-stage number may be a list,
 * with one value per scenario.
 */
import { solveExactly } from '../support/exact.js';

export const mapValue = (value, change) =>
  Array.isArray(value) ? value.map(change) : change(value);

export class PlainModel {
  columns = [];
  rows = [];
  sense = 'min';

  constructor(probabilities) {
    this.probabilities = probabilities;
  }

  add(stage, settings) {
    return this.columns.push({ stage, cost: 0, min: 0, max: Infinity, ...settings }) - 1;
  }

  row(terms, limits) {
    this.rows.push({ terms, min: -Infinity, max: Infinity, ...limits });
  }

  /** One value per scenario. */
  each(draw) {
    return this.probabilities.map(draw);
  }
}

export function toBuilder({ columns, rows, probabilities, sense }, ModelBuilder) {
  const builder = new ModelBuilder({ sense });
  const lists = [];
  const datum = (value) => (Array.isArray(value) ? `p${lists.push(value) - 1}` : value);
  const sign = sense === 'max' ? -1 : 1;
  columns.forEach(({ stage, cost, min, max, integer }, j) => {
    const settings = {
      cost: datum(mapValue(cost, (c) => sign * c)),
      min: datum(min),
      max: datum(max),
    };
    const add = stage === 1 ? 'firstStage' : 'recourse';
    builder[add](`v${j}`, { ...settings, type: integer ? 'integer' : 'continuous' });
  });
  rows.forEach(({ terms, min, max }, r) => {
    const named = terms.map(([j, value]) => [`v${j}`, datum(value)]);
    const isEquation = String(min) === String(max);
    builder.constraint(
      `r${r}`,
      named,
      isEquation ? { equals: datum(min) } : { min: datum(min), max: datum(max) },
    );
  });
  const values = (s) => Object.fromEntries(lists.map((list, k) => [`p${k}`, list[s]]));
  return builder.scenarios(
    probabilities.map((probability, s) => ({ probability, values: values(s) })),
  );
}

/** The status and the least cost, from the extensive form in exact arithmetic. */
export function exactOptimum({ columns, rows, probabilities }) {
  const [allColumns, allRows] = [[], []];
  const places = [];
  probabilities.forEach((probability, s) => {
    const at = (value) => (Array.isArray(value) ? value[s] : value);
    columns.forEach(({ stage, cost, min, max, integer }, j) => {
      if (stage === 1 && s > 0) return;
      const weighted = stage === 1 ? cost : Number((probability * at(cost)).toPrecision(14));
      places[j] = allColumns.push({ cost: weighted, range: [at(min), at(max)], integer }) - 1;
    });
    for (const { terms, min, max } of rows) {
      const entries = [];
      for (const [j, value] of terms) entries[places[j]] = at(value);
      allRows.push({ entries, range: [at(min), at(max)] });
    }
  });
  const distinct = new Map(allRows.map((row) => [`${row.entries}|${row.range}`, row]));
  return solveExactly(allColumns, [...distinct.values()]);
}
