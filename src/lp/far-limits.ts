import type { LinearProgram } from './program.js';
import { FAR } from './tolerances.js';

/** A relaxation without the bounds and sides that may stand for "no limit". */
export function withoutFarLimits<P extends LinearProgram>(program: P): P {
  const below = (limit: number): number => (limit < -FAR ? -Infinity : limit);
  const above = (limit: number): number => (limit > FAR ? Infinity : limit);
  return {
    ...program,
    lower: program.lower.map(below),
    upper: program.upper.map(above),
    rowLower: program.rowLower.map(below),
    rowUpper: program.rowUpper.map(above),
  };
}
