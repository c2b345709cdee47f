import { ModelBuilder } from '../../dist/index.js';

/** Buy at 1, and sell at 3 up to the demand. Without demands, the caller gives them. */
export function newsvendor(...demands) {
  const model = new ModelBuilder({ sense: 'max' })
    .firstStage('order', { cost: -1, max: 100 })
    .recourse('sold', { cost: 3 })
    .constraint('stock', { sold: 1, order: -1 }, { max: 0 })
    .constraint('demand', { sold: 1 }, { max: 'demand' });
  if (demands.length === 0) return model;
  return model.scenarios(demands.map((demand) => ({ values: { demand } })));
}

/** Items that take room in three ways, whose best packing takes a search of many nodes. */
export function knapsack() {
  const items = Array.from({ length: 20 }, (_, j) => `x${j}`);
  const size = (j, way) => 100 + (((j + 3) * (j + 5) * (way + 2) * 7919) % 887);
  const ways = [0, 1, 2];
  const model = new ModelBuilder({ sense: 'max' });
  items.forEach((name, j) => {
    const worth = ways.reduce((sum, way) => sum + size(j, way), (j * 37) % 101);
    model.firstStage(name, { type: 'binary', cost: worth });
  });
  for (const way of ways) {
    const load = items.map((name, j) => [name, size(j, way)]);
    model.recourse(`excess${way}`, { cost: -5 });
    model.constraint(`room${way}`, [...load, [`excess${way}`, -1]], { max: 'room' });
  }
  return model.distributions({ room: { values: [4345, 4401, 4777] } });
}
