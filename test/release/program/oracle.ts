import type { Oracle, OracleAnswer, OracleFactory, OracleRequest } from 'lshaped';

export interface Stand {
  price: number;
  /** The share of the demand that must be met. */
  service?: number;
  fault?: 'unbounded';
}

/** The recourse of a news stand, as a cost: it sells what it has, up to the demand. */
const createOracle: OracleFactory<Stand> = async ({ price, service = 0, fault }) => {
  const oracle: Oracle = ({ x, values, weights }: OracleRequest): OracleAnswer => {
    if (fault) return { status: fault };
    const [copies, demand] = [x[0], Number(values.demand)];
    const violation = service * demand - copies;
    if (violation > 1e-9) return { status: 'infeasible', violation, gradient: [-1] };
    const value = -price * Math.min(copies, demand);
    const slope = copies < demand ? -price : 0;
    if (weights.length < 2) return { value, gradient: Float64Array.of(slope) };
    return { status: 'optimal', value: [value, 0], gradient: [weights[0] * slope] };
  };
  return oracle;
};

export default createOracle;
