import { FLAT_SLOPE } from '../lp/tolerances.js';
import { DirectionSearch } from '../problem/direction-search.js';
import { type SearchState, UnboundedDirection } from './search-state.js';

/**
 * Cuts off a ray of the master by the scenarios' final slopes along it (Van Slyke and Wets). False
 * means that the oracle cannot tell them.
 * @throws UnboundedDirection if those slopes confirm the descent.
 */
export function followRay(search: SearchState, ray: Float64Array): boolean {
  const slopes = new DirectionSearch({
    ...search.criterion,
    goals: search.criterion.goals.map(() => 0),
  });
  for (let direction = slopes.next(); direction && slopes.lower < 0; direction = slopes.next()) {
    search.journal.checkLimits();
    const pass = search.separator.passAlong(ray, direction, search.journal.statistics);
    if (!pass) return false;
    if (pass.status === 'unbounded') throw new UnboundedDirection();
    if (pass.status !== 'served') break;
    slopes.add(direction, pass.objectives);
    if (slopes.upper < -FLAT_SLOPE * search.termsOf(pass)) throw new UnboundedDirection();
  }
  return true;
}
