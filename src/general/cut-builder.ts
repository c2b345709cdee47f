/**
 * Turns row multipliers into a cut. For any multipliers π, and reduced costs d = cost − Wᵀπ,
 *
 *   cost · y = π · Wy + d · y ≥ Σ π(row) × (side − Tx) + Σ d(column) × bound(x)
 *
 * for every y that serves design x, where each term takes the side or bound that its sign calls
 * for. So the right-hand side is a valid cut whatever π is, and optimal multipliers make it tight.
 * With all costs zero it is a feasibility cut.
 */
import { LpFailure } from '../lp/program.js';
import { CANCELLED } from '../lp/tolerances.js';
import { CutSum } from '../problem/cut-sum.js';
import type { Bounds } from '../problem/first-stage.js';
import { addRow } from './column-bounds.js';
import { type Balances, isBalance, orderBalances } from './implied/balances.js';
import type { Gate } from './structure.js';
import type { Conflict, Subproblem } from './subproblem.js';

/** The size, in scaled units, up to which a bound is not distant. */
const NEAR = 16;

export class CutBuilder {
  private readonly cut: CutSum;
  private readonly reduced: Float64Array;
  /** By column: the terms and partial sums of its reduced cost, as a certificate counts them. */
  private readonly roundings: Float64Array;
  /** A closed gate's candidates: reduced cost per unit of capacity, and the capacity they can use. */
  private readonly ratios: Float64Array;
  private readonly loads: Float64Array;
  private readonly balances: Balances;

  constructor(
    private readonly subproblem: Subproblem,
    firstStage: Bounds,
  ) {
    const columns = subproblem.cost.length;
    this.cut = new CutSum(firstStage);
    this.reduced = new Float64Array(columns);
    this.roundings = new Float64Array(columns);
    this.ratios = new Float64Array(columns);
    this.loads = new Float64Array(columns);
    this.balances = orderBalances(subproblem.recourse, subproblem.structure, subproblem.cells);
  }

  /** In the units of the subproblem's costs. Every method returns the same, reused, sum. */
  optimalityCut(rowDuals: Float64Array): CutSum {
    this.clear();
    this.reduced.set(this.subproblem.cost);
    this.priceProgramRows(rowDuals);
    return this.finish();
  }

  feasibilityCut(ray: Float64Array): CutSum {
    this.clear();
    this.priceProgramRows(ray);
    return this.finish();
  }

  conflictCut(conflict: Conflict): CutSum {
    this.clear();
    if ('column' in conflict) {
      this.subproblem.bounds.addTo(this.cut, conflict.column, 1, 1);
      this.subproblem.bounds.addTo(this.cut, conflict.column, -1, 1);
    } else if (conflict.multiplier === 0) {
      // The row's own sides cross, so no design serves the scenario.
      this.cut.add(1);
    } else {
      this.priceRow(conflict.row, conflict.multiplier);
      this.finish();
    }
    return this.cut;
  }

  private clear(): void {
    this.cut.clear();
    this.reduced.fill(0);
    this.roundings.fill(0);
  }

  private priceProgramRows(multipliers: Float64Array): void {
    const { program, rowOf } = this.subproblem;
    for (let slot = 0; slot < program.rows; slot++) {
      if (multipliers[slot] !== 0) this.priceRow(rowOf[slot], multipliers[slot]);
    }
  }

  private priceRow(row: number, multiplier: number): void {
    const { recourse, cells } = this.subproblem;
    if (!Number.isFinite(multiplier > 0 ? cells.below[row] : cells.above[row])) return;
    const { starts, splits, indices } = recourse;
    const { reduced, roundings } = this;
    const { entries } = cells;
    for (let e = starts[row]; e < splits[row]; e++) {
      const product = multiplier * entries[e];
      roundings[indices[e]] += Math.abs((reduced[indices[e]] -= product)) + Math.abs(product);
    }
    addRow(this.cut, recourse, cells, row, multiplier);
  }

  private finish(): CutSum {
    const { bounds, closedGates, cells } = this.subproblem;
    const { reduced, roundings, cut } = this;
    const { rows, inflowSigns } = this.balances;
    for (let k = 0; k < rows.length; k++) {
      if (this.subproblem.isLeftOut(rows[k])) this.priceIdleBalance(rows[k], inflowSigns[k]);
    }
    for (const gate of closedGates) this.priceClosedGate(gate);
    for (let column = 0; column < reduced.length; column++) {
      const weight = reduced[column];
      if (weight === 0) continue;
      const size = Math.abs(weight) + roundings[column];
      const bound = weight > 0 ? bounds.lower[column] : bounds.upper[column];
      if (Math.abs(weight) > CANCELLED * roundings[column]) {
        if (Number.isFinite(bound)) bounds.addTo(cut, column, weight, size);
        else throw new LpFailure('its multipliers gave no cut', this.subproblem.program);
      } else {
        // As in the certificate, what is lost in rounding is not multiplied by a distant bound.
        const own = weight > 0 ? cells.lower[column] : cells.upper[column];
        if (own !== 0 && Math.abs(own) <= NEAR) cut.add(weight * own, size * Math.abs(own));
      }
    }
    return cut;
  }

  /**
   * A balance row behind a closed facility was left out too. Its price goes on what flows in and comes
   * off what flows out, and the best one is where the two would be equal if all that pays were opened.
   * Of equals the highest is taken, and flow from another idle row is left for that row to price.
   */
  private priceIdleBalance(row: number, inflowSign: number): void {
    const { subproblem, ratios, loads, reduced } = this;
    const { recourse, cells, bounds } = subproblem;
    const { starts, splits, indices } = recourse;
    const { upstream } = this.balances;
    if (!isBalance(cells, row)) return;
    let cheapestExit = Infinity;
    for (let e = starts[row]; e < splits[row]; e++) {
      const out = -inflowSign * cells.entries[e];
      if (out > 0) cheapestExit = Math.min(cheapestExit, reduced[indices[e]] / out);
    }
    let [count, inflow, least, highest] = [0, 0, -Infinity, -Infinity];
    for (let e = starts[row]; e < splits[row]; e++) {
      const column = indices[e];
      const use = inflowSign * cells.entries[e];
      const ratio = -reduced[column] / use;
      if (!(use > 0) || (ratio <= cheapestExit && cheapestExit < Infinity)) continue;
      if (upstream[column] !== row && subproblem.isLeftOut(upstream[column])) continue;
      const load = use * bounds.opening(column);
      highest = Math.max(highest, ratio);
      if (load === Infinity) least = Math.max(least, ratio);
      else {
        ratios[count] = ratio;
        inflow += loads[count++] = load;
      }
    }
    for (let e = starts[row]; e < splits[row] && count > 0; e++) {
      const out = -inflowSign * cells.entries[e];
      if (!(out > 0 && reduced[indices[e]] < highest * out)) continue;
      ratios[count] = reduced[indices[e]] / out;
      loads[count++] = out * bounds.opening(indices[e]);
    }
    const balanced = Math.max(
      least,
      Math.min(highest, criticalRatio(ratios, loads, count, inflow)),
    );
    const price = highest > -Infinity ? balanced : cheapestExit;
    if (price !== 0 && Number.isFinite(price)) this.priceRow(row, -inflowSign * price);
  }

  /**
   * A closed gate's row was left out, and at this design its multiplier costs nothing. The one that
   * promises least for opening the gate is the dual of a continuous knapsack: fill the capacity with
   * the variables of lowest reduced cost. A variable that only the gate holds at zero fills it
   * alone, so its reduced cost ends at zero or above and the cut stays tight.
   */
  private priceClosedGate({ row, sign }: Gate): void {
    const { recourse, cells, bounds } = this.subproblem;
    const { starts, splits, indices } = recourse;
    const { ratios, loads, reduced } = this;
    const isEquation = cells.below[row] === cells.above[row];
    let capacity = 0;
    for (let e = splits[row]; e < starts[row + 1]; e++) {
      capacity = Math.max(capacity, -sign * cells.entries[e]);
    }
    let price = isEquation ? Infinity : 0;
    let count = 0;
    for (let e = starts[row]; e < splits[row]; e++) {
      const column = indices[e];
      const use = sign * cells.entries[e];
      if (use === 0 || !(reduced[column] < price * use)) continue;
      const load = use * bounds.opening(column);
      if (load === Infinity) price = reduced[column] / use;
      else {
        ratios[count] = reduced[column] / use;
        loads[count++] = load;
      }
    }
    price = Math.min(price, criticalRatio(ratios, loads, count, capacity));
    if (price !== 0 && price < Infinity) this.priceRow(row, sign * price);
  }
}

/** The ratio at which the loads, taken by rising ratio, pass the capacity. Overwrites both arrays. */
function criticalRatio(
  ratios: Float64Array,
  loads: Float64Array,
  count: number,
  capacity: number,
): number {
  let left = count;
  let room = capacity;
  let critical = Infinity;
  while (left > 0) {
    const pivot = ratios[left >> 1];
    let load = 0;
    for (let i = 0; i < left; i++) if (ratios[i] <= pivot) load += loads[i];
    const overflows = load > room;
    if (overflows) critical = pivot;
    else room -= load;
    let kept = 0;
    for (let i = 0; i < left; i++) {
      if (overflows ? ratios[i] < pivot : ratios[i] > pivot) {
        ratios[kept] = ratios[i];
        loads[kept++] = loads[i];
      }
    }
    left = kept;
  }
  return critical;
}
