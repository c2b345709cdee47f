import { grown } from '../row-builder.js';
import { DUAL } from '../tolerances.js';

/** A pivot this much smaller than one already passed is given up for that one. */
const WEAK_PIVOT = 1e-5;

/**
 * The long-step dual ratio test. As the dual step grows, reduced costs reach zero one after
 * another. A boxed variable may jump to its other bound there, which uses up part of the leaving
 * row's infeasibility; the variable at which it runs out enters. Breakpoints within the dual
 * tolerance of each other are taken together, and the largest pivot among them wins (Harris).
 */
export class RatioTest {
  /** After `choose`, the first `flips` of these change bound. */
  variables = new Int32Array(0);
  flips = 0;
  private count = 0;
  private pivots = new Float64Array(0);
  private ratios = new Float64Array(0);
  private reliefs = new Float64Array(0);

  reset(capacity: number): void {
    this.count = 0;
    if (capacity <= this.variables.length) return;
    this.variables = grown(this.variables, capacity);
    this.pivots = grown(this.pivots, capacity);
    this.ratios = grown(this.ratios, capacity);
    this.reliefs = grown(this.reliefs, capacity);
  }

  /** `pivot` is positive, and `slack` is the reduced cost, signed so that feasible is positive. */
  add(variable: number, pivot: number, slack: number, range: number): void {
    const k = this.count++;
    this.variables[k] = variable;
    this.pivots[k] = pivot;
    this.ratios[k] = slack / pivot;
    this.reliefs[k] = pivot * range;
  }

  /** The entering variable, or −1 if no step can repair the row. */
  choose(infeasibility: number, tolerance: number): number {
    const { variables, pivots, ratios, reliefs, count } = this;
    let remaining = infeasibility;
    let entering = -1;
    let enteringPivot = 0;
    for (let passed = 0; passed < count;) {
      let step = Infinity;
      for (let k = passed; k < count; k++) {
        if (ratios[k] < step) step = Math.min(step, ratios[k] + DUAL / 2 / pivots[k]);
      }
      const first = passed;
      let best = first;
      for (let k = first; k < count; k++) {
        if (ratios[k] > step) continue;
        remaining -= reliefs[k];
        this.swap(k, passed);
        if (pivots[passed] > pivots[best]) best = passed;
        passed++;
      }
      if (pivots[best] >= WEAK_PIVOT * enteringPivot) {
        entering = variables[best];
        enteringPivot = pivots[best];
        this.flips = first;
      }
      if (!(remaining > tolerance)) return entering;
    }
    return -1;
  }

  private swap(a: number, b: number): void {
    const { variables, pivots, ratios, reliefs } = this;
    const variable = variables[a];
    const pivot = pivots[a];
    const ratio = ratios[a];
    const relief = reliefs[a];
    variables[a] = variables[b];
    pivots[a] = pivots[b];
    ratios[a] = ratios[b];
    reliefs[a] = reliefs[b];
    variables[b] = variable;
    pivots[b] = pivot;
    ratios[b] = ratio;
    reliefs[b] = relief;
  }
}
