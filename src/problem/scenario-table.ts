import type { CutSum } from './cut-sum.js';
import type { Affine, RecourseBounds, RecourseOutcome } from './problem.js';

const STATUSES = ['optimal', 'infeasible', 'unbounded', 'failed'] as const;
const [STATUS, OBJECTIVES, SIZES, WORK, CONSTANT, GRADIENT] = [0, 1, 3, 5, 6, 7];
/** What a solve is taken to cost if its oracle does not say. */
const UNKNOWN_WORK = 1e5;

/** One pass's outcome for every scenario, in a buffer that threads can share. */
export class ScenarioTable {
  private readonly cells: Float64Array;
  private readonly width: number;

  constructor(
    readonly scenarios: number,
    readonly variables: number,
    readonly buffer = new SharedArrayBuffer(8 * scenarios * (GRADIENT + variables)),
  ) {
    this.cells = new Float64Array(buffer);
    this.width = GRADIENT + variables;
  }

  write(scenario: number, outcome: RecourseOutcome): void {
    const start = scenario * this.width;
    this.cells[start + STATUS] = STATUSES.indexOf(outcome.status);
    this.cells[start + WORK] = outcome.work ?? UNKNOWN_WORK;
    if (outcome.status === 'unbounded') return;
    if (outcome.status === 'optimal') {
      this.cells.set(outcome.objectives, start + OBJECTIVES);
      this.cells.set(outcome.sizes ?? outcome.objectives, start + SIZES);
    }
    if (!outcome.cut) return;
    this.cells[start + CONSTANT] = outcome.cut.constant;
    this.setRest(scenario, GRADIENT, outcome.cut.gradient);
  }

  /** The line then holds nothing else. */
  writeBounds(scenario: number, { lower, upper, size, work }: RecourseBounds): void {
    const start = scenario * this.width;
    this.cells[start + CONSTANT] = lower;
    this.cells[start + OBJECTIVES] = upper;
    this.cells[start + SIZES] = size;
    this.cells[start + WORK] = work;
  }

  bounds(scenario: number): RecourseBounds {
    return {
      lower: this.cells[scenario * this.width + CONSTANT],
      upper: this.objective(scenario, 0),
      size: this.size(scenario, 0),
      work: this.work(scenario),
    };
  }

  /** The source may have fewer variables. */
  copyLine(scenario: number, source: ScenarioTable, from: number): void {
    const { width } = source;
    this.setRest(scenario, 0, source.cells.subarray(from * width, (from + 1) * width));
  }

  /** A view, which the next pass overwrites. */
  cut(scenario: number): Affine {
    const start = scenario * this.width;
    const gradient = this.cells.subarray(start + GRADIENT, start + this.width);
    return { constant: this.cells[start + CONSTANT], gradient };
  }

  /** Marks a scenario whose LP failed every retry. */
  fail(scenario: number): void {
    this.cells[scenario * this.width + STATUS] = STATUSES.indexOf('failed');
  }

  status(scenario: number): (typeof STATUSES)[number] {
    return STATUSES[this.cells[scenario * this.width + STATUS]];
  }

  objective(scenario: number, objective: number): number {
    return this.cells[scenario * this.width + OBJECTIVES + objective];
  }

  size(scenario: number, objective: number): number {
    return Math.abs(this.cells[scenario * this.width + SIZES + objective]);
  }

  work(scenario: number): number {
    return this.cells[scenario * this.width + WORK];
  }

  /** Adds `weight` × the scenario's cut to a sum. */
  addCut(scenario: number, weight: number, sum: CutSum): CutSum {
    const { cells, variables } = this;
    const start = scenario * this.width;
    sum.add(weight * cells[start + CONSTANT]);
    for (let j = 0; j < variables; j++) {
      const slope = cells[start + GRADIENT + j];
      if (slope !== 0) sum.addSlope(j, weight * slope);
    }
    return sum;
  }

  /** Writes a line from one place to its end, with zeros after the values. */
  private setRest(scenario: number, place: number, values: Float64Array): void {
    const start = scenario * this.width;
    this.cells.set(values, start + place);
    if (place + values.length < this.width)
      this.cells.fill(0, start + place + values.length, start + this.width);
  }
}
