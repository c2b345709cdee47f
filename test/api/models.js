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

/** Items of nearly equal worth per weight, whose best packing takes a search of many nodes. */
export function knapsack() {
  const weights = Array.from({ length: 22 }, (_, j) => 1000 + ((j * j * 7919) % 997));
  const model = new ModelBuilder({ sense: 'max' });
  weights.forEach((weight, j) => model.firstStage(`x${j}`, { type: 'binary', cost: weight + 100 }));
  const load = weights.map((weight, j) => [`x${j}`, weight]);
  return model
    .recourse('excess', { cost: -5 })
    .constraint('room', [...load, ['excess', -1]], { max: 'room' })
    .distributions({ room: { values: [12_345, 12_401, 12_777] } });
}
