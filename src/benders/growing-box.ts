/**
 * Keeps the master near the best point while its few cuts would send it to a far bound, or nowhere.
 * The box grows for as long as the objective really falls, so far bounds count only once they matter.
 */
import { FAR } from '../lp/tolerances.js';
import type { Bounds } from '../problem/first-stage.js';
import type { Relaxation } from './master.js';
import { followRay } from './rays.js';
import type { Search } from './search.js';
import { type Region, UnboundedDirection } from './search-state.js';

const GROWTH = 10;
/** A black-box recourse that still falls this far out, relative to the first point, is unbounded. */
const HORIZON = 1e20;
/** The scenarios confirm the master's value if they exceed it by less than this share of its terms. */
const CONFIRMED = 1e-3;

export class GrowingBox {
  /** Whether the last solution is the box's rather than the region's. */
  binds = false;
  /** By first-stage variable; the counts follow them. */
  private readonly reach: Float64Array;
  private readonly centre: Float64Array;
  private ray: Float64Array | undefined;
  private horizon: Float64Array | undefined;

  constructor(
    private readonly search: Search,
    private readonly region: Region,
  ) {
    this.centre = region.lower.map((lower, j) => Math.min(Math.max(0, lower), region.upper[j]));
    this.reach = new Float64Array(search.firstStage.names.length);
  }

  /** The next point, unless the region is empty, and a bound that holds for the whole region. */
  solve(best: Float64Array | undefined): { result?: Relaxation; bound: number } {
    const { search, region } = this;
    const free = search.solveMaster(region);
    if (free.status === 'infeasible') return { bound: Infinity };
    if (best) this.centre.set(best);
    this.ray = free.status === 'unbounded' ? free.ray : undefined;
    const bound = free.status === 'optimal' ? free.bound : -Infinity;
    search.master.program.units.variables.forEach((unit, j) => {
      this.reach[j] = Math.max(this.reach[j], unit);
    });
    if (free.status === 'optimal' && this.isNear(free.x)) {
      this.binds = false;
      return { result: free, bound };
    }
    this.binds = true;
    for (let width = 1; width <= HORIZON; width *= GROWTH) {
      const result = search.solveMaster({ ...region, ...this.bounds() });
      if (result.status === 'optimal') return { result, bound };
      this.grow();
    }
    this.binds = false;
    return { result: search.relax(region), bound: region.bound };
  }

  /** Grows the box when the scenarios confirm the master's value at its edge. */
  judge(value: number, predicted: number): void {
    const { search, ray } = this;
    if (!this.binds || !(value - predicted <= CONFIRMED * search.master.program.magnitude)) return;
    this.grow();
    if (!ray || followRay(search, ray)) return;
    const { centre } = this;
    const horizon = (this.horizon ??= centre.map((at) => HORIZON * Math.max(1, Math.abs(at))));
    if (!centre.some((at, j) => Math.abs(at) > horizon[j])) return;
    search.doubts.add('horizon');
    throw new UnboundedDirection();
  }

  private grow(): void {
    this.reach.forEach((reach, j) => (this.reach[j] = GROWTH * reach));
  }

  private isNear(x: Float64Array): boolean {
    const units = this.search.master.program.units.variables;
    return this.reach.every(
      (reach, j) => Math.abs(x[j] - this.centre[j]) <= Math.max(reach, FAR * units[j]),
    );
  }

  private bounds(): Bounds {
    const { centre, reach, region } = this;
    return {
      lower: region.lower.map((lower, j) => Math.max(lower, centre[j] - (reach[j] ?? Infinity))),
      upper: region.upper.map((upper, j) => Math.min(upper, centre[j] + (reach[j] ?? Infinity))),
    };
  }
}
