/** Tiny models with integer recourse, and their answers by enumeration. */
import seedrandom from 'seedrandom';
import { ModelBuilder } from '../../dist/index.js';

const WHOLE = [0, 1, 2];
const DESIGNS = [0, 1].flatMap((a) => [0, 1].map((b) => ({ a, b })));

/**
 * Two depots send up to two trucks each, and up to two more are hired. The cheap trucks are the risky ones.
 * @param continuous Adds a first-stage variable of no use, which Benders cannot branch on.
 */
export function depots(seed, { objectives = 2, continuous = false, ...given } = {}) {
  const random = seedrandom(`depots ${seed}`);
  const whole = (least, most) => least + Math.floor(random() * (most - least + 1));
  const costs = {
    a: [whole(2, 6), whole(1, 3)],
    b: [whole(2, 6), whole(1, 3)],
    fromA: [whole(2, 6), whole(20, 29)],
    fromB: [whole(9, 15), whole(9, 15)],
    hired: [whole(20, 29), whole(1, 5)],
  };
  const { demands = [whole(1, 4), whole(4, 7), whole(7, 9)], probabilities = [0.5, 0.3, 0.2] } =
    given;
  const model = new ModelBuilder(
    objectives > 1 ? { objectives: { cost: 'min', risk: 'min' } } : {},
  );
  const cost = (name) => (objectives > 1 ? costs[name] : costs[name][0]);
  for (const name of ['a', 'b']) model.firstStage(name, { type: 'binary', cost: cost(name) });
  if (continuous) model.firstStage('spare', { max: 1, cost: cost('a') });
  for (const name of ['fromA', 'fromB', 'hired'])
    model.recourse(name, { type: 'integer', min: 0, max: 2, cost: cost(name) });
  model
    .constraint('openA', { fromA: 1, a: -2 }, { max: 0 })
    .constraint('openB', { fromB: 1, b: -2 }, { max: 0 })
    .constraint('demand', { fromA: 2, fromB: 3, hired: 2 }, { min: 'demand' });
  if (given.distribution) model.distributions({ demand: given.distribution });
  else
    model.scenarios(
      demands.map((demand, s) => ({ probability: probabilities[s], values: { demand } })),
    );

  const worth = (values) =>
    [0, 1].map((i) =>
      Object.entries(values).reduce((sum, [name, v]) => sum + costs[name][i] * v, 0),
    );
  const serves = ({ a = 0, b = 0, fromA = 0, fromB = 0, hired = 0 }, demand) =>
    fromA <= 2 * a && fromB <= 2 * b && 2 * fromA + 3 * fromB + 2 * hired >= demand;
  const choices = (design, demand) =>
    WHOLE.flatMap((fromA) =>
      WHOLE.flatMap((fromB) => WHOLE.map((hired) => ({ ...design, fromA, fromB, hired }))),
    )
      .filter((values) => serves(values, demand))
      .map(worth);

  /** Every pair of objectives that the designs can reach, over the scenarios that are `kept`. */
  function points({
    designs = DESIGNS,
    cvarWeight = 0,
    cvarLevel = 0,
    kept = [...demands.keys()],
  } = {}) {
    const total = kept.reduce((sum, s) => sum + probabilities[s], 0);
    const weights = kept.map((s) => probabilities[s] / total);
    const blend = (values) => {
      const mean = (of) => values.reduce((sum, value, s) => sum + weights[s] * of(value), 0);
      const cvar = Math.min(
        ...values.map((at) => at + mean((v) => Math.max(v - at, 0)) / (1 - cvarLevel)),
      );
      return (1 - cvarWeight) * mean((v) => v) + cvarWeight * cvar;
    };
    return designs
      .flatMap((design) =>
        kept.reduce(
          (plans, s) =>
            plans.flatMap((plan) => choices(design, demands[s]).map((one) => [...plan, one])),
          [[]],
        ),
      )
      .map((plan) => [0, 1].map((i) => blend(plan.map((one) => one[i]))));
  }
  return { model, demands, points, worth, serves };
}

export const least = (points, of) =>
  points.reduce((best, point) => Math.min(best, of(point)), Infinity);

/** The goal objective at equal weights. */
export const deviation = (goals, deviations) => (point) =>
  point.reduce((sum, value, i) => {
    const share = (value - goals[i]) / goals[i];
    return sum + (deviations === 'both' ? Math.abs(share) : Math.max(share, 0)) / 2;
  }, 0);

/** From the best first objective to the best second. */
export function paretoFront(points) {
  const rounded = points.map((point) => point.map((value) => Number(value.toFixed(8))));
  const front = [];
  for (const point of rounded.sort((p, q) => p[0] - q[0] || p[1] - q[1]))
    if (point[1] < (front.at(-1)?.[1] ?? Infinity)) front.push(point);
  return front;
}
