/** Between which values the best possible design lies. */
import { intervalChart, type IntervalRow } from '../charts/intervals.js';
import { COLOUR } from '../charts/plot.js';
import { count, number, percentLimit, scaleFor } from '../format.js';
import { type Column, type Content, figure, paragraph, section, table } from '../html.js';
import { optimumBounds } from '../optimum-bounds.js';
import type { SavedEstimate, SavedResult, SavedSaa, SavedSolve } from '../saved-result.js';
import { confidenceText, inUnit, isGoal, isMaximised, senseOf, titleOf, unitOf } from '../terms.js';

const TITLE = 'How close to the best possible';
const GOAL_GAP =
  'The weighted deviation adds up how far each objective misses its goal, as a share of the goal, times its weight. Its gap is the difference between the bounds, over one plus the deviation.';

export function boundsSection(result: SavedResult): Content {
  if (result.command === 'saa') return statisticalBounds(result);
  return result.command === 'solve' && provenBound(result);
}

export function intervalText({ interval }: SavedEstimate, text: (value: number) => string): string {
  return interval ? `${text(interval[0])} to ${text(interval[1])}` : '–';
}

function provenBound(result: SavedSolve): Content {
  const { objective: value, bound, gap } = result;
  const { objective } = result.criterion;
  if (bound === null) return undefined;
  const text = (figure: number | null): string =>
    figure === null
      ? '–'
      : number(inUnit(result, objective, figure), isGoal(result, objective) ? 4 : 7);
  return section(
    'bounds',
    TITLE,
    paragraph(
      `The search proved that no design is ${isMaximised(result, objective) ? 'above' : 'below'} the bound on these scenarios.`,
      result.sample.sampling !== 'listed' &&
        'It says nothing of other samples: a full study (lshaped saa) gives bounds with confidence intervals.',
      isGoal(result, objective) && GOAL_GAP,
    ),
    table(
      [result],
      [
        {
          heading: 'Measure',
          cell: () => `${titleOf(result, objective)}, ${unitOf(result, objective)}`,
        },
        { heading: 'This design', numeric: true, cell: () => text(value) },
        { heading: 'Proven bound', numeric: true, cell: () => text(bound) },
        { heading: 'Gap, at most', numeric: true, cell: () => percentLimit(gap) },
      ],
    ),
  );
}

function statisticalBounds(result: SavedSaa): Content {
  const phases = Object.entries(result.phases)
    .filter(([, { lower, upper }]) => lower && upper)
    .map(([objective, phase]) => {
      const value = (figure: number): number => inUnit(result, objective, figure);
      const [name, unit] = [titleOf(result, objective), unitOf(result, objective)];
      const scale = scaleFor([value(phase.lower?.mean ?? 0), value(phase.upper?.mean ?? 0)], unit);
      const text = (figure: number): string => scale.text(value(figure));
      const bounds = optimumBounds(phase, senseOf(result, objective));
      return { ...phase, ...bounds, name, unit, scale, value, text };
    });
  if (phases.length === 0) return undefined;
  const charts = phases.map(({ lower, upper, name, unit, value }) => {
    const row = (label: string, colour: string, estimate: SavedEstimate | null): IntervalRow[] =>
      estimate
        ? [
            {
              name: label,
              colour,
              value: value(estimate.mean),
              range: estimate.interval?.map(value),
            },
          ]
        : [];
    const rows = [
      ...row('Lower bound', COLOUR.accent, lower),
      ...row('Upper bound', COLOUR.contrast, upper),
    ];
    return intervalChart(rows, name, unit);
  });
  const isExact = result.scoring === 'listed' || result.sample.sampling === 'listed';
  const isCommon = phases.some(({ gap }) => gap?.method === 'common');
  const confidence = `${confidenceText(result)} confidence`;
  const bound = (side: 'lower' | 'upper', heading: string): Column<(typeof phases)[number]>[] => [
    {
      heading,
      numeric: true,
      cell: (row) => (row[side] ? row.text(row[side].mean) : '–'),
    },
    {
      heading: `${confidenceText(result)} interval`,
      numeric: true,
      cell: (row) => (row[side] ? intervalText(row[side], row.text) : '–'),
    },
  ];
  return section(
    'bounds',
    TITLE,
    paragraph(
      'The best possible value lies between two bounds.',
      `One is what the design chosen for that measure achieves on ${isExact ? 'all the given scenarios' : 'scenarios that played no part in choosing it'}.`,
      result.sample.sampling === 'listed'
        ? 'The other was proven on them.'
        : `The other allows for how far it falls short of what was proven on independent samples of ${count(result.sample.scenarios, 'scenario')}.`,
      Object.keys(result.phases).some((name) => isGoal(result, name)) && GOAL_GAP,
    ),
    charts.slice(0, -1).map((chart) => figure(chart)),
    figure(
      charts.at(-1),
      `Estimates with their ${confidence} intervals.`,
      isCommon &&
        'The two bounds share most of their sampling error, so the gap between them is known better than either.',
    ),
    table(phases, [
      { heading: 'Measure', cell: ({ name, scale }) => `${name}, ${scale.unit}` },
      ...bound('lower', 'Lower bound'),
      ...bound('upper', 'Upper bound'),
      {
        heading: 'Gap, at most',
        numeric: true,
        cell: ({ gap }) => percentLimit(gap?.relativeLimit),
      },
    ]),
  );
}
