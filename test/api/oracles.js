/** Oracles for the tests, chosen by name. */
import { isMainThread } from 'node:worker_threads';

const ORACLES = {
  /** Demand must be met from stock. Objectives: holding cost, and the stock left as a reserve. */
  stock: ({ x: [stock], values: { demand }, weights }) => {
    const spare = stock - demand[0] - demand[1];
    if (isMainThread) throw new Error('not on a worker');
    if (spare < -1e-9) return { status: 'infeasible', violation: -spare, gradient: [-1] };
    return { value: [2 * spare, spare], gradient: [2 * weights[0] + weights[1]] };
  },
  /** Beyond 4e13, each unit costs 2. */
  farWall: ({ x: [x] }) => ({ value: 2 * Math.max(0, x - 4e13), gradient: [x > 4e13 ? 2 : 0] }),
  free: () => ({ value: 0, gradient: [0] }),
  throws: () => {
    throw new Error('out of paper');
  },
  nan: () => ({ value: NaN, gradient: [0] }),
  short: () => ({ value: 0, gradient: [] }),
  async: async () => ({ value: 0, gradient: [0] }),
};

export default (name) => ORACLES[name];
