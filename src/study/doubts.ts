/** Puts what a solver could not prove into words. */
import { whyMonolithic } from '../problem/integer-recourse.js';
import type { NumberRange, TwoStageProblem } from '../problem/problem.js';
import { extremeRanges, rangesOf, rangeText } from '../problem/ranges.js';
import type { Doubt } from '../problem/solver.js';

/** @param stalled Whether the solve ended with its gap open. */
export function doubtWarning(problem: TwoStageProblem, doubt: Doubt, stalled: boolean): string {
  switch (doubt.kind) {
    case 'numbers':
      return `Rounding kept the bound from meeting the gap, so the design may not be optimal.${suspects(problem)}`;
    case 'depth':
      return 'Branching on integer variables without bounds did not end. Give them bounds.';
    case 'horizon':
      return (
        'The objective kept falling for as far as it was followed, which does not prove it ' +
        'unbounded: an oracle cannot say what happens further out.'
      );
    case 'price':
      return (
        `The cost of ${doubt.place} is so large beside the optimum that HiGHS's tolerances could ` +
        'hide a better design, and the model is too large to check that. Lower the cost.'
      );
    case 'highs': {
      const cause = doubt.place
        ? `${doubt.place} is too extreme for its tolerances`
        : 'it gave no answer that passed the checks';
      const effect = stalled
        ? 'and the slower certified search did not close the gap'
        : 'so a slower certified search was used';
      const advice = whyMonolithic(problem) ? '' : ' Use the benders method.';
      return `HiGHS cannot be trusted with this model: ${cause}, ${effect}.${advice}${doubt.place ? '' : suspects(problem)}`;
    }
  }
}

/** The extreme ranges, or else the widest. */
function suspects(problem: TwoStageProblem): string {
  const ranges = rangesOf(problem);
  const span = ({ smallest, largest }: NumberRange): number => largest.size / smallest.size;
  const extreme = extremeRanges(problem);
  const named =
    extreme.length > 0 ? extreme : ranges.toSorted((a, b) => span(b) - span(a)).slice(0, 1);
  return named.length > 0 ? ` The model's ${named.map(rangeText).join('; its ')}.` : '';
}
