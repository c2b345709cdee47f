import { afterAll, describe, expect, test } from 'vitest';
import { createSolver, renderReport } from '../../dist/index.js';
import { smallNetwork } from '../report/study-network.js';
import { withoutSeconds } from '../support/cli.js';
import { knapsack, newsvendor } from './models.js';

const solver = createSolver({ workers: 2 });
afterAll(() => solver.dispose());

const best = await solver.solve(knapsack(), { gap: 0 });

describe.each(['benders', 'monolithic'])('by %s', (method) => {
  const limited = { method, gap: 0, nodeLimit: 1 };

  test('a node limit stops the search with a valid bound, the same way on any threads', async () => {
    const result = await solver.solve(knapsack(), limited);
    expect(result.status).toBe('node-limit');
    expect(result.statistics.nodes).toBeLessThanOrEqual(1);
    expect(result.objective).toBeLessThanOrEqual(best.objective + 1e-6);
    expect(result.bound).toBeGreaterThan(best.objective);
    const alone = createSolver({ workers: 1 });
    const again = await alone.solve(knapsack(), limited).finally(alone.dispose);
    expect(withoutSeconds(again)).toEqual(withoutSeconds(result));
    expect(await renderReport(result)).toContain('node limit');
  });

  test('a search that stops at once is as good as its start', async () => {
    const result = await solver.solve(knapsack(), { ...limited, start: best.variables });
    expect(result.objective).toBeCloseTo(best.objective, 6);
    expect(result.warnings).toEqual([]);
  });
});

test('a node limit that is not reached changes nothing', async () => {
  const result = await solver.solve(knapsack(), { gap: 0, nodeLimit: 1e9 });
  expect(withoutSeconds(result)).toEqual(withoutSeconds(best));
});

test('a study whose solves meet the node limit says so, and keeps its bound', async () => {
  const result = await solver.saa(knapsack(), { gap: 0, nodeLimit: 1, vss: true, evpi: true });
  expect(result.status).toBe('node-limit');
  expect(result.phases.cost.upper.mean).toBeGreaterThan(best.objective);
  expect(result.warnings.join()).toMatch(/cut short/);
});

test('ties that the node limit leaves unbroken get a warning', async () => {
  const { status, warnings } = await solver.solve(smallNetwork(), {
    objective: 'cost',
    nodeLimit: 1,
  });
  expect(status).toBe('optimal');
  expect(warnings).toEqual([expect.stringContaining('ties unbroken')]);
});

test('the start is the result if there is no time to search', async () => {
  const result = await solver.solve(newsvendor(10, 30), { start: { order: 20 }, timeLimit: 0 });
  expect(result).toMatchObject({ status: 'time-limit', objective: 25, variables: { order: 20 } });
});

test.each([
  [{ north: 0.5, pit: 1 }, {}, /not used: "north:kiln" must be a whole number/],
  [{ north: 2 }, {}, /not used: "north:kiln" must be from 0 to 1, not 2/],
  [{ north: 1, south: 1, pit: 1 }, { forceClosed: ['south'] }, /"south:kiln" must be from 0 to 0/],
  [{ south: 1, pit: 1 }, {}, /not feasible: it cannot serve 1 of 2 scenarios/],
  [{}, {}, /cannot serve 2 of 2/],
])('the start %j gets a warning, and leaves the optimum', async (start, options, warning) => {
  for (const study of [solver.solve, solver.saa]) {
    const result = await study(smallNetwork(), { objective: 'cost', start, ...options });
    expect(result.open).toEqual(['north:kiln', 'pit']);
    expect(result.warnings).toEqual([expect.stringMatching(warning)]);
  }
});

test('a start is held to the first-stage constraints', async () => {
  const model = newsvendor(10).constraint('shelf', { order: 2 }, { max: 30 });
  const { warnings, objective } = await solver.solve(model, { start: { order: 20 } });
  expect(warnings.join()).toMatch(/breaks constraint shelf, which must be at most 30 but is 40/);
  expect(objective).toBeCloseTo(20, 9);
});

test("a start may leave out what is fixed, and carry another solver's rounding", async () => {
  const options = { objective: 'cost', forceOpen: ['pit'], start: { north: 1 - 1e-7 } };
  expect((await solver.solve(smallNetwork(), options)).warnings).toEqual([]);
});

test('a start with an unknown name is a mistake', async () => {
  await expect(solver.solve(smallNetwork(), { start: { pot: 1 } })).rejects.toThrow(
    'options.start: "pot" is not a first-stage decision of this model; the nearest is "pit"',
  );
});
