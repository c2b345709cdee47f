/** Gives each scenario one of its known solutions, so that together they come close to their best mix. */
import { type Criterion, criterionValue, objectiveScales } from '../../problem/criterion.js';
import { cornerDirection } from '../../problem/direction-search.js';
import { CAP_SLACK } from '../../problem/tolerances.js';
import type { Vector } from '../options/decisions.js';

/** Moves are tried in pairs among this many of the cheapest. */
const PAIRED_MOVES = 100;
const MOST_SWEEPS = 20;
/** Ranks that differ by less than this share are equal. */
const ROUNDING = 1e-12;

/** By solution, objective and scenario: what it adds to the expected objective. */
export type Shares = readonly (readonly Float64Array[])[];

export interface Assignment {
  /** By scenario: the index of its solution. */
  choice: number[];
  objectives: number[];
}

interface Move {
  scenario: number;
  to: number;
  change: number[];
}

/** The criterion at a point that is known to meet its caps. */
export function uncappedValue(criterion: Criterion, objectives: Vector): number {
  return criterionValue({ ...criterion, upper: cornerDirection(criterion) }, objectives);
}

/**
 * Orders points by their excess over the caps, then by the criterion, and then by their sum, which
 * puts a point before those that it dominates.
 * @param margin Differences within this share of the `typical` objectives do not count.
 */
export function precedence(
  criterion: Criterion,
  typical: Vector,
  margin = ROUNDING,
): (a: Vector, b: Vector) => boolean {
  const { goals, lower, upper } = criterion;
  const scales = objectiveScales(criterion, typical);
  const size = cornerDirection(criterion).reduce((sum, slope, i) => sum + slope * scales[i], 0);
  const hasOrder = lower.every((slope) => slope >= 0);
  const excess = (value: number, i: number): number =>
    upper[i] === Infinity ? Math.max((value - goals[i]) / scales[i] - CAP_SLACK, 0) : 0;
  const ranks: ((point: Vector) => number)[] = [
    (point) => point.reduce((sum, value, i) => sum + excess(value, i), 0),
    (point) => uncappedValue(criterion, point) / size,
    (point) => (hasOrder ? point.reduce((sum, value, i) => sum + value / scales[i], 0) : 0),
  ];
  return (a, b) => {
    for (const rank of ranks) {
      const lead = rank(b) - rank(a);
      if (Math.abs(lead) > margin) return lead > 0;
    }
    return false;
  };
}

/**
 * A local search, which proves nothing. The more scenarios there are, the closer it comes.
 * @param first The first stage's part of each objective.
 * @param parts The solutions of the best mix, which are all optimal under its `slopes`.
 */
export function assign(
  criterion: Criterion,
  shares: Shares,
  first: Vector,
  { parts, slopes }: { parts: readonly number[]; slopes: Vector },
): Assignment {
  const pure = shares.map((own, k) => ({
    choice: Array.from(own[0], () => k),
    objectives: own.map((series, i) => series.reduce((sum, share) => sum + share, first[i])),
  }));
  const precedes = precedence(criterion, pure[parts[0]].objectives);
  for (const k of parts) {
    const search = new LocalSearch(shares, pure[k], precedes);
    search.moveSingly(parts);
    for (let sweep = 0; sweep < MOST_SWEEPS; sweep++) {
      if (!search.moveInPairs(slopes) && !search.moveSingly([...shares.keys()])) break;
    }
  }
  return pure.reduce((best, one) => (precedes(one.objectives, best.objectives) ? one : best));
}

/** Improves an assignment in place. Each method says whether it did. */
class LocalSearch {
  constructor(
    private readonly shares: Shares,
    private readonly assignment: Assignment,
    private readonly precedes: (a: Vector, b: Vector) => boolean,
  ) {}

  moveSingly(among: readonly number[]): boolean {
    let hasMoved = false;
    for (const scenario of this.assignment.choice.keys()) {
      for (const to of among) hasMoved = this.attempt([this.move(scenario, to)]) || hasMoved;
    }
    return hasMoved;
  }

  moveInPairs(slopes: Vector): boolean {
    const cost = ({ change }: Move): number => change.reduce((sum, v, i) => sum + slopes[i] * v, 0);
    const distinct = new Map<string, Move>();
    for (const scenario of this.assignment.choice.keys()) {
      for (const to of this.shares.keys()) {
        const move = this.move(scenario, to);
        if (move.change.some(Boolean)) distinct.set(move.change.join(), move);
      }
    }
    const moves = [...distinct.values()].sort((a, b) => cost(a) - cost(b)).slice(0, PAIRED_MOVES);
    let hasMoved = false;
    moves.forEach((a, k) => {
      for (const b of moves.slice(0, k).filter(({ scenario }) => scenario !== a.scenario)) {
        const pair = [a, b].map(({ scenario, to }) => this.move(scenario, to));
        hasMoved = this.attempt(pair) || hasMoved;
      }
    });
    return hasMoved;
  }

  private move(scenario: number, to: number): Move {
    const from = this.shares[this.assignment.choice[scenario]];
    const change = this.shares[to].map((series, i) => series[scenario] - from[i][scenario]);
    return { scenario, to, change };
  }

  private attempt(moves: readonly Move[]): boolean {
    const { assignment } = this;
    const point = assignment.objectives.map((value, i) =>
      moves.reduce((sum, { change }) => sum + change[i], value),
    );
    if (!this.precedes(point, assignment.objectives)) return false;
    assignment.objectives = point;
    for (const { scenario, to } of moves) assignment.choice[scenario] = to;
    return true;
  }
}
