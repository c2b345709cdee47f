/** The smallest and largest numbers of each kind in a model: the first suspects when a solve struggles. */
import type { FirstStage, NumberRange, Objective, TwoStageProblem } from './problem.js';

/** Numbers of one kind that span this factor strain a solver's tolerances. */
const WIDE_SPAN = 1e7;
/** From here on, a number mostly stands for "never" or "no limit". */
const HUGE = 1e15;

export class RangeSurvey {
  private readonly byKind = new Map<string, NumberRange>();

  get ranges(): NumberRange[] {
    return [...this.byKind.values()];
  }

  /** @param place Called only for a new extreme. */
  note(kind: string, value: number, place: () => string): void {
    const size = Math.abs(value);
    if (!(size > 0 && size < Infinity)) return;
    const range = this.byKind.get(kind);
    if (range && size >= range.smallest.size && size <= range.largest.size) return;
    const extreme = { size, place: place() };
    if (!range) this.byKind.set(kind, { kind, smallest: extreme, largest: extreme });
    else range[size < range.smallest.size ? 'smallest' : 'largest'] = extreme;
  }

  noteFirstStage(stage: FirstStage, objectives: readonly Objective[]): void {
    const { names, costs, rows, lower, upper, integer } = stage;
    costs.forEach((cost, i) =>
      cost.forEach((value, j) => this.note(costKind(objectives, i), value, () => names[j])),
    );
    rows.forEach(({ name, indices, values }) =>
      indices.forEach((j, k) =>
        this.note('coefficients', values[k], () => `${names[j]} in ${name}`),
      ),
    );
    for (const row of rows) {
      for (const side of [row.lower, row.upper]) this.note('bounds', side, () => `${row.name}`);
    }
    names.forEach((name, j) => {
      const isBinary = integer[j] && lower[j] === 0 && upper[j] === 1;
      for (const bound of isBinary ? [] : [lower[j], upper[j]])
        this.note('bounds', bound, () => name);
    });
  }
}

export function costKind(objectives: readonly Objective[], index: number): string {
  return objectives.length === 1 ? 'costs' : `costs in ${objectives[index].name}`;
}

const surveyed = new WeakMap<TwoStageProblem, NumberRange[]>();

/** The survey visits every number of the model, so it is made once. */
export function rangesOf(problem: TwoStageProblem): NumberRange[] {
  const ranges = surveyed.get(problem) ?? problem.ranges();
  surveyed.set(problem, ranges);
  return ranges;
}

export function extremeRanges(problem: TwoStageProblem): NumberRange[] {
  return rangesOf(problem).filter(
    ({ smallest, largest }) =>
      largest.size >= WIDE_SPAN * smallest.size ||
      largest.size >= HUGE ||
      smallest.size <= 1 / HUGE,
  );
}

export function sizeText(size: number): string {
  const rounded = Number(size.toPrecision(3));
  return size >= 1e6 || size < 1e-3 ? rounded.toExponential().replace('e+', 'e') : String(rounded);
}

export function rangeText({ kind, smallest, largest }: NumberRange): string {
  const [from, to] = [smallest, largest].map(({ size, place }) => `${sizeText(size)} (${place})`);
  return `${kind} run from ${from} to ${to}`;
}
