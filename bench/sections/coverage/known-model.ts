import type { TwoStageProblem } from '#dist/problem/problem.js';
import type { StudyOptions } from '#dist/study/options/options.js';
import type { Design } from '#dist/study/results.js';

/** A model whose truth is known. */
export interface KnownModel {
  problem: TwoStageProblem;
  options?: StudyOptions;
  /** A design's true expected value. */
  value: (design: Design) => number;
  optimum: number;
}
