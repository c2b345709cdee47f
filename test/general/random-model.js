/** Small random two-stage problems, and a solver for their recourse that shares nothing with the oracle. */
import fc from 'fast-check';
import { ModelBuilder } from '../../src/api/builder.js';
import { prepare } from '../../src/api/model.js';
import { HighsLpSolver } from '../../src/lp/highs/lp.js';

const PARAMETERS = ['a', 'b', 'c'];
const whole = (min, max) => fc.integer({ min, max });
const mostly = (usual, rare, weight = 3) => fc.oneof({ arbitrary: usual, weight }, rare);
const parameter = fc.constantFrom(...PARAMETERS);
/** Parameters are 0 to 3. */
const random = (min, max) =>
  fc.record({ parameter, times: fc.constantFrom(1, -1, 0.5), plus: whole(min, max) });
const coefficient = (min, max) => mostly(whole(min, max), random(min, max));
const positive = mostly(whole(1, 4), parameter);

function limits(side) {
  return fc.oneof(
    fc.record({ max: side }),
    fc.record({ min: side }),
    fc.record({ equals: side }),
    fc.record({ min: coefficient(-6, 0), max: coefficient(1, 8) }),
  );
}

function terms(names, value, minLength, maxLength = names.length) {
  const entry = fc.tuple(fc.constantFrom(...names), value);
  return fc.uniqueArray(entry, { minLength, maxLength, selector: ([name]) => name });
}

/** Plain rows, rows that bound one variable, capacities that a first-stage variable opens, and demands. */
function recourseRow(xs, ys) {
  const capacity = fc.record({
    y: terms(ys, positive, 1),
    x: terms(xs, whole(-9, -1), 1, Math.min(2, xs.length)),
    limits: mostly(fc.constant({ max: 0 }), fc.constantFrom({ equals: 0 }, { max: 'a' })),
  });
  const mirrored = fc.record({
    y: terms(ys, whole(-3, -1), 1),
    x: terms(xs, positive, 1, 1),
    limits: fc.constantFrom({ min: 0 }, { equals: 0 }),
  });
  const any = (y) =>
    fc.record({ y, x: terms(xs, coefficient(-3, 3), 0), limits: limits(coefficient(-2, 6)) });
  return fc.oneof(
    any(terms(ys, coefficient(-3, 3), 0)),
    any(terms(ys, coefficient(-2, 2), 1, 1)),
    { arbitrary: capacity, weight: 3 },
    mirrored,
    {
      arbitrary: fc.record({
        y: terms(ys, positive, 1),
        x: fc.constant([]),
        limits: limits(positive),
      }),
      weight: 2,
    },
  );
}

const ranges = {
  bounded: [
    { type: 'binary' },
    { type: 'binary' },
    { type: 'integer', max: 3 },
    { type: 'integer', min: -2, max: 2 },
    { max: 4 },
    { min: -3, max: 3 },
  ],
  unbounded: [{}, { min: -Infinity }, { type: 'integer', max: 6 }],
};

/** Plain data, which `build` turns into a model. */
export function modelDescription({ objectives = 1, bounded = true } = {}) {
  const vector = (value) => fc.array(value, { minLength: objectives, maxLength: objectives });
  const names = (prefix, count) => Array.from({ length: count }, (_, i) => `${prefix}${i}`);
  const range = fc.constantFrom(
    ...ranges.bounded,
    ...(bounded ? [] : [...ranges.unbounded, ...ranges.unbounded]),
  );
  const bounds = mostly(
    fc.record({ max: mostly(whole(0, 9), parameter) }, { requiredKeys: [] }),
    fc.record({
      min: fc.oneof(fc.constant(-Infinity), coefficient(-3, 1)),
      max: fc.oneof(fc.constant(Infinity), coefficient(1, 6)),
    }),
  );
  const values = fc.record(Object.fromEntries(PARAMETERS.map((name) => [name, whole(0, 3)])));
  return fc.tuple(whole(1, 3), whole(1, 6)).chain(([n, m]) => {
    const [xs, ys] = [names('x', n), names('y', m)];
    return fc.record({
      senses: vector(fc.constantFrom('min', 'max')),
      first: fc.tuple(...xs.map(() => fc.record({ range, cost: vector(whole(-4, 6)) }))),
      budget: fc.option(fc.record({ x: terms(xs, whole(-1, 3), 1), max: whole(0, 6) })),
      second: fc.tuple(...ys.map(() => fc.record({ bounds, cost: vector(coefficient(-5, 5)) }))),
      rows: fc.array(recourseRow(xs, ys), { maxLength: 5, size: 'max' }),
      constant: vector(coefficient(-5, 5)),
      scenarios: fc.array(fc.record({ weight: whole(1, 4), values }), {
        minLength: 1,
        maxLength: 4,
      }),
    });
  });
}

/** @param Builder The built package's, for a model that goes to its threads. */
export function build(description, Builder = ModelBuilder) {
  const { senses, first, budget, second, rows, constant, scenarios } = description;
  const objectives = Object.fromEntries(senses.map((sense, i) => [['cost', 'risk'][i], sense]));
  const model = new Builder({ objectives }).constant(constant);
  first.forEach(({ range, cost }, j) => model.firstStage(`x${j}`, { ...range, cost }));
  second.forEach(({ bounds, cost }, k) => model.recourse(`y${k}`, { ...bounds, cost }));
  if (budget) model.constraint('budget', budget.x, { max: budget.max });
  rows.forEach(({ x, y, limits }, r) => model.constraint(`row${r}`, [...x, ...y], limits));
  const total = scenarios.reduce((sum, { weight }) => sum + weight, 0);
  return model.scenarios(
    scenarios.map(({ weight, values }) => ({ probability: weight / total, values })),
  );
}

export function problemOf(model) {
  return model[prepare]().problem;
}

/** Solves the recourse as written, with the first stage as fixed columns. HiGHS must be loaded. */
export function plainRecourse(problem, scenario, x, direction) {
  const recourse = problem.recourseProgram(scenario, 'paper');
  const cost = Array.from(recourse.lower, (_, k) =>
    direction.reduce((sum, slope, i) => sum + slope * recourse.costs[i][k], 0),
  );
  const program = {
    ...recourse,
    columns: x.length + recourse.columns,
    cost: Float64Array.of(...x.map(() => 0), ...cost),
    lower: Float64Array.of(...x, ...recourse.lower),
    upper: Float64Array.of(...x, ...recourse.upper),
  };
  const crosses = (lower, upper) => lower.some((value, i) => value > upper[i]);
  if (crosses(program.lower, program.upper) || crosses(program.rowLower, program.rowUpper)) {
    return { status: 'infeasible' };
  }
  const { status, objective } = new HighsLpSolver().solve(program);
  const offset = direction.reduce((sum, slope, i) => sum + slope * recourse.offsets[i], 0);
  return { status, value: objective + offset };
}
