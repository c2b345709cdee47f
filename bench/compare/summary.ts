/** One solver's runs on one family, as the cells of a table. */
import { figure, medianBy } from '../support/figures.js';
import { gapCell, isSolved, remainingGap, type Run } from './run.js';

export interface Summary {
  solved: number;
  /** The median. A run that is not solved counts as the limit. */
  seconds: number;
  /** Whether the median run is not solved, and so needs more than `seconds`. */
  isCensored: boolean;
  time: string;
  gap: string;
}

export function summarise(runs: readonly Run[], limit: number): Summary {
  const middle = medianBy(runs, (run) => (isSolved(run) ? run.seconds : Infinity));
  const isCensored = !isSolved(middle);
  const seconds = isCensored ? limit : middle.seconds;
  const endings = runs
    .filter((run) => !isSolved(run))
    .map(({ status }) => (status === 'time-limit' ? 'at the limit' : status));
  const notes = [...new Set(endings)].map(
    (ending) => `${endings.filter((one) => one === ending).length} ${ending}`,
  );
  const note = notes.length > 0 ? ` (${notes.join(', ')})` : '';
  return {
    solved: runs.length - endings.length,
    seconds,
    isCensored,
    time: `${isCensored ? '> ' : ''}${figure(seconds)}${note}`,
    gap: gapCell(medianBy(runs, remainingGap)),
  };
}

/** How many times as long the baseline takes. Two unfinished medians say nothing of that. */
export function ratioCell(baseline: Summary, ours: Summary): string {
  if (baseline.isCensored && ours.isCensored) return '–';
  const ratio = baseline.seconds / ours.seconds;
  const relation = baseline.isCensored ? '> ' : ours.isCensored ? '< ' : '';
  return `${relation}${ratio < 1 ? ratio.toFixed(2) : figure(ratio)}×`;
}
