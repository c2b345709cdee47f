/**
 * Rounds the Benders cuts of one group together, layer by layer (mixing).
 *
 * Write each cut as θ ≥ top − Σ g · z with g ≥ 0, where z is a variable's distance from a bound. Above
 * a floor, θ is the sum of its parts between successive levels. For any cut with top ≥ high, the part
 * between `low` and `high` is at least (high − low) × (1 − Σ w · z) with w = g / (top − low). That part
 * is never negative, so an integer's w may be cut down to 1. Each layer takes the cut that fills it
 * best, and their sum is a new cut. It gains where one variable can remove most of a scenario's cost
 * and the next worst case then takes over, as in interdiction.
 */
import { ROUNDOFF } from '../../lp/tolerances.js';
import { CutSum } from '../../problem/cut-sum.js';
import type { Affine, FirstStage } from '../../problem/problem.js';
import type { Cut } from '../cut-pool.js';

/** A cut in the form above. Only the terms that are not zero at the point are listed. */
interface Step {
  source: Cut;
  top: number;
  /** Triples: g, z, and the most that w may be. */
  terms: number[];
}

interface Layer {
  step: Step;
  low: number;
  high: number;
}

const MOST_STEPS = 30;
/** A variable this close to the bound where a cut is lowest is taken to be there. */
const NEARLY = 0.05;

export class Mixer {
  private readonly sum: CutSum;
  private readonly everyVariable: Int32Array;
  /** Counts the terms that it has read. */
  work = 0;

  constructor(private readonly firstStage: FirstStage) {
    this.sum = new CutSum(firstStage);
    this.everyVariable = Int32Array.from(firstStage.names.keys());
  }

  /** The best cut at x from cuts of one group and direction, if its value there passes `least`. */
  mix(
    cuts: readonly Cut[],
    x: Float64Array,
    least: number,
  ): { cut: Affine; sources: Cut[] } | undefined {
    let floor = -Infinity;
    let steps: Step[] = [];
    for (const source of cuts) {
      const { step, bottom } = this.read(source, x);
      floor = Math.max(floor, bottom);
      if (step.top > floor && step.top < Infinity) steps.push(step);
    }
    if (floor === -Infinity) return undefined;
    const fill = (step: Step): number => (1 - weightOf(step, floor)) * (step.top - floor);
    steps = steps.filter((step) => step.top > floor && fill(step) > 0);
    if (steps.length > MOST_STEPS)
      steps = steps.sort((a, b) => fill(b) - fill(a)).slice(0, MOST_STEPS);
    if (!steps.some(({ top }) => top > least)) return undefined;
    const { layers, value } = bestLayers(
      steps.sort((a, b) => a.top - b.top),
      floor,
    );
    if (!(value > least)) return undefined;
    this.sum.clear().add(floor);
    for (const layer of layers) this.addLayer(layer, x);
    const { constant, gradient } = this.sum.finish();
    return {
      cut: { constant, gradient: gradient.slice() },
      sources: layers.map(({ step }) => step.source),
    };
  }

  /** Also gives the least that the cut is anywhere. */
  private read(source: Cut, x: Float64Array): { step: Step; bottom: number } {
    const { lower, upper, integer } = this.firstStage;
    const indices = source.sparse?.indices ?? this.everyVariable;
    const values = source.sparse?.values ?? source.gradient;
    const terms: number[] = [];
    let top = source.constant;
    let bottom = top;
    let size = Math.abs(top);
    for (let k = 0; k < indices.length; k++) {
      const j = indices[k];
      const slope = values[k];
      if (slope === 0) continue;
      const from = this.origin(j, slope, x);
      const lowest = slope < 0 ? upper[j] : lower[j];
      top += slope * from;
      bottom += slope * lowest;
      size += Math.abs(slope * from);
      if (from !== lowest && x[j] !== from) {
        terms.push(Math.abs(slope), Math.abs(x[j] - from), integer[j] ? 1 : Infinity);
      }
    }
    this.work += indices.length + 1;
    const share = 2 * ROUNDOFF * (indices.length + 1);
    return {
      step: { source, top: top - share * size, terms },
      bottom: bottom - share * (size + top - bottom),
    };
  }

  /** The bound that a distance is measured from. At the one where the cut is lowest, the term is dropped. */
  private origin(j: number, slope: number, x: Float64Array): number {
    const { lower, upper } = this.firstStage;
    const highest = slope < 0 ? lower[j] : upper[j];
    const lowest = slope < 0 ? upper[j] : lower[j];
    return Math.abs(x[j] - lowest) <= NEARLY || !Number.isFinite(highest) ? lowest : highest;
  }

  private addLayer({ step: { source, top }, low, high }: Layer, x: Float64Array): void {
    const { lower, upper, integer } = this.firstStage;
    const { sum } = this;
    const height = high - low;
    sum.add(height);
    for (const j of source.sparse?.indices ?? this.everyVariable) {
      const slope = source.gradient[j];
      const from = this.origin(j, slope, x);
      if (slope === 0 || from === (slope < 0 ? upper[j] : lower[j])) continue;
      const weight = Math.min(Math.abs(slope) / (top - low), integer[j] ? 1 : Infinity);
      const part = Math.sign(slope) * height * weight;
      sum.addSlope(j, part, 2 * Math.abs(part));
      if (from !== 0) sum.add(-part * from, 2 * Math.abs(part * from));
    }
  }
}

/** Σ w · z for a layer that begins at `low`. */
function weightOf({ top, terms }: Step, low: number): number {
  let sum = 0;
  for (let k = 0; k < terms.length; k += 3) {
    sum += Math.min(terms[k] / (top - low), terms[k + 2]) * terms[k + 1];
  }
  return sum;
}

/** The layers of most value at the point, by a longest path over the steps' rising tops. */
function bestLayers(steps: readonly Step[], floor: number): { layers: Layer[]; value: number } {
  const levels = [floor, ...steps.map(({ top }) => top)];
  const values = levels.map(() => floor);
  const choices = levels.map((_, to) => ({ from: to - 1, step: undefined as Step | undefined }));
  for (let from = 0; from <= steps.length; from++) {
    if (from > 0 && values[from - 1] >= values[from]) {
      values[from] = values[from - 1];
      choices[from] = { from: from - 1, step: undefined };
    }
    let fill = 0;
    let step: Step | undefined;
    for (let to = steps.length; to > from && levels[to] > levels[from]; to--) {
      const own = 1 - weightOf(steps[to - 1], levels[from]);
      if (own > fill) [fill, step] = [own, steps[to - 1]];
      const value = values[from] + fill * (levels[to] - levels[from]);
      if (value > values[to]) [values[to], choices[to]] = [value, { from, step }];
    }
  }
  const layers: Layer[] = [];
  for (let to = steps.length; to > 0; to = choices[to].from) {
    const { from, step } = choices[to];
    if (step) layers.push({ step, low: levels[from], high: levels[to] });
  }
  return { layers, value: values[steps.length] };
}
