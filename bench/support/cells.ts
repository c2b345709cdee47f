/** A measured process, as the cells of a table. */
import { gapCell, runOf } from '../compare/run.js';
import { figure, medianBy } from './figures.js';
import type { Measurement } from './measure.js';

export const medianRun = <R>(runs: readonly Measurement<R>[]): Measurement<R> =>
  medianBy(runs, ({ seconds }) => seconds);

export const timeCell = (run: Measurement): string =>
  run.status === 'time-limit'
    ? `> ${figure(run.seconds)} (${gapCell(runOf(run))})`
    : figure(run.seconds);

export const memoryCell = ({ megabytes }: Measurement): string =>
  megabytes ? megabytes.toFixed(0) : '?';
