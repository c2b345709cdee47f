/** Random models of flows that binaries open, with cost and risk. Some arcs pay, and some numbers are random. */
import seedrandom from 'seedrandom';
import { ModelBuilder } from '../../src/api/builder.ts';
import { dice } from '../numerics/families.js';
import { problemOf } from './random-model.js';

const WRITERS = {
  /** Commodities on a ring with chords. Demands are met exactly, at least, or short at a price. */
  commodities(model, { whole, chance, pick, some }, cost, random) {
    const nodes = whole(3, 4);
    const goods = some(1, 3, () => some(nodes, nodes, () => []));
    some(6, 6, (a) => {
      const from = a % nodes;
      const to = (from + (a < nodes ? 1 : whole(2, nodes - 1))) % nodes;
      model.firstStage(`arc${a}`, { type: 'binary', cost: [whole(5, 60), whole(0, 20)] });
      const flows = goods.map((balances, k) => {
        const name = `flow${a}_${k}`;
        model.recourse(name, { cost: cost(), min: chance(0.02) ? random(0, 1) : 0, max: 70 });
        balances[from].push([name, 1]);
        balances[to].push([name, chance(0.03) ? pick([-0.5, -2, random(-2, -1)]) : -1]);
        return [name, chance(0.1) ? random(-1, 2) : 1];
      });
      model.constraint(`capacity${a}`, [...flows, [`arc${a}`, -whole(8, 40)]], { max: 0 });
    });
    goods.forEach((balances, k) => {
      const [amount, source, isLoose] = [random(0, 8), whole(0, nodes - 1), chance(0.3)];
      const sink = (source + whole(1, nodes - 1)) % nodes;
      if (chance(0.3)) {
        model.recourse(`short${k}`, { cost: [30, 30], max: 50 });
        balances[source].push([`short${k}`, 1]);
        balances[sink].push([`short${k}`, -1]);
      }
      balances.forEach((terms, node) => {
        const sign = node === sink ? -1 : 1;
        const side = node === source || node === sink ? amount : 0;
        const limits =
          isLoose && node === sink
            ? { min: side }
            : isLoose && node === source
              ? { min: 0 }
              : { equals: side };
        model.constraint(
          `node${node}_${k}`,
          terms.map(([name, value]) => [name, times(value, sign)]),
          limits,
        );
      });
    });
  },

  /** Sources, plants and landfills, where only a facility's load stands in its capacity row. */
  echelons(model, { whole, chance, some }, cost, random) {
    const [supplies, arrivals] = [some(2, 3, () => []), some(3, 3, () => [])];
    let flows = 0;
    const flowInto = (list) => {
      model.recourse(`flow${flows}`, { cost: cost() });
      return list[list.push(`flow${flows++}`) - 1];
    };
    const facility = (name, inflows) => {
      model.firstStage(name, { type: 'binary', cost: [whole(5, 60), whole(0, 20)] });
      model.recourse(`${name} load`, { cost: cost() });
      const stock = chance(0.1) ? random(0, 1) : 0;
      model.constraint(`${name} in`, [...inflows.map((flow) => [flow, 1]), [`${name} load`, -1]], {
        equals: stock,
      });
      model.constraint(`${name} most`, { [`${name} load`]: 1, [name]: -whole(8, 30) }, { max: 0 });
      if (chance(0.25))
        model.constraint(`${name} least`, { [`${name} load`]: 1, [name]: -1 }, { min: 0 });
    };
    some(3, 3, (p) => {
      facility(`plant${p}`, supplies.map(flowInto));
      const out = arrivals.map((list) => [flowInto(list), -1]);
      model.constraint(
        `residue${p}`,
        [[`plant${p} load`, chance(0.3) ? random(0, 1) : 0.5], ...out],
        { equals: 0 },
      );
    });
    arrivals.forEach((inflows, d) => facility(`landfill${d}`, inflows));
    supplies.forEach((list, s) =>
      model.constraint(
        `supply${s}`,
        list.map((flow) => [flow, 1]),
        { equals: random(2, 8) },
      ),
    );
  },

  /** Sensors within a budget lower the worst of some paths. */
  interdiction(model, { whole, chance, some }, cost, random) {
    const sensors = some(6, 6, (j) => `sensor${j}`);
    for (const name of sensors)
      model.firstStage(name, { type: 'binary', cost: [whole(0, 1), whole(0, 2)] });
    model.constraint(
      'budget',
      sensors.map((name) => [name, whole(2, 5)]),
      { max: whole(5, 10) },
    );
    model.recourse('worst', { cost: [whole(1, 3), whole(0, 2)], max: 100 });
    some(5, 8, (path) => {
      const guards = sensors.filter(() => chance(0.35)).map((name) => [name, whole(10, 30)]);
      model.constraint(`path${path}`, [['worst', 1], ...guards], { min: random(5, 25) });
    });
  },
};

const times = (value, sign) =>
  typeof value === 'number' ? value * sign : { ...value, times: sign };

export const FLOW_FAMILIES = Object.keys(WRITERS);

/** Every family has six binaries. */
export const DESIGNS = Array.from({ length: 64 }, (_, bits) =>
  Float64Array.from({ length: 6 }, (_, j) => (bits >> j) & 1),
);

export function flowProblem(family, seed, scenarios = 3) {
  const roll = dice(seedrandom(`${family} ${seed}`));
  const model = new ModelBuilder({ objectives: { cost: 'min', risk: 'min' } });
  const ranges = [];
  const random = (least, most) => ({ parameter: `p${ranges.push([least, most]) - 1}` });
  const pays = roll.chance(0.3);
  const cost = () => [roll.whole(pays ? -4 : 0, 6), roll.whole(0, 4)];
  WRITERS[family](model, roll, cost, random);
  const values = () =>
    Object.fromEntries(ranges.map((range, k) => [`p${k}`, roll.whole(...range)]));
  return problemOf(
    model.scenarios(
      roll.some(scenarios, scenarios, () => ({ probability: 1 / scenarios, values: values() })),
    ),
  );
}
