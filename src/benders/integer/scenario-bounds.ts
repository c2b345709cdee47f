/** What is known of each scenario's integer recourse at one design. */
import type { RecourseBounds } from '../../problem/problem.js';
import { ROUNDING } from '../../problem/tolerances.js';

/** The work that a scenario's search may take, round by round. */
const ROUNDS = [5e5, 1e7, Infinity];

export class ScenarioBounds {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** The magnitudes of the terms in each value. */
  readonly sizes: Float64Array;
  /** How many rounds each has had. */
  private readonly rounds: Int8Array;

  constructor(private readonly probabilities: Float64Array) {
    const { length } = probabilities;
    this.lower = new Float64Array(length).fill(-Infinity);
    this.upper = new Float64Array(length).fill(Infinity);
    this.sizes = new Float64Array(length);
    this.rounds = new Int8Array(length);
  }

  /** Some scenario is proven to have no solution. */
  get fails(): boolean {
    return this.lower.includes(Infinity);
  }

  /** Some scenario has none so far. */
  get isUnserved(): boolean {
    return this.upper.includes(Infinity);
  }

  addRelaxed(scenario: number, lower: number, size: number): void {
    this.lower[scenario] = Math.max(this.lower[scenario], lower);
    if (this.upper[scenario] === Infinity) this.sizes[scenario] = size;
  }

  /** Counts as the scenario's turn in its round. */
  add(scenario: number, { lower, upper, size }: RecourseBounds): void {
    this.rounds[scenario]++;
    this.lower[scenario] = Math.max(this.lower[scenario], lower);
    if (upper < this.upper[scenario]) [this.upper[scenario], this.sizes[scenario]] = [upper, size];
  }

  /** The open scenarios that have had the fewest rounds. One without probability need only be served. */
  nextRound(among: 'open' | 'unserved' = 'open'): { scenarios: number[]; effort: number } {
    const { lower, upper, sizes, rounds, probabilities } = this;
    const isOpen = (s: number): boolean =>
      among === 'open' && probabilities[s] > 0
        ? upper[s] - lower[s] > (ROUNDING / 10) * sizes[s]
        : upper[s] === Infinity;
    const open = [...rounds.keys()].filter((s) => rounds[s] < ROUNDS.length && isOpen(s));
    const round = open.reduce((least, s) => Math.min(least, rounds[s]), Infinity);
    return { scenarios: open.filter((s) => rounds[s] === round), effort: ROUNDS[round] };
  }
}
