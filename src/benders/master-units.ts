/** The units of the master's LP. They decide how fast it is solved, and never what it proves. */
import { nearestPowerOfTwo } from '../lp/scaling.js';
import { FAR } from '../lp/tolerances.js';
import type { Criterion } from '../problem/criterion.js';
import { cornerDirection } from '../problem/direction-search.js';
import type { FirstStage } from '../problem/problem.js';
import type { ServedPass } from './separator.js';

export interface MasterUnits {
  /** By first-stage variable. */
  variables: Float64Array;
  /** By objective: the unit of its θ. */
  objectives: number[];
  /** Of the LP's objective. */
  value: number;
  /** The size of the criterion's terms. */
  magnitude: number;
}

/** An objective's typical size in the LP. Above 1, so that a small group's θ is still resolved. */
const TYPICAL_VALUE = 100;
/** A cost this many times the median may be prohibitive, and an integer this large is a quantity. */
const LARGE = 1e3;

/** Before any point is served, from the first stage's costs. */
export function firstUnits({ costs, names }: FirstStage, criterion: Criterion): MasterUnits {
  const sizes = costs.map((cost) => {
    const sorted = cost.map(Math.abs).filter(Boolean).sort();
    return Math.min(sorted.at(-1) ?? 0, LARGE * (sorted.at((sorted.length - 1) / 2) ?? 0));
  });
  const variables = new Float64Array(names.length).fill(1);
  return { variables, ...objectiveUnits(criterion, sizes) };
}

/** From a good point, and the pass that served it. */
export function unitsAt(
  { integer, costs, lower, upper }: FirstStage,
  criterion: Criterion,
  x: Float64Array,
  { sizes, cuts }: ServedPass,
  before: MasterUnits,
): MasterUnits {
  const units = objectiveUnits(criterion, sizes, before);
  const corner = cornerDirection(criterion);
  const variables = x.map((value, j) => {
    const size = Math.abs(value);
    if (integer[j]) return size > LARGE ? nearestPowerOfTwo(size) : 1;
    const slopes = [
      corner.reduce((sum, slope, i) => sum + Math.abs(slope * costs[i][j]), 0),
      cuts.reduce((sum, { gradient }) => sum + Math.abs(gradient[j]), 0),
    ].filter(Boolean);
    if (slopes.length === 0) return size > 0 ? nearestPowerOfTwo(size) : before.variables[j];
    // The model's own unit is kept, unless it would move the objective far too much or too little.
    const most = units.magnitude / Math.min(...slopes);
    const least = Math.min(units.magnitude / Math.max(...slopes), upper[j] - lower[j]) / FAR;
    return nearestPowerOfTwo(Math.max(size, Math.min(most, Math.max(1, least))));
  });
  const isSame = variables.every((unit, j) => unit === before.variables[j]);
  return { variables: isSame ? before.variables : variables, ...units };
}

function objectiveUnits(
  criterion: Criterion,
  sizes: readonly number[],
  before?: MasterUnits,
): Omit<MasterUnits, 'variables'> {
  const objectives = sizes.map(
    (size, i) =>
      Math.max(size, Math.abs(criterion.goals[i])) / TYPICAL_VALUE || (before?.objectives[i] ?? 1),
  );
  const value =
    cornerDirection(criterion).reduce((sum, v, i) => sum + Math.abs(v) * objectives[i], 0) || 1;
  return { objectives, value, magnitude: value * TYPICAL_VALUE };
}
