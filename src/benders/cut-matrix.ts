import { grown } from '../lp/row-builder.js';
import { scatter } from '../lp/scatter.js';
import { Segments } from '../lp/segments.js';
import type { Affine } from '../problem/problem.js';

/** The pool's cuts by columns, so that measuring all of them reads only the variables in use. */
export class CutMatrix {
  /** By place in the pool. */
  private constants = new Float64Array(0);
  groups = new Int32Array(0);
  private directions = new Float64Array(0);
  private count = 0;
  private readonly columns = new Segments();
  private excesses = new Float64Array(0);
  /** Of the last call of `excessesAt`, as `workOf` counts it. */
  work = 0;

  constructor(
    private readonly variables: number,
    private readonly objectives: number,
  ) {
    this.clear();
  }

  clear(): void {
    this.count = 0;
    this.columns.reset(this.variables);
    for (let j = 0; j < this.variables; j++) this.columns.open(j, 0);
  }

  add({
    constant,
    gradient,
    group,
    direction,
  }: Affine & { group: number; direction: readonly number[] }): void {
    const { columns, objectives } = this;
    const place = this.count++;
    (this.constants = grown(this.constants, this.count))[place] = constant;
    (this.groups = grown(this.groups, this.count))[place] = group;
    this.directions = grown(this.directions, this.count * objectives);
    for (let i = 0; i < objectives; i++)
      this.directions[place * objectives + i] = direction[i] ?? 0;
    for (let j = 0; j < gradient.length; j++) {
      if (gradient[j] === 0) continue;
      columns.reserve(j, 1);
      columns.push(j, place, gradient[j]);
    }
  }

  /**
   * How far each cut's right side lies above its left. The array is reused.
   * @param thetas By group, and within it by objective.
   */
  excessesAt(x: Float64Array, thetas: Float64Array, isRay: boolean): Float64Array {
    const { count, constants, groups, directions, objectives } = this;
    const { starts, lengths, indices, values } = this.columns;
    const excesses = (this.excesses = grown(this.excesses, count));
    let read = 2 * count;
    for (let place = 0; place < count; place++) {
      let excess = isRay ? 0 : constants[place];
      for (let i = 0, group = groups[place]; i < objectives && group >= 0; i++) {
        excess -= directions[place * objectives + i] * thetas[group * objectives + i];
      }
      excesses[place] = excess;
    }
    for (let j = 0; j < this.variables; j++) {
      const value = x[j];
      if (value === 0) continue;
      scatter(excesses, value, indices, values, starts[j], starts[j] + lengths[j]);
      read += lengths[j];
    }
    this.work = read / 2;
    return excesses.subarray(0, count);
  }
}
