/** What a comparison keeps of one solve. Every case is minimised. */
import { figure, percent } from '../support/figures.js';
import type { Measurement } from '../support/measure.js';

export interface Run {
  status: string;
  seconds: number;
  /** Null without a design. */
  value: number | null;
  bound: number | null;
  error?: string;
}

export function runOf({ status, seconds, result, error }: Measurement): Run {
  return { status, seconds, value: result?.objective ?? null, bound: result?.bound ?? null, error };
}

export const isSolved = ({ status }: Run): boolean => status === 'optimal';

/** (value − bound) / |value|. A design without a bound ranks just ahead of no design. */
export function remainingGap({ value, bound }: Run): number {
  if (value === null) return Infinity;
  if (bound === null) return Number.MAX_VALUE;
  return value <= bound ? 0 : Math.min((value - bound) / Math.abs(value), Number.MAX_VALUE);
}

export function gapCell(run: Run): string {
  if (run.value === null) return 'no design';
  return run.bound === null ? 'no bound' : percent(remainingGap(run));
}

/** The line that shows a benchmark's progress. */
export function describeRun(name: string, solver: string, run: Run): string {
  const { status, seconds, value, bound, error } = run;
  const figures = `value ${value ?? 'none'}, bound ${bound ?? 'none'}, ${gapCell(run)}`;
  return `${name}, ${solver}: ${status}, ${figure(seconds)} s, ${error?.split('\n')[0] ?? figures}`;
}
