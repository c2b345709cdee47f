/** The pieces that the summaries of several commands share. Each is a list of lines. */
import type { NetworkDetails } from '../../network/details/details.js';
import { ROUNDING } from '../../problem/tolerances.js';
import type {
  Design,
  Estimate,
  Failures,
  FrontPoint,
  FrontResult,
  Result,
} from '../../study/results.js';
import { counted, figure, percent, table } from '../text.js';

export type Shown = Result<NetworkDetails>;
export type Recommended = Exclude<Shown, FrontResult<NetworkDetails>>;

const MOST_VALUES = 40;
const WIDEST_DESIGN = 60;

export function names(result: Shown): string[] {
  return result.model.objectives.map(({ name }) => name);
}

export function interval(estimate: Estimate | null | undefined): string {
  return estimate?.interval ? estimate.interval.map(figure).join(' to ') : '-';
}

export function plusMinus(estimate: Estimate | null | undefined): string {
  if (!estimate?.interval) return figure(estimate?.mean);
  const reach = Number((estimate.interval[1] - estimate.mean).toPrecision(3));
  const isRounding = reach <= ROUNDING * Math.abs(estimate.mean);
  return figure(estimate.mean) + (isRounding ? '' : ` ± ${figure(reach)}`);
}

export function confidenceOf({ confidence }: { confidence: number }): string {
  return `${figure(100 * confidence)}%`;
}

export function sampleOf({ sample: { sampling, scenarios, seed } }: Shown): string {
  if (sampling === 'listed') return counted(scenarios, 'listed scenario');
  const kind = sampling === 'latin-hypercube' ? 'Latin hypercube, ' : '';
  return `${counted(scenarios, 'scenario')} (${kind}seed ${seed})`;
}

function otherValues({ open, variables }: Design): [string, number][] {
  const listed = new Set(open);
  return Object.entries(variables).filter(([name]) => !listed.has(name));
}

/** A design in one cell of a table. */
export function brief(design: Design): string {
  const values = otherValues(design).map(([name, value]) => `${name}=${figure(value)}`);
  const entries = [...design.open, ...values];
  let count = entries.length;
  for (let k = 1, width = 0; k < entries.length && count === entries.length; k++) {
    if ((width += entries[k - 1].length + 1) + entries[k].length > WIDEST_DESIGN) count = k;
  }
  const more = count < entries.length ? ` and ${entries.length - count} more` : '';
  return entries.slice(0, count).join(' ') + more || 'nothing';
}

export function designLines(result: Recommended): string[] {
  const values = otherValues(result);
  const rows = values.slice(0, MOST_VALUES).map(([name, value]) => [name, figure(value)]);
  return [
    ...(result.open.length > 0 || values.length === 0
      ? [`Open: ${result.open.join(', ') || 'nothing'}`]
      : []),
    ...(values.length > 0 ? ['First-stage values that are not zero:', ...table('lr', rows)] : []),
    ...(values.length > MOST_VALUES
      ? [`  and ${values.length - MOST_VALUES} more; --json lists all`]
      : []),
  ];
}

export function objectiveLines(result: Recommended): string[] {
  const { objectives, goals, deviations, criterion } = result;
  if (!objectives) return [];
  const rows = result.model.objectives.map(({ name, maximised }, i) => {
    const deviation = deviations?.[name];
    const side = (deviation ?? 0) < 0 === maximised ? 'above' : 'below';
    const distance =
      deviation === undefined ? 'against' : `${percent(Math.abs(deviation))} ${side}`;
    return [
      `Expected ${name}${maximised ? ' (maximised)' : ''}`,
      figure(objectives[name]),
      goals
        ? `${distance} its goal of ${figure(goals[name])}, weight ${figure(criterion.weights?.[i])}`
        : '',
    ];
  });
  return table('lrl', rows);
}

export function failureText({ count, scenarios, rate, interval: [low, high] }: Failures): string {
  const range = low === high ? '' : `; interval ${percent(low)} to ${percent(high)}`;
  return `${figure(count)} of ${figure(scenarios)} (${percent(rate)}${range})`;
}

export function utilisationLines({ details }: Shown): string[] {
  const open = details?.facilities.filter((facility) => facility.open) ?? [];
  if (open.length === 0) return [];
  const rows = open.map(({ id, capacity, load, utilization }) => [
    id,
    ...[capacity, load.mean, load.max].map(figure),
    percent(utilization),
  ]);
  return table('lrrrr', [
    ['Facility', 'Capacity', 'Mean load', 'Peak load', 'Utilisation'],
    ...rows,
  ]);
}

export function frontLines(result: Shown, front: readonly FrontPoint[]): string[] {
  if (front.length === 0) return [];
  const rows = front.map((point) => [
    ...names(result).map((name) => figure(point.objectives[name])),
    point.supported ? '' : '*',
    brief(point) + (point.status === 'optimal' ? '' : ` (gap ${percent(point.gap)})`),
  ]);
  return [
    `Trade-off front on ${sampleOf(result)}:`,
    ...table('rrll', [[...names(result), '', 'Design'], ...rows]),
    ...(front.every(({ supported }) => supported)
      ? []
      : ['  * Inside the convex hull, where no weighted sum looks.']),
  ];
}
