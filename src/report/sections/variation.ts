/** How the objectives of the design vary from one scenario to the next, and how bad the tail is. */
import { BAR_COLOUR, histogramChart } from '../charts/histogram.js';
import { intervalChart } from '../charts/intervals.js';
import { COLOUR, legend } from '../charts/plot.js';
import { capitalised, list, quantity, type Scale, scaleFor } from '../format.js';
import { type Column, type Content, figure, paragraph, section, table } from '../html.js';
import type {
  SavedHistogram,
  SavedRecommendation,
  SavedResult,
  SavedEvaluation,
} from '../saved-result.js';
import {
  confidenceText,
  isBlended,
  isMaximised,
  measureOf,
  nameOf,
  objectiveNames,
  tailText,
  unitOf,
} from '../terms.js';
import { intervalText } from './bounds.js';

const PERCENTILES = [
  ['min', 'Lowest'],
  ['p5', '5%'],
  ['p50', 'Median'],
  ['p95', '95%'],
  ['max', 'Highest'],
] as const;

interface Row {
  objective: string;
  name: string;
  unit: string;
  scale: Scale;
  mean: number;
}

type Binned = Row & { histogram: SavedHistogram };
type Estimated = Row & { estimate: NonNullable<SavedEvaluation['estimates']>[string] };

const OBJECTIVE: Column<Row> = {
  heading: 'Objective',
  cell: ({ name, scale }) => `${name}, ${scale.unit}`,
};

export function variationSection(result: SavedResult): Content {
  if (result.command === 'front' || !result.objectives) return undefined;
  const { objectives, histograms } = result;
  const rows = objectiveNames(result).map((objective): Row => {
    const [mean, unit] = [objectives[objective], unitOf(result, objective)];
    const name = capitalised(nameOf(result, objective));
    return { objective, name, unit, scale: scaleFor([mean], unit), mean };
  });
  const estimates = estimatesOf(result);
  const estimated = rows.flatMap((row): Estimated[] => {
    const estimate = estimates?.[row.objective];
    return estimate && estimate.observations > 1 ? [{ ...row, estimate }] : [];
  });
  const binned = rows.flatMap((row): Binned[] => {
    const histogram = histograms?.[row.objective];
    // Values that differ only by rounding have no distribution to show.
    const varies = histogram && histogram.to - histogram.from > 1e-9 * Math.abs(histogram.to);
    return varies ? [{ ...row, histogram }] : [];
  });
  if (estimated.length + binned.length === 0) return undefined;
  const constant = rows
    .filter(({ objective }) => histograms && !binned.some((row) => row.objective === objective))
    .map(({ objective }) => nameOf(result, objective));
  return section(
    'variation',
    'From one scenario to the next',
    histograms ? binned.length > 0 && withTails(result, binned) : boxes(estimated),
    constant.length > 0 &&
      paragraph(
        `The ${list(constant)} ${constant.length > 1 ? 'are' : 'is'} the same in every scenario.`,
      ),
    estimated.length > 0 && percentileTable(result, estimated),
  );
}

function estimatesOf(result: SavedRecommendation): SavedEvaluation['estimates'] | undefined {
  if (result.command === 'solve') return undefined;
  return (result.command === 'saa' ? result.phases[result.criterion.objective] : result)?.estimates;
}

function withTails(result: SavedRecommendation, rows: readonly Binned[]): Content {
  const worst = tailText(rows[0].histogram.level);
  const sentences = rows.map(({ objective, unit, histogram, mean }) => {
    const side = isMaximised(result, objective) ? 'less' : 'more';
    const [from, average, usual] = [histogram.var, histogram.cvar, mean].map((v) =>
      quantity(v, ''),
    );
    return `In the ${worst} of scenarios, ${nameOf(result, objective)} is ${from} or ${side} and averages ${average}, against ${usual} ${unit} over all of them.`;
  });
  const key = legend([
    ['┃', COLOUR.ink, 'Mean'],
    ['■', BAR_COLOUR.tail, `The tail: the ${worst}`],
    ['┇', COLOUR.alarm, 'Mean of the tail (CVaR)'],
  ]);
  const figures = rows.map((row, i) =>
    figure(
      [i === 0 && key, histogramChart({ ...row, maximised: isMaximised(result, row.objective) })],
      i === rows.length - 1 &&
        'A bar is the chance of a scenario in its range. The rarest are drawn a little too high, so that they show.',
    ),
  );
  const column = (heading: string, of: (row: Binned) => number, unit?: string): Column<Binned> => ({
    heading,
    unit,
    numeric: true,
    cell: (row) => row.scale.text(of(row)),
  });
  return [
    paragraph(...sentences),
    figures,
    table(rows, [
      OBJECTIVE,
      column('Mean', ({ mean }) => mean),
      column('The tail begins', ({ histogram }) => histogram.var, 'VaR'),
      column('Mean of the tail', ({ histogram }) => histogram.cvar, 'CVaR'),
      column('Worst scenario', ({ objective, histogram: { from, to } }) =>
        isMaximised(result, objective) ? from : to,
      ),
      rows.some(({ objective }) => isBlended(result, objective)) &&
        column('Tail-weighted', ({ objective }) => measureOf(result, objective)),
    ]),
  ];
}

/** For a result without histograms. */
function boxes(rows: readonly Estimated[]): Content {
  const charts = rows.map(({ name, unit, estimate: { mean, percentiles } }) => {
    const { p5, p25, p75, p95 } = percentiles;
    const row = {
      name: 'Scenarios',
      colour: COLOUR.accent,
      value: mean,
      range: [p5, p95],
      box: [p25, p75],
    };
    return intervalChart([row], `${name} in one scenario`, unit);
  });
  return figure(
    charts,
    'The dot is the mean. Half of the scenarios fall in the box, and nine in ten on the line.',
  );
}

function percentileTable(result: SavedRecommendation, rows: readonly Estimated[]): Content {
  return table(rows, [
    OBJECTIVE,
    { heading: 'Mean', numeric: true, cell: ({ estimate, scale }) => scale.text(estimate.mean) },
    result.command !== 'solve' &&
      result.sample.sampling !== 'listed' && {
        heading: 'Interval of the mean',
        unit: `${confidenceText(result)} confidence`,
        numeric: true,
        cell: ({ estimate, scale }) => intervalText(estimate, scale.text),
      },
    ...PERCENTILES.map(([key, heading]): Column<Estimated> => ({
      heading,
      numeric: true,
      cell: ({ estimate, scale }) => scale.text(estimate.percentiles[key]),
    })),
  ]);
}
