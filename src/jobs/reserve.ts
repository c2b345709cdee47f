/** Ends a solve before its deadline, by as much as evaluating its design is likely to take. */
import type { Pass, SampleEvaluator } from '../problem/sample-evaluator.js';
import type { ScenarioTable } from '../problem/scenario-table.js';

export interface Reserve {
  /** How many cold passes over the sample follow the solve. */
  passes: number;
  /** How long they may run past the deadline, in milliseconds. */
  spare: number;
  /** The most that is taken from the solve, in milliseconds. */
  most: number;
}

/** A pass from scratch takes up to about this many times as long as a warm one. */
const COLD_FACTOR = 3;

/** Times the passes of a solve, to tell what a cold one would take. */
export class TimedEvaluator implements SampleEvaluator {
  private drawing = 0;
  private first: number | undefined;
  private latest = 0;

  constructor(private readonly inner: SampleEvaluator) {}

  /**
   * In milliseconds, and 0 before the first pass. That one is cold, but it also warms up the
   * compiler, and is made at a point with far more open than a design has.
   */
  get coldPass(): number {
    if (this.first === undefined) return 0;
    return this.drawing + Math.min(this.first, COLD_FACTOR * this.latest);
  }

  summaries(): number[][] {
    const started = Date.now();
    const summaries = this.inner.summaries();
    this.drawing += Date.now() - started;
    return summaries;
  }

  evaluate(pass: Pass): ScenarioTable {
    const started = Date.now();
    const table = this.inner.evaluate(pass);
    if (!pass.only) {
      this.latest = Date.now() - started;
      this.first ??= this.latest;
    }
    return table;
  }
}

/** In milliseconds. If not even one pass would fit, the time is better spent on the search. */
export function reservedTime({ passes, spare, most }: Reserve, coldPass: number): number {
  if (coldPass > most + spare) return 0;
  return Math.min(Math.max(passes * coldPass - spare, 0), most);
}
