import { readFileSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { loadLpSolver } from '../../dist/lp/solver.js';
import { inlineExecutor } from '../../dist/parallel/inline.js';
import { loadProblem } from '../../dist/pipeline/load-problem.js';
import { createRuntime } from '../../dist/pipeline/runtime.js';
import { singleCriterion } from '../../dist/problem/criterion.js';
import { withoutSeconds } from '../support/cli.js';

test('a network solves to the same bits inline, on one thread and spread over three', async () => {
  const path = new URL('../../instances/yu2020-example.json', import.meta.url);
  const spec = { kind: 'network', data: JSON.parse(readFileSync(path, 'utf8')) };
  const set = { kind: 'drawn', seed: '1', purpose: 'test', replication: 0, method: 'monte-carlo' };
  const job = {
    kind: 'solve',
    sample: { set: { ...set, size: 11 } },
    criteria: [singleCriterion(0, 2), singleCriterion(1, 2)],
    settings: { method: 'benders', formulation: 'tight', gap: 1e-4, breakTies: true },
  };
  const runtime = createRuntime({ workers: 3 });
  onTestFinished(() => runtime.dispose());
  const expected = await inlineExecutor(await loadProblem(spec), await loadLpSolver()).run(job);
  expect(expected.map(({ status }) => status)).toEqual(['optimal', 'optimal']);
  const executor = runtime.open(spec);
  for (const spread of [true, false]) {
    expect(withoutSeconds(await executor.run(job, { spread }))).toEqual(withoutSeconds(expected));
  }
});

test.each([0, 1.5, NaN, 1e6])('%s is refused as a number of workers', (workers) => {
  expect(() => createRuntime({ workers })).toThrow('workers: expected a whole number');
});
