import type { TwoStageProblem } from './problem.js';

const LARGE_RECOURSE = 5000;

/** Whether one scenario has so many variables that it dwarfs the master. */
export function hasLargeRecourse({ recourseSize = 0 }: TwoStageProblem): boolean {
  return recourseSize >= LARGE_RECOURSE;
}
