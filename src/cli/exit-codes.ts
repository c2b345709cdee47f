import type { Result } from '../study/results.js';

export const EXIT = {
  solved: 0,
  failure: 1,
  badInput: 2,
  noSolution: 3,
  limit: 4,
  interrupted: 130,
} as const;

export const EXIT_BY_STATUS: Record<Result['status'], number> = {
  optimal: EXIT.solved,
  converged: EXIT.solved,
  infeasible: EXIT.noSolution,
  unbounded: EXIT.noSolution,
  stalled: EXIT.limit,
  'time-limit': EXIT.limit,
  'node-limit': EXIT.limit,
  'sample-limit': EXIT.limit,
  unserved: EXIT.limit,
  interrupted: EXIT.interrupted,
};
