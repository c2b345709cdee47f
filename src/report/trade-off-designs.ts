/** The designs that a report sets side by side: their letters, their scores, and the two extremes. */
import { type Scale, scaleFor } from './format.js';
import type {
  SavedDesign,
  SavedFailures,
  SavedFrontPoint,
  SavedResult,
  SavedScore,
  SavedSweepPoint,
} from './saved-result.js';
import { designKey, isMaximised, measureOf, objectiveNames, unitOf } from './terms.js';

/** A design, operated for one trade-off. */
export interface Shown<Design extends SavedDesign = SavedDesign> {
  design: Design;
  letter: string;
  /** By objective, as `measureOf` gives them. Empty if it serves no scenario. */
  values: number[];
  failures?: SavedFailures | null;
  ruledOut: boolean;
  /** False for a front point of an older study, which has figures for its own sample only. */
  comparable: boolean;
}

export interface TradeOff {
  names: string[];
  /** By objective: one for every table, so that what reads as a tie is one. */
  scales: Scale[];
  chosen?: Shown;
  /** By objective: the design that the study planned for it alone. */
  singles: Shown[];
  sweep: Shown<SavedSweepPoint>[];
  front: Shown<SavedFrontPoint>[];
  /** In the order of the letters' first use. */
  all: Shown[];
  /** By objective: the best in it. No design that is not ruled out dominates it. */
  extremes: (Shown | undefined)[];
}

/** Undefined for a result that has nothing to trade. */
export function tradeOffOf(result: SavedResult): TradeOff | undefined {
  const names = objectiveNames(result);
  if (names.length < 2 || (result.command !== 'saa' && result.command !== 'front'))
    return undefined;
  const study = result.command === 'saa' ? result : undefined;
  const letters = new Map<string, string>();
  const show = <D extends SavedDesign>(
    design: D,
    score: SavedScore & { failures?: SavedFailures | null; ruledOut?: boolean },
    comparable = true,
  ): Shown<D> => {
    const key = designKey(design);
    const letter = letters.get(key) ?? spelled(letters.size);
    letters.set(key, letter);
    const values = score.objectives ? names.map((name) => measureOf(score, name)) : [];
    const { failures, ruledOut = false } = score;
    return { design, letter, values, failures, ruledOut, comparable };
  };
  const isScored = ({ objectives }: SavedScore): boolean => objectives !== null;

  const sweep = (study?.sweep ?? []).filter(isScored).map((point) => show(point, point));
  const phases = names.flatMap((name) => study?.phases[name] ?? []).filter(isScored);
  const singles = phases.length === 2 ? phases.map((phase) => show(phase, phase)) : [];
  const failures = study?.phases[study.criterion.objective]?.failures;
  const chosen = study && isScored(study) ? show(study, { ...study, failures }) : undefined;
  const front = (result.front ?? []).map((point) =>
    show(point, point.fresh ?? point, !study || point.fresh !== undefined),
  );
  if (sweep.length + singles.length + front.length === 0) return undefined;

  const all = [...sweep, ...singles, ...(chosen ? [chosen] : []), ...front];
  const scales = names.map((name, i) =>
    scaleFor(
      all.map(({ values }) => values[i] ?? 0),
      unitOf(result, name),
    ),
  );
  const signs = names.map((name) => (isMaximised(result, name) ? -1 : 1));
  // Among exact ties the first wins, which should be the design that the reader knows already.
  const eligible = [...(chosen ? [chosen] : []), ...singles, ...sweep, ...front].filter(
    ({ ruledOut, values }) => !ruledOut && values.length > 0,
  );
  const extremes = names.map((_, i) => extremeIn(i, eligible, scales, signs));
  return { names, scales, chosen, singles, sweep, front, all, extremes };
}

/** Whether two points are one design, with figures that read the same. */
export function isSamePoint({ scales }: TradeOff, a: Shown, b: Shown | undefined): boolean {
  return a.letter === b?.letter && scales.every((scale, i) => isTie(scale, i, a, b));
}

function isTie(scale: Scale, i: number, a: Shown, b: Shown): boolean {
  return scale.text(a.values[i]) === scale.text(b.values[i]);
}

/** Of the points that read as the best in one objective, the best in the other. */
function extremeIn(
  i: number,
  points: readonly Shown[],
  scales: readonly Scale[],
  signs: readonly number[],
): Shown | undefined {
  const excess = (k: number, a: Shown, b: Shown): number => signs[k] * (a.values[k] - b.values[k]);
  const asRead = (k: number, a: Shown, b: Shown): number =>
    isTie(scales[k], k, a, b) ? 0 : excess(k, a, b);
  const [best] = points
    .filter(({ comparable }) => comparable)
    .toSorted((a, b) => asRead(i, a, b) || excess(1 - i, a, b) || excess(i, a, b));
  if (!best) return undefined;
  // A point of another sample cannot take the label, but on the chart it would belie it.
  const isBeaten = points.some((other) => {
    const differences = [0, 1].map((k) => asRead(k, other, best));
    return Math.max(...differences) <= 0 && Math.min(...differences) < 0;
  });
  return isBeaten ? undefined : best;
}

/** A, B, …, Z, AA */
function spelled(index: number): string {
  const last = String.fromCharCode(65 + (index % 26));
  return index >= 26 ? spelled(Math.floor(index / 26) - 1) + last : last;
}
