/** The gap that a search aims for. */
import type { SolveSettings } from '../problem/solver.js';

/** Without integers the last digits take few passes, so a fine gap is closed further still. */
const FINE_GAP = 1e-4;
const LINEAR_GAP = 1e-6;
/** A rough gap is reached after this much work, which takes a few seconds. */
const ROUGH_WORK = 7e8;

/** It never narrows as the work grows, so a region that was set aside stays so. */
export function aimedGap(
  { gap, roughGap = 0 }: SolveSettings,
  hasIntegers: boolean,
  work: number,
): number {
  if (!hasIntegers) return gap > FINE_GAP ? gap : Math.min(gap, LINEAR_GAP);
  return Math.max(gap, roughGap * Math.min(1, work / ROUGH_WORK) ** 3);
}
