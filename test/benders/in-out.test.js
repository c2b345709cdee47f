import { expect, it } from 'vitest';
import { CutPool } from '../../src/benders/cut-pool.ts';
import { between } from '../../src/benders/in-out.ts';

it('a snapped point still meets a row that binds at both ends', () => {
  const [integer, pool] = [[true, true, true], new CutPool(1, 3, 1)];
  pool.addRow({ indices: [0, 1, 2], values: [1, 1, 1], lower: 1, upper: Infinity }, 3);
  const firstStage = { integer, lower: [0, 0, 0], upper: [1, 1, 1] };
  const search = { master: { integer }, separator: { pool }, firstStage };
  const [core, solution] = [Float64Array.of(0.004, 0.2, 0.796), Float64Array.of(0, 0.6, 0.4)];
  const point = between(search, core, solution, 0.4, 0.01);
  expect(point[0]).toBe(0);
  expect(point[1]).toBeCloseTo(0.36, 2);
  expect(point[1] + point[2]).toBeGreaterThanOrEqual(1);
  expect(point[1] + point[2]).toBeCloseTo(1, 5);
});
