/** Checks the answers to one case against each other, and against the literature. */
import type { Case, Published } from '../cases/case.js';
import { isSolved, type Run } from './run.js';

/** The share by which rounding may lift a bound above a value. */
const ROUNDING = 1e-6;

/** @param runs By the name of their solver. */
export function faultsOf(member: Case, runs: ReadonlyMap<string, Run>, gap: number): string[] {
  const published = member.published?.();
  const faults = [...contradictions(runs), ...(published ? misses(runs, published, gap) : [])];
  return faults.map((fault) => `${member.name}: ${fault}`);
}

/** A claim of infeasibility is an infinite bound, and one of unboundedness an infinite value. */
const boundOf = (run: Run): number =>
  run.status === 'infeasible' ? Infinity : (run.bound ?? -Infinity);
const valueOf = (run: Run): number =>
  run.status === 'unbounded' ? -Infinity : (run.value ?? Infinity);

function passes(bound: number, value: number): boolean {
  const size = Math.min(Math.abs(bound), Math.abs(value));
  return bound > value && (size === Infinity || bound - value > ROUNDING * size);
}

/** Each value is achievable and each bound is proven, so no bound may pass any value. */
export function contradictions(runs: ReadonlyMap<string, Run>): string[] {
  return [...runs].flatMap(([prover, proof]) =>
    [...runs]
      .filter(([, design]) => passes(boundOf(proof), valueOf(design)))
      .map(
        ([finder, design]) =>
          `the bound ${boundOf(proof)} of ${prover} passes the value ${valueOf(design)} of ${finder}`,
      ),
  );
}

/** An optimal value may lie above the published one by the gap, and below it by nothing. */
function misses(runs: ReadonlyMap<string, Run>, published: Published, gap: number): string[] {
  const { least, most, accuracy } = published;
  const shown = least === most ? least : `[${least}, ${most}]`;
  const isMet = (value: number): boolean =>
    value >= least - accuracy * Math.abs(least) &&
    value <= most + accuracy * Math.abs(most) + gap * Math.abs(value);
  return [...runs]
    .filter(([, run]) => isSolved(run) && !isMet(run.value ?? NaN))
    .map(
      ([solver, { value }]) => `the optimum ${value} of ${solver} misses the published ${shown}`,
    );
}
