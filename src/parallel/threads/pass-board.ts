import { throwIfInterrupted } from '../../lp/interruption.js';
import type { Pass } from '../../problem/sample-evaluator.js';

/** The two counters lie a cache line apart, since different threads poll them. */
const [POSTED, COUNT, TIGHTEN, EFFORT, UNFINISHED, COUNTERS] = [0, 1, 2, 3, 16, 32];
const CLOSED = -1;
/** The count of a pass over every scenario. */
const ALL = -1;
/** The effort of a pass that makes cuts, and of a search without a limit. */
const [NO_SEARCH, NO_LIMIT] = [-1, -2];
/** Waking a sleeping thread can take longer than a short pass, so a thread polls this long first. */
const SPIN_MS = 0.5;
const POLLS_PER_CLOCK_READING = 256;
/** Nothing wakes a sleeping leader at a limit, so it looks this often. */
const LEADER_NAP_MS = 10;

export interface BoardShape {
  variables: number;
  objectives: number;
  scenarios: number;
  /** Polling only pays while every thread has a core of its own. */
  spin: boolean;
}

/** Hands passes from a leader to its helpers through shared memory, without any event loop. */
export class PassBoard {
  private readonly counters: Int32Array;
  private readonly x: Float64Array;
  private readonly direction: Float64Array;
  private readonly only: Int32Array;
  private seen = 0;

  constructor(
    readonly shape: BoardShape,
    readonly buffer = new SharedArrayBuffer(
      4 * COUNTERS + 8 * (shape.variables + shape.objectives) + 4 * shape.scenarios,
    ),
  ) {
    this.counters = new Int32Array(buffer, 0, COUNTERS);
    this.x = new Float64Array(buffer, 4 * COUNTERS, shape.variables);
    this.direction = new Float64Array(buffer, 4 * COUNTERS + 8 * shape.variables, shape.objectives);
    this.only = new Int32Array(buffer, buffer.byteLength - 4 * shape.scenarios);
  }

  /** For the leader, once the previous pass is finished. */
  post({ x, direction, only, tighten, effort = NO_SEARCH }: Pass, helpers: number): void {
    this.x.set(x);
    this.direction.set(direction);
    this.only.set(only ?? []);
    this.counters[COUNT] = only?.length ?? ALL;
    this.counters[TIGHTEN] = Number(tighten);
    this.counters[EFFORT] = effort === Infinity ? NO_LIMIT : effort;
    Atomics.store(this.counters, UNFINISHED, helpers);
    this.announce((this.counters[POSTED] % 2 ** 30) + 1);
  }

  /** For the leader: blocks until every helper has finished the pass, or it is interrupted. */
  awaitHelpers(): void {
    let unfinished = Atomics.load(this.counters, UNFINISHED);
    while (unfinished > 0) unfinished = this.awaitChange(UNFINISHED, unfinished, LEADER_NAP_MS);
  }

  get isClosed(): boolean {
    return Atomics.load(this.counters, POSTED) === CLOSED;
  }

  close(): void {
    this.announce(CLOSED);
  }

  /** For a helper: blocks until the next pass, or gives undefined once the board is closed. */
  take(): Pass | undefined {
    this.seen = this.awaitChange(POSTED, this.seen);
    if (this.seen === CLOSED) return undefined;
    const { counters, x, direction } = this;
    const effort = counters[EFFORT];
    return {
      x: x.slice(),
      direction: [...direction],
      only: counters[COUNT] === ALL ? undefined : [...this.only.subarray(0, counters[COUNT])],
      tighten: counters[TIGHTEN] === 1,
      ...(effort !== NO_SEARCH && { effort: effort === NO_LIMIT ? Infinity : effort }),
    };
  }

  /** For a helper, once its share of the pass is in the table. */
  finish(): void {
    if (Atomics.sub(this.counters, UNFINISHED, 1) === 1) Atomics.notify(this.counters, UNFINISHED);
  }

  private announce(value: number): void {
    Atomics.store(this.counters, POSTED, value);
    Atomics.notify(this.counters, POSTED);
  }

  private awaitChange(counter: number, known: number, nap = Infinity): number {
    const spinUntil = this.shape.spin ? performance.now() + SPIN_MS : 0;
    for (;;) {
      for (let poll = 0; poll < POLLS_PER_CLOCK_READING; poll++) {
        const value = Atomics.load(this.counters, counter);
        if (value !== known) return value;
      }
      if (performance.now() < spinUntil) continue;
      throwIfInterrupted();
      Atomics.wait(this.counters, counter, known, nap);
    }
  }
}
