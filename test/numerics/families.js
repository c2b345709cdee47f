/** Tiny random models of the kinds that people write. Each takes a source of numbers in [0, 1). */
import { PlainModel } from './plain-model.js';

const PROBABILITIES = [[1], [0.5, 0.5], [0.3, 0.7], [0.2, 0.3, 0.5], [0.01, 0.49, 0.5]];
/** Enough for every link below. A term of this size is marked, so that it can be raised. */
export const SUFFICIENT_M = 777;

export function dice(random) {
  const whole = (least, most) => least + Math.floor(random() * (most - least + 1));
  return {
    whole,
    chance: (probability) => random() < probability,
    decimal: (least, most) => whole(100 * least, 100 * most) / 100,
    pick: (list) => list[whole(0, list.length - 1)],
    some: (least, most, make) => Array.from({ length: whole(least, most) }, (_, k) => make(k)),
  };
}

const ones = (columns, value = 1) => columns.map((j) => [j, value]);
const equals = (value) => ({ min: value, max: value });
const BINARY = { integer: true, max: 1 };

const WRITERS = {
  anything(model, { whole, chance, pick, some }) {
    const number = (least, most) =>
      chance(0.25) ? model.each(() => whole(least, most)) : whole(least, most);
    const ranges = [
      BINARY,
      { integer: true },
      { integer: true, min: -2, max: 3 },
      {},
      { max: 4 },
      { min: -Infinity },
    ];
    const xs = some(1, 3, () => model.add(1, { cost: whole(-2, 6), ...pick(ranges) }));
    const ys = some(1, 4, () =>
      model.add(2, {
        cost: number(-2, 5),
        ...pick([{}, {}, { max: number(0, 9) }, { min: -Infinity, max: 5 }]),
      }),
    );
    some(1, 4, () => {
      const own = chance(0.15);
      const value = () => (own ? whole(-4, 4) : number(-3, 3));
      const terms = (own ? xs : [...xs, ...ys]).filter(() => chance(0.6)).map((j) => [j, value()]);
      const side = own ? whole(-2, 7) : number(-2, 7);
      if (terms.length > 0)
        model.row(terms, pick([{ min: side }, { max: side }, { max: side }, equals(side)]));
    });
  },

  capacity(model, { decimal, chance, some }) {
    const loads = some(1, 2, () => []);
    some(2, 3, () => {
      const integer = chance(0.4);
      const size = integer ? 20 : 1;
      const plant = model.add(1, { cost: size * decimal(5, 20), integer });
      const runs = loads.map((load) => load[load.push(model.add(2, { cost: decimal(5, 25) })) - 1]);
      model.row([...ones(runs), [plant, model.each(() => -size * decimal(0.5, 1))]], { max: 0 });
    });
    for (const load of loads) {
      const short = chance(0.8) ? [model.add(2, { cost: 300, isPenalty: true })] : [];
      model.row(ones([...load, ...short]), { min: model.each(() => decimal(20, 99)) });
    }
  },

  portfolio(model, { decimal, chance, some }) {
    model.sense = 'max';
    const assets = some(2, 4, () =>
      model.add(1, { cost: decimal(-8, 3) / 100, min: chance(0.3) ? -0.3 : 0 }),
    );
    const weight = decimal(0.1, 0.9);
    const threshold = model.add(1, { cost: weight, min: -Infinity });
    const excess = model.add(2, { cost: 8 * weight });
    model.row(ones(assets), equals(1));
    const returns = assets.map((j) => [j, model.each(() => decimal(-0.3, 0.4))]);
    model.row([...ones([excess, threshold]), ...returns], { min: 0 });
  },

  lots(model, { decimal, chance, some }) {
    const stage = chance(0.5) ? 1 : 2;
    let stock = [];
    some(2, 4, () => {
      const setup = model.add(1, { cost: decimal(50, 300), ...BINARY });
      const [made, kept] = [
        model.add(stage, { cost: decimal(1, 5) }),
        model.add(2, { cost: decimal(0.2, 2) }),
      ];
      model.row(
        [
          [made, 1],
          [setup, -SUFFICIENT_M],
        ],
        { max: 0 },
      );
      model.row([...ones([made, ...stock]), [kept, -1]], equals(model.each(() => decimal(0, 80))));
      stock = [kept];
    });
  },

  arcs(model, { decimal, chance, some }) {
    const nodes = some(3, 4, () => []);
    nodes.forEach((leaving, from) =>
      nodes.forEach((entering, to) => {
        if (to === 0 || to === from || !chance(to === from + 1 ? 0.95 : 0.45)) return;
        const [built, flow] = [
          model.add(1, { cost: decimal(50, 300), ...BINARY }),
          model.add(2, { cost: decimal(0.5, 6) }),
        ];
        model.row(
          [
            [flow, 1],
            [built, -SUFFICIENT_M],
          ],
          { max: 0 },
        );
        entering.push([flow, 1]);
        leaving.push([flow, -1]);
      }),
    );
    for (const terms of nodes.slice(1)) {
      if (terms.length > 0) model.row(terms, equals(model.each(() => decimal(0, 60))));
    }
  },

  sites(model, { decimal, chance, some }) {
    const customers = some(2, 3, () => []);
    some(2, 3, () => {
      const site = model.add(1, { cost: decimal(50, 400), ...BINARY });
      const flows = customers.map(
        (list) => list[list.push(model.add(2, { cost: decimal(1, 9) })) - 1],
      );
      model.row([...ones(flows), [site, chance(0.5) ? -SUFFICIENT_M : -decimal(60, 150)]], {
        max: 0,
      });
    });
    for (const flows of customers) {
      const demand = model.each(() => decimal(5, 50));
      model.row(ones(flows), chance(0.5) ? { min: demand } : equals(demand));
    }
  },

  commodities(model, { decimal, chance, whole, some }) {
    const goods = some(2, 2, () => some(3, 3, () => []));
    for (const [from, to] of [
      [0, 1],
      [1, 2],
      [0, 2],
      [2, 1],
    ]) {
      const built = model.add(1, { cost: decimal(50, 300), ...BINARY });
      const flows = goods.map((nodes) => {
        const flow = model.add(2, { cost: decimal(chance(0.2) ? -6 : 0, 6) });
        nodes[from].push([flow, 1]);
        nodes[to].push([flow, -1]);
        return flow;
      });
      model.row([...ones(flows), [built, chance(0.3) ? -SUFFICIENT_M : -decimal(30, 120)]], {
        max: 0,
      });
    }
    for (const nodes of goods) {
      const [amount, sink] = [model.each(() => decimal(0, 40)), whole(1, 2)];
      const sides = [amount, 0, 0].with(
        sink,
        amount.map((value) => 0 - value),
      );
      nodes.forEach((terms, node) => model.row(terms, equals(sides[node])));
    }
  },

  echelons(model, { decimal, chance, some }) {
    const [supplies, arrivals] = [some(1, 2, () => []), some(2, 2, () => [])];
    const flowInto = (list) => list[list.push(model.add(2, { cost: decimal(1, 9) })) - 1];
    const facility = (inflows) => {
      const [site, load] = [
        model.add(1, { cost: decimal(50, 400), ...BINARY }),
        model.add(2, { cost: decimal(1, 5) }),
      ];
      model.row([...ones(inflows), [load, -1]], equals(0));
      model.row(
        [
          [load, 1],
          [site, chance(0.5) ? -SUFFICIENT_M : -decimal(40, 150)],
        ],
        { max: 0 },
      );
      if (chance(0.3))
        model.row(
          [
            [load, 1],
            [site, -decimal(1, 15)],
          ],
          { min: 0 },
        );
      return load;
    };
    some(2, 2, () => {
      const load = facility(supplies.map(flowInto));
      const residue = model.each(() => (chance(0.15) ? 0 : decimal(0.1, 0.9)));
      model.row([[load, residue], ...ones(arrivals.map(flowInto), -1)], equals(0));
    });
    arrivals.forEach(facility);
    for (const flows of supplies) model.row(ones(flows), equals(model.each(() => decimal(5, 50))));
  },

  interdiction(model, { whole, decimal, chance, some }) {
    const sensors = some(4, 5, () => model.add(1, { cost: decimal(0, 0.5), ...BINARY }));
    model.row(
      sensors.map((j) => [j, whole(2, 5)]),
      { max: whole(4, 9) },
    );
    const worst = model.add(2, { cost: 1 });
    some(3, 5, () => {
      const gain = model.each(() => decimal(5, 30));
      const guards = sensors.filter(() => chance(0.45));
      const drop = () => gain.map((value) => Math.round(value * whole(70, 130)) / 100);
      model.row([[worst, 1], ...guards.map((j) => [j, drop()])], { min: gain });
    });
  },

  newsvendor(model, { whole, decimal, chance }) {
    model.sense = 'max';
    const amount = 10 ** whole(0, 10);
    const order = model.add(1, { cost: 3, integer: chance(0.5) });
    const sold = model.add(2, {
      cost: -decimal(2, 6),
      max: model.each(() => (amount * whole(100, 900)) / 100),
    });
    const salvaged = model.add(2, { cost: chance(0.1) ? -3 : -decimal(0, 3.5) });
    model.row([...ones([sold, salvaged]), [order, -1]], { max: 0 });
  },

  reserve(model, { whole, decimal, chance }) {
    const amount = 10 ** whole(0, 11);
    const held = model.add(1, { cost: decimal(1, 5) / 100, integer: chance(0.3) });
    const borrowed = model.add(2, { cost: decimal(3, 15) / 100, isPenalty: true });
    model.row(ones([held, borrowed]), { min: model.each(() => (amount * whole(100, 900)) / 100) });
  },

  packs(model, { whole, chance, some }) {
    const packs = some(2, 3, () => model.add(1, { cost: whole(1, 5), integer: true }));
    const loose = model.add(2, { cost: 1, max: chance(0.5) ? 0 : 1 });
    const terms = packs.map((j, k) => [j, (k % 2 ? -2 : 2) * whole(1, 5)]);
    model.row(chance(0.5) ? terms : [...terms, [loose, 1]], equals(whole(0, 12)));
  },
};

export const FAMILIES = Object.keys(WRITERS);

export function randomModel(family, random) {
  const model = new PlainModel(dice(random).pick(PROBABILITIES));
  WRITERS[family](model, dice(random));
  if (!model.columns.some(({ stage }) => stage === 1)) return randomModel(family, random);
  return model;
}
