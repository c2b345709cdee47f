/**
 * Buy capacity now, and pay a penalty for each unit of demand beyond it. The recourse has a closed
 * form, and the model can be told to misbehave.
 */
import { LpFailure } from '../../../dist/lp/program.js';
import { InputError, NumericalError } from '../../../dist/problem/errors.js';

export const CAPACITIES = [7, 11, 13, 17, 23, 29];
export const COSTS = [10, 14, 18, 21, 30, 35];
export const PENALTY = 4;

const ONE_ROW = {
  columns: 1,
  rows: 1,
  cost: Float64Array.of(3),
  lower: Float64Array.of(0),
  upper: Float64Array.of(Infinity),
  rowLower: Float64Array.of(12345),
  rowUpper: Float64Array.of(Infinity),
  matrix: { starts: Int32Array.of(0, 1), indices: Int32Array.of(0), values: Float64Array.of(1) },
};

const raise = (error) => {
  throw error;
};

const FAULTS = {
  exit: () => process.exit(7),
  abort: () => raise(new WebAssembly.RuntimeError('Aborted(OOM)')),
  input: () => raise(InputError.at('demand', 'is negative')),
  numerical: () => raise(new NumericalError('two checks disagree')),
  type: () => raise(new TypeError('the oracle has a bug')),
  lp: () => raise(new LpFailure('status unknown', ONE_ROW)),
  /** Blocks until the test sets `gate`. */
  hold({ gate }) {
    Atomics.store(gate, 1, 1);
    Atomics.wait(gate, 0, 0);
  },
};

export function sharedCounters(...values) {
  const counters = new Int32Array(new SharedArrayBuffer(4 * values.length));
  counters.set(values);
  return counters;
}

/**
 * @param data `demands`: listed scenarios. `fault`: `{ kind, demand, left }` strikes at that demand
 * while the shared count `left` lasts. `loads` counts the threads that built the problem, and
 * `solved` the scenarios, each of which then takes a millisecond.
 */
export function toyProblem({ demands, fault, loads, solved }) {
  if (loads) Atomics.add(loads, 0, 1);
  const evaluate = ({ demand }, { x, direction, want }) => {
    if (fault?.demand === demand && Atomics.sub(fault.left, 0, 1) > 0) FAULTS[fault.kind](fault);
    if (solved) Atomics.wait(solved, 0, Atomics.add(solved, 0, 1) + 1, 1);
    const short = Math.max(0, demand - x.reduce((sum, value, j) => sum + value * CAPACITIES[j], 0));
    const slope = short > 0 ? PENALTY * direction[0] : 0;
    return {
      status: 'optimal',
      objectives: [PENALTY * short],
      cut: { constant: slope * demand, gradient: Float64Array.from(CAPACITIES, (c) => -slope * c) },
      solution: want === 'solution' ? Float64Array.of(0, short) : undefined,
    };
  };
  return {
    objectives: [{ name: 'cost', maximised: false }],
    firstStage: {
      names: COSTS.map((_, j) => `x${j}`),
      lower: new Float64Array(COSTS.length),
      upper: new Float64Array(COSTS.length).fill(1),
      integer: COSTS.map(() => true),
      costs: [Float64Array.from(COSTS)],
      offsets: [5],
      rows: [],
    },
    probabilities: demands?.map(() => 1 / demands.length),
    scenario: (source) => ({
      demand: source.kind === 'listed' ? demands[source.index] : 20 + 60 * source.random(),
    }),
    // Only a fault of the monolithic solver's thread is modelled: it gets no program to solve.
    recourseProgram: () => FAULTS[fault.kind](fault),
    createOracle: () => ({ evaluate }),
    // The row depends on the order of the summaries, so a team that shuffles them gets another answer.
    aggregation: {
      summarise: ({ demand }) => [demand],
      rows: (summaries) => [
        {
          indices: CAPACITIES.map((_, j) => j),
          values: CAPACITIES,
          lower: summaries[Math.min(1, summaries.length - 1)][0],
          upper: Infinity,
        },
      ],
    },
  };
}

export function solveJob(set = { kind: 'listed' }) {
  return {
    kind: 'solve',
    sample: { set },
    criteria: [{ goals: [0], lower: [1], upper: [1], gapOffset: 0 }],
    settings: { method: 'benders', formulation: 'tight', gap: 1e-6, breakTies: false },
  };
}

export function priceJob(design = [1, 0, 0, 0, 0, 1]) {
  return {
    kind: 'price',
    sample: { set: { kind: 'listed' } },
    requests: [{ design, direction: [1] }],
  };
}
