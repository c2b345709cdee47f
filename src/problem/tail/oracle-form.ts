import type { TwoStageProblem } from '../problem.js';
import { TailOracle } from './oracle.js';
import type { Tail } from './tail.js';
import { stageWithThresholds } from './thresholds.js';

/** The problem as Benders sees it: each scenario's term includes its share of the thresholds' cost. */
export function oracleForm(problem: TwoStageProblem, tail: Tail | undefined): TwoStageProblem {
  if (!tail) return problem;
  const firstStage = stageWithThresholds(problem, tail, () => 0);
  return {
    ...problem,
    tail,
    firstStage,
    createOracle: (lp) => new TailOracle(problem.createOracle(lp), tail, firstStage),
    recourseProgram: undefined,
  };
}
