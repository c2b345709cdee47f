/** The pieces that the summaries of several commands share. Each is a list of lines. */
import { isBlended } from '../../report/terms.js';
import type { NetworkDetails } from '../../network/details/details.js';
import { ROUNDING } from '../../problem/tolerances.js';
import type { Estimate, Failures, FrontResult, Result } from '../../study/results.js';
import { table } from '../columns.js';
import { counted, figure, gapLimit, percent } from '../text.js';

export type Shown = Result<NetworkDetails>;
export type Recommended = Exclude<Shown, FrontResult<NetworkDetails>>;

export function objectiveNames(result: Shown): string[] {
  return result.model.objectives.map(({ name }) => name);
}

/** What goals, bounds and gaps refer to: "cost", or "blended cost". */
export function measure(result: Shown, name: string): string {
  return isBlended(result, name) ? `blended ${name}` : name;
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

export function objectiveLines(result: Recommended): string[] {
  const { objectives, goals, deviations, criterion, tail, settings } = result;
  if (!objectives) return [];
  const rows = result.model.objectives.flatMap(({ name, maximised }, i) => {
    const deviation = deviations?.[name];
    const side = (deviation ?? 0) < 0 === maximised ? 'above' : 'below';
    const distance =
      deviation === undefined ? 'against' : `${percent(Math.abs(deviation))} ${side}`;
    const goal = goals
      ? `${distance} its goal of ${figure(goals[name])}, weight ${figure(criterion.weights?.[i])}`
      : '';
    const expected = [
      `Expected ${name}${maximised ? ' (maximised)' : ''}`,
      figure(objectives[name]),
    ];
    const own = tail?.[name];
    if (!own || !settings.cvar) return [[...expected, goal]];
    const { level, weights } = settings.cvar;
    const worst = `the worst ${figure(100 * (1 - level))}%`;
    const extremes = [
      [`VaR of ${name}`, figure(own.var), `where ${worst} begin`],
      [`CVaR of ${name}`, figure(own.cvar), `the mean of ${worst}`],
    ];
    if (!isBlended(result, name)) return [[...expected, goal], ...extremes];
    const recipe = `${figure(1 - weights[name])} × expected + ${figure(weights[name])} × CVaR`;
    const blend = [`Blended ${name}`, figure(own.blend), recipe];
    return [expected, ...extremes, blend, ...(goal ? [['', '', goal]] : [])];
  });
  return table('lrl', rows);
}

export function failureText({ count, scenarios, rate, interval: [low, high] }: Failures): string {
  const range = low === high ? '' : `; interval ${percent(low)} to ${gapLimit(high)}`;
  return `${figure(count)} of ${figure(scenarios)} (${percent(rate)}${range})`;
}
