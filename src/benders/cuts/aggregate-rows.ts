/** The model's own rows on the first stage, which every design that serves the sample satisfies. */
import type { CutFamily } from '../strategies.js';

export const aggregateRows: CutFamily = {
  acceleration: 'aggregate-rows',
  seed({ problem, evaluator }, pool) {
    for (const row of problem.aggregation?.rows(evaluator.summaries()) ?? []) {
      pool.addRow(row, problem.firstStage.names.length);
    }
  },
};
