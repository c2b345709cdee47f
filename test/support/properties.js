/** Every property draws the same cases on every run, unless LSHAPED_SEED or LSHAPED_RUNS asks for others. */
import fc from 'fast-check';

/** A property's usual number of cases, times LSHAPED_RUNS. */
export const runs = (usual) => Math.ceil(usual * Number(process.env.LSHAPED_RUNS ?? 1));

fc.configureGlobal({ seed: Number(process.env.LSHAPED_SEED ?? 1), numRuns: runs(100) });
