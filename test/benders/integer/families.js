/** Tiny random models with integer recourse and a first stage that can be listed, and their exact values. */
import seedrandom from 'seedrandom';
import { dice, SUFFICIENT_M } from '../../numerics/families.js';
import { exactOptimum, PlainModel } from '../../numerics/plain-model.js';

const PROBABILITIES = [[1], [0.5, 0.5], [0.3, 0.7], [0.2, 0.3, 0.5]];
const BINARY = { integer: true, max: 1 };
const ones = (columns) => columns.map((j) => [j, 1]);
const equals = (value) => ({ min: value, max: value });

/** Each takes the ranges that its first-stage variables may have. */
const WRITERS = {
  anything(model, { whole, chance, pick, some }, ranges) {
    const number = (least, most) =>
      chance(0.3) ? model.each(() => whole(least, most)) : whole(least, most);
    const xs = some(1, 3, () => model.add(1, { cost: whole(-3, 6), ...pick(ranges) }));
    const kinds = () => [
      BINARY,
      { integer: true, max: number(0, 5) },
      { integer: true, min: -1.5, max: 3.5 },
      { integer: true },
    ];
    const ys = some(2, 4, (k) =>
      model.add(2, { cost: number(-2, 5), ...pick([...kinds(), ...(k ? [{}, { max: 4 }] : [])]) }),
    );
    some(1, 3, () => {
      const terms = [...xs, ...ys].filter(() => chance(0.6)).map((j) => [j, number(-4, 4)]);
      const side = number(-2, 7);
      if (terms.length > 0)
        model.row(terms, pick([{ min: side }, { max: side }, { max: side }, equals(side)]));
    });
  },

  /** A capacity may be exceeded at a price, or not at all. */
  servers(model, { whole, chance, pick, some }, ranges) {
    const clients = some(2, 3, () => []);
    some(2, 3, () => {
      const server = model.add(1, { cost: whole(2, 25), ...pick(ranges), min: 0 });
      const loads = clients.map((choices) => {
        const served = model.add(2, { cost: -whole(0, 15), ...BINARY });
        choices.push(served);
        return [served, whole(0, 9)];
      });
      const excess = chance(0.8)
        ? [[model.add(2, { cost: whole(1, 20), isPenalty: true }), -1]]
        : [];
      model.row([...loads, ...excess, [server, -whole(4, 12)]], { max: 0 });
    });
    for (const choices of clients) model.row(ones(choices), equals(model.each(() => whole(0, 1))));
  },

  knapsacks(model, { whole, decimal, pick, some }, ranges) {
    const xs = some(2, 3, () => model.add(1, { cost: decimal(1, 30), ...pick(ranges) }));
    const ys = some(3, 5, () => model.add(2, { cost: model.each(() => whole(1, 40)), ...BINARY }));
    some(1, 2, () => {
      const terms = [...xs, ...ys].map((j) => [j, whole(1, 20)]);
      model.row(terms, { min: model.each(() => whole(20, 60)) });
    });
  },

  /** The LP serves most designs, and whole packs serve few. */
  packs(model, { whole, pick, some }, ranges) {
    const xs = some(2, 3, () => model.add(1, { cost: whole(-3, 5), ...pick(ranges) }));
    const packs = some(1, 2, () => model.add(2, { cost: whole(0, 5), integer: true, max: 9 }));
    const terms = [
      ...xs.map((j) => [j, whole(1, 3)]),
      ...packs.map((j) => [j, pick([2, 3, 4, 6])]),
    ];
    model.row(terms, equals(model.each(() => whole(6, 14))));
  },

  setups(model, { decimal, chance, pick, some }, ranges) {
    const supplies = some(2, 3, () => {
      const plant = model.add(1, { cost: decimal(5, 60), ...pick(ranges), min: 0 });
      const setup = model.add(2, { cost: model.each(() => decimal(10, 90)), ...BINARY });
      const made = model.add(2, { cost: decimal(1, 5) });
      const gated = (gate, size) => model.row([...ones([made]), [gate, -size]], { max: 0 });
      gated(setup, SUFFICIENT_M);
      gated(plant, chance(0.4) ? SUFFICIENT_M : decimal(10, 50));
      return made;
    });
    const short = chance(0.6) ? [model.add(2, { cost: 30, isPenalty: true })] : [];
    model.row(ones([...supplies, ...short]), { min: model.each(() => decimal(0, 70)) });
  },
};

export const FAMILIES = Object.keys(WRITERS);

/** @param isBinary False lets a first-stage variable have up to five values. */
export function integerModel(family, seed, isBinary = false) {
  const roll = dice(seedrandom(`${family} ${seed}`));
  const model = new PlainModel(roll.pick(PROBABILITIES));
  const others = [BINARY, { integer: true, max: 2 }, { integer: true, min: -1, max: 3 }];
  WRITERS[family](model, roll, isBinary ? [BINARY] : [BINARY, ...others]);
  return { model, roll };
}

/**
 * Every design, with its own cost and each scenario's: infinite if it cannot be served, −∞ if it is
 * unbounded, and NaN where exact arithmetic gave up.
 */
export function enumerate({ columns, rows, probabilities }) {
  const first = columns.filter(({ stage }) => stage === 1);
  const valuesOf = ({ min, max }) => Array.from({ length: max - min + 1 }, (_, k) => min + k);
  const designs = first.reduce(
    (starts, column) => starts.flatMap((start) => valuesOf(column).map((v) => [...start, v])),
    [[]],
  );
  return designs.map((x) => {
    const recourse = probabilities.map((_, s) => {
      const at = (value) => (Array.isArray(value) ? value[s] : value);
      const { status, value } = exactOptimum({
        probabilities: [1],
        columns: columns.map((column) => {
          const { cost, min, max } = column;
          const held = x[first.indexOf(column)];
          if (held !== undefined) return { ...column, cost: 0, min: held, max: held };
          return { ...column, cost: at(cost), min: at(min), max: at(max) };
        }),
        rows: rows.map(({ terms, min, max }) => ({
          terms: terms.map(([j, entry]) => [j, at(entry)]),
          ...{ min: at(min), max: at(max) },
        })),
      });
      return { optimal: value, infeasible: Infinity, unbounded: -Infinity, unknown: NaN }[status];
    });
    return { x, cost: x.reduce((sum, v, j) => sum + v * first[j].cost, 0), recourse };
  });
}

/** Knapsacks in both stages, with enough items that the master is the hard part. */
export function hardMaster(seed, items = 26) {
  const { whole, some } = dice(seedrandom(`hard master ${seed}`));
  const model = new PlainModel([0.25, 0.75]);
  const xs = some(items, items, () => model.add(1, { cost: whole(40, 100), ...BINARY }));
  const ys = some(16, 16, () => model.add(2, { cost: model.each(() => whole(5, 30)), ...BINARY }));
  const cover = (columns) => {
    const terms = columns.map((j) => [j, whole(1, 100)]);
    model.row(terms, { min: Math.floor(terms.reduce((sum, [, size]) => sum + size, 0) / 2) });
  };
  some(6, 6, () => cover(xs));
  cover([...xs.slice(0, 4), ...ys]);
  return model;
}
