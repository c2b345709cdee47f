import { grown } from '../row-builder.js';

/** Variables by the step at which their reduced cost reaches zero, the nearest first: a binary heap. */
export class Breakpoints {
  count = 0;
  private steps = new Float64Array(1);
  private variables = new Int32Array(1);

  reset(capacity: number): void {
    this.count = 0;
    this.steps = grown(this.steps, capacity);
    this.variables = grown(this.variables, capacity);
  }

  get step(): number {
    return this.steps[0];
  }

  get variable(): number {
    return this.variables[0];
  }

  /** Call `order` after the last. */
  add(step: number, variable: number): void {
    this.steps[this.count] = step;
    this.variables[this.count++] = variable;
  }

  order(): void {
    for (let k = (this.count >> 1) - 1; k >= 0; k--) this.sink(k, this.steps[k], this.variables[k]);
  }

  dropFirst(): void {
    const last = --this.count;
    this.sink(0, this.steps[last], this.variables[last]);
  }

  replaceFirst(step: number, variable: number): void {
    this.sink(0, step, variable);
  }

  private sink(from: number, step: number, variable: number): void {
    const { steps, variables, count } = this;
    let place = from;
    for (let child = 2 * place + 1; child < count; child = 2 * place + 1) {
      if (child + 1 < count && steps[child + 1] < steps[child]) child++;
      if (steps[child] >= step) break;
      steps[place] = steps[child];
      variables[place] = variables[child];
      place = child;
    }
    steps[place] = step;
    variables[place] = variable;
  }
}
