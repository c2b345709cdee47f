/** Ways of writing a model with extreme numbers. Each changes a plain model in place. */
import { SUFFICIENT_M } from './families.js';
import { mapValue } from './plain-model.js';

const times = (value, factor) => mapValue(value, (number) => number * factor);

/** These may change the optimum, so the exact solver sees them. */
export const ADDITIONS = {
  'far bounds'({ columns }, { whole, chance }) {
    const [far, share] = [10 ** whole(9, 15), chance(0.5) ? 1 : 0.5];
    for (const column of columns) {
      if (column.max === Infinity && chance(share)) column.max = far;
      if (column.min === -Infinity && chance(share)) column.min = -far;
    }
  },

  'a big M'({ rows }, { pick }) {
    const big = pick([1e6, 1e7, 1e8, 1e9, 1e9, 1e9]);
    for (const term of rows.flatMap(({ terms }) => terms))
      if (term[1] === -SUFFICIENT_M) term[1] = -big;
  },

  'a prohibitive price'(model, { whole, chance, pick, some }) {
    const cost = 10 ** whole(6, 20);
    const [penalty] = model.columns.filter(({ isPenalty }) => isPenalty);
    if (penalty && chance(0.5))
      for (const column of model.columns) if (column.isPenalty) column.cost = cost;
    some(model.rows.length > 0 ? 1 : 0, Math.min(3, model.rows.length), () => {
      const { terms, min } = pick(model.rows);
      const stage = chance(0.7) && terms.some(([j]) => model.columns[j].stage === 2) ? 2 : 1;
      const kind = stage === 1 && chance(0.5) ? { integer: true, max: 1 } : {};
      terms.push([model.add(stage, { cost, ...kind }), min === -Infinity ? -1 : 1]);
    });
  },
};

/** These keep the optimum, but for the factor that they return. */
export const RESCALINGS = {
  'rescaled columns'({ columns, rows }, { whole, chance }) {
    const share = chance(0.5) ? 1 : 0.4;
    const units = columns.map(({ integer }) =>
      !integer && chance(share) ? 10 ** whole(-6, 12) : 1,
    );
    columns.forEach((column, j) => {
      column.cost = times(column.cost, units[j]);
      for (const side of ['min', 'max']) column[side] = times(column[side], 1 / units[j]);
    });
    for (const term of rows.flatMap(({ terms }) => terms)) term[1] = times(term[1], units[term[0]]);
    return 1;
  },

  'rescaled rows'({ rows }, { whole, chance }) {
    for (const row of rows) {
      const factor = chance(0.7) ? 10 ** whole(-6, 12) : 1;
      for (const side of ['min', 'max']) row[side] = times(row[side], factor);
      for (const term of row.terms) term[1] = times(term[1], factor);
    }
    return 1;
  },

  'a rescaled objective'({ columns }, { whole }) {
    const factor = 10 ** whole(-6, 12);
    for (const column of columns) column.cost = times(column.cost, factor);
    return factor;
  },
};

export const DISTORTIONS = [...Object.keys(ADDITIONS), ...Object.keys(RESCALINGS)];
