/** Trades an echelon's capacity against a weight, such as fixed cost: a knapsack with choices. */
import type { Demand } from './demand.js';
import { ROUNDING, shareOf } from './situation.js';
import type { Situation } from './situation.js';

/** Past this many partial designs the search gives up, and so proves nothing. */
const MOST_DESIGNS = 20_000;

/** By facility, and never negative. */
type Weight = (facility: number) => number;

interface PartialDesign {
  weight: number;
  capacity: number;
  /** Technologies taken at the current site. */
  taken: number;
}

/** The most capacity within a limit on the weight. What exceeds the need is not counted. */
export function largestCapacity(
  state: Situation,
  demand: Demand,
  weightOf: Weight,
  limit: number,
): number {
  const designs = undominated(state, demand, weightOf, limit);
  return designs ? (designs.at(-1)?.capacity ?? 0) : Infinity;
}

/** A lower bound on the weight of any design with room for the need. */
export function leastWeight(state: Situation, demand: Demand, weightOf: Weight): number {
  const enough = demand.need * (1 - ROUNDING);
  const designs = undominated(state, demand, weightOf, Infinity);
  return designs?.find(({ capacity }) => capacity >= enough)?.weight ?? 0;
}

/** By rising weight. Each holds all that must be open, in one size, and meets each site's limit. */
function undominated(
  { layout, candidates }: Situation,
  { echelon, useful, high, need }: Demand,
  weightOf: Weight,
  limit: number,
): PartialDesign[] | undefined {
  const own = candidates.filter((one) => one.echelon === echelon);
  const counted = new Set(useful);
  let designs: PartialDesign[] = [{ weight: 0, capacity: 0, taken: 0 }];
  for (const [k, candidate] of own.entries()) {
    const { maxTechnologies } = layout.sites[candidate.site];
    const share = counted.has(candidate) ? shareOf(high, candidate.facility) : 0;
    const free = designs.filter(({ taken }) => taken < maxTechnologies);
    const opened = candidate.sizes
      .flatMap((j) =>
        free.map(({ weight, capacity, taken }) => ({
          weight: weight + weightOf(j),
          capacity: Math.min(need, capacity + share * layout.facilities[j].capacity),
          taken: taken + 1,
        })),
      )
      .filter(({ weight }) => weight <= limit);
    designs = candidate.isRequired ? opened : [...designs, ...opened];
    if (designs.length > MOST_DESIGNS) return undefined;
    if (own[k + 1]?.site === candidate.site) continue;
    let best = -1;
    designs = designs
      .sort((a, b) => a.weight - b.weight || b.capacity - a.capacity)
      .filter(({ capacity }) => capacity > best && (best = capacity) >= 0)
      .map((design) => ({ ...design, taken: 0 }));
  }
  return designs;
}
