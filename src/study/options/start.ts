/** The design that a user offers as a start. A wrong name is an error, but no value is. */
import type { InputIssue } from '../../problem/errors.js';
import { effectiveBounds, satisfiesRow } from '../../problem/first-stage.js';
import type { FirstStage } from '../../problem/problem.js';
import type { SolveSettings } from '../../problem/solver.js';
import { START_INTEGRALITY } from '../../problem/tolerances.js';
import { brokenRow, namedValues, valueFault } from './decisions.js';
import type { StudyOptions } from './options.js';

/** The design if it is one of the first stage, and else a warning that says why not. */
export function startingDesign(
  stage: FirstStage,
  start: StudyOptions['start'],
  fixed: SolveSettings['fixed'],
  issues: InputIssue[],
): { design?: number[]; warning?: string } {
  if (!start) return {};
  const values = namedValues(stage, 'start', start, issues);
  const bounds = effectiveBounds(stage, fixed);
  const design = stage.names.map((_, j) => {
    const value = values.get(j) ?? (bounds.lower[j] === bounds.upper[j] ? bounds.lower[j] : 0);
    const isWhole = stage.integer[j] && Math.abs(value - Math.round(value)) <= START_INTEGRALITY;
    return (isWhole ? Math.round(value) : value) + 0;
  });
  const restricted = { ...stage, ...bounds };
  const row = stage.rows.findIndex((one) => !satisfiesRow(one, design));
  const fault =
    design.map((value, j) => valueFault(restricted, j, value)).find(Boolean) ??
    (row >= 0 && `it ${brokenRow(stage, row, design)}`);
  return fault ? { warning: `The start is not feasible, and was not used: ${fault}.` } : { design };
}
