/**
 * A short depth-first search of the master alone, which rounds up first. Passes are spent only on the
 * designs that it reaches. One that a scenario refuses is repaired on the way, since the master then
 * opens what the feasibility cuts ask for.
 */
import type { Bounds } from '../../problem/first-stage.js';
import type { Search } from '../search.js';
import type { Region } from '../search-state.js';
import type { Heuristic } from '../strategies.js';

/** A variable this close to the incumbent's value agrees with it. */
const AGREEING = 0.1;
/** Variables this near to their next whole number are rounded up together. */
const NEARLY_UP = 0.9;
/** A region is left after this many of its designs, as continuous variables give ever new ones. */
const MOST_DESIGNS = 20;

/** Below the node. */
export const diving: Heuristic = {
  acceleration: 'heuristics',
  propose: (search, node, x, affordable) => dive(search, node, x, affordable, 'first'),
};

/** Among the designs that keep what the incumbent and the node's point agree on (RINS). */
export const divingNearIncumbent: Heuristic = {
  acceleration: 'heuristics',
  propose(search, node, x, affordable) {
    const { incumbent, bounds, firstStage } = search;
    if (!incumbent) return undefined;
    const near: Bounds = { lower: bounds.lower.slice(), upper: bounds.upper.slice() };
    incumbent.design.forEach((value, j) => {
      if (firstStage.integer[j] && Math.abs(value - x[j]) <= AGREEING)
        near.lower[j] = near.upper[j] = value;
    });
    return dive(search, { ...node, ...near }, x, affordable, 'best');
  },
};

/** The first design that is served, or the best in the work allowed. `guide` steadies the master's choices. */
function dive(
  search: Search,
  start: Region,
  guide: Float64Array,
  affordable: () => boolean,
  wanted: 'first' | 'best',
): Float64Array | undefined {
  const { integer } = search.firstStage;
  const stack = [{ region: start, designs: 0 }];
  let best = { x: undefined as Float64Array | undefined, value: Infinity };
  for (let top = stack.pop(); top && affordable(); top = stack.pop()) {
    search.journal.checkLimits();
    const result = search.solveMaster(top.region);
    if (result.status !== 'optimal' || result.bound >= search.cutoff) continue;
    const region = { ...top.region, warm: result.warm };
    const x = search.firstStagePart(result.x);
    const share = (j: number): number => (x[j] + guide[j]) / 2 - Math.floor(x[j]);
    const [first, ...others] = [...x.keys()]
      .filter((j) => integer[j] && !Number.isInteger(x[j]))
      .sort((a, b) => share(b) - share(a));
    if (first === undefined) {
      if (!search.isNewDesign(x) || top.designs === MOST_DESIGNS) continue;
      const value = search.separate(x, -Infinity);
      if (value < best.value) best = { x, value };
      if (wanted === 'first' && value < Infinity) break;
      stack.push({ region, designs: top.designs + 1 });
      continue;
    }
    const lower = region.lower.with(first, Math.ceil(x[first]));
    for (const j of others)
      if (wanted === 'first' && share(j) >= NEARLY_UP) lower[j] = Math.ceil(x[j]);
    const upper = region.upper.with(first, Math.floor(x[first]));
    stack.push(
      { region: { ...region, upper }, designs: 0 },
      { region: { ...region, lower }, designs: 0 },
    );
  }
  return best.x;
}
