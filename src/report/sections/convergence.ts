/** How the search closed its gap, or how the estimates settled. */
import { COLOUR } from '../charts/plot.js';
import { progressChart, type Series } from '../charts/progress.js';
import { count, number, percent, percentLimit } from '../format.js';
import { type Column, type Content, figure, html, paragraph, section, table } from '../html.js';
import type { SavedPhase, SavedResult, SavedSaa, SavedSolve } from '../saved-result.js';
import {
  designKey,
  designText,
  inUnit,
  isMaximised,
  isNetwork,
  measureName,
  titleOf,
  unitOf,
} from '../terms.js';
import { expectedColumns } from './expected-columns.js';

const TITLE = 'Convergence';
/** The first bounds can be so far off that the rest would look flat; this share of them may be. */
const EARLY_SHARE = 0.1;

export function convergenceSection(result: SavedResult): Content {
  if (result.command === 'saa') return sampling(result);
  return result.command === 'solve' && search(result);
}

function search(result: SavedSolve): Content {
  const { trace, criterion } = result;
  const byPasses = trace.some(({ evaluations }) => evaluations > 0);
  const seriesOf = (key: 'objective' | 'bound'): Series['points'] =>
    trace.flatMap(({ [key]: value, evaluations, nodes }) =>
      value === null
        ? []
        : [[byPasses ? evaluations : nodes, inUnit(result, criterion.objective, value)] as const],
    );
  const series = [
    { name: 'Best design so far', colour: COLOUR.contrast, points: seriesOf('objective') },
    { name: 'Proven bound', colour: COLOUR.accent, dashed: true, points: seriesOf('bound') },
  ].filter(({ points }) => points.length > 0);
  if (series.length === 0) return undefined;
  if (new Set(series.flatMap(({ points }) => points.map(([work]) => work))).size === 1) {
    return section(
      'convergence',
      TITLE,
      paragraph('The search recorded a single step, so there is no progress to draw.'),
    );
  }
  const lateValues = ({ points }: Series): number[] =>
    points.slice(Math.floor(EARLY_SHARE * points.length)).map(([, value]) => value);
  const chart = progressChart({
    work: byPasses
      ? { name: 'Work done', unit: 'passes over the scenarios' }
      : { name: 'Work done', unit: 'search nodes' },
    value: {
      name: titleOf(result, criterion.objective),
      unit: unitOf(result, criterion.objective),
    },
    series,
    style: 'steps',
    window: series.flatMap(lateValues),
  });
  const caption =
    'The search ends when the two lines meet, to within the gap that was asked for. The earliest values may lie off the chart.';
  return section('convergence', TITLE, figure(chart, caption));
}

function sampling(result: SavedSaa): Content {
  const phase: SavedPhase | undefined = result.phases[result.criterion.objective];
  const replications = phase?.replications ?? [];
  const solved = replications.filter(({ objectives }) => objectives !== null);
  if (solved.length === 0) return undefined;
  const agreeing = solved.filter((each) => designKey(each) === designKey(result)).length;
  const phases = [...new Set(result.rounds.flatMap(({ gaps }) => Object.keys(gaps)))];
  return section(
    'convergence',
    TITLE,
    paragraph(
      `The study enlarges its samples until each gap is within ${percent(result.tolerance, 2)}.`,
      result.objectives !== null &&
        `In the last round, ${number(agreeing)} of ${count(solved.length, 'solved sample')} led to the recommended design.`,
    ),
    phase && runningMean(result, phase),
    result.rounds.length > 0 &&
      table(result.rounds, [
        { heading: 'Round', key: true, cell: (_, i) => i + 1 },
        { heading: 'Scenarios a sample', numeric: true, cell: (round) => number(round.scenarios) },
        { heading: 'Reference scenarios', numeric: true, cell: (round) => number(round.reference) },
        ...phases.map((name): Column<SavedSaa['rounds'][number]> => ({
          heading: `Gap in ${measureName(result, name)}`,
          unit: 'at most',
          numeric: true,
          cell: ({ gaps }) => percentLimit(gaps[name]),
        })),
      ]),
    html`<h3>The best design of each sample</h3>`,
    replicationTable(result, replications),
  );
}

/** The bound as it stood after each sample. Like the final one, it never passes the design's value. */
function runningMean(result: SavedSaa, { replications, lower, upper, gap }: SavedPhase): Content {
  const { objective } = result.criterion;
  const sign = isMaximised(result, objective) ? -1 : 1;
  const achieved = sign > 0 ? upper : lower;
  const bounds = replications.flatMap((one) => {
    if (!achieved || gap?.method !== 'common') return one.bound ?? [];
    return typeof one.gap === 'number' ? achieved.mean - sign * one.gap : [];
  });
  if (bounds.length < 2) return undefined;
  let sum = 0;
  const means = bounds.map((bound, i) => {
    const mean =
      sign * Math.min((sum += sign * bound) / (i + 1), sign * (achieved?.mean ?? sign * Infinity));
    return [i + 1, inUnit(result, objective, mean)] as const;
  });
  const series: Series[] = [{ name: 'The bound so far', colour: COLOUR.accent, points: means }];
  if (achieved) {
    const level = inUnit(result, objective, achieved.mean);
    const points = [1, bounds.length].map((x) => [x, level] as const);
    series.push({
      name: 'The recommended design on the test scenarios',
      colour: COLOUR.contrast,
      dashed: true,
      points,
    });
  }
  return figure(
    progressChart({
      work: { name: 'Samples averaged', unit: 'count' },
      value: { name: titleOf(result, objective), unit: unitOf(result, objective) },
      series,
      style: 'points',
    }),
    'The bound settles as more samples are averaged.',
  );
}

/** Table 6 of Yu et al. (2020). */
function replicationTable(result: SavedSaa, replications: SavedPhase['replications']): Content {
  type Row = (typeof replications)[number];
  const isRecommended = (row: Row): boolean =>
    row.objectives !== null && designKey(row) === designKey(result);
  const design = (row: Row): string => {
    if (!row.objectives) return 'None found';
    return isRecommended(row) ? 'As recommended' : designText(result, row);
  };
  return table(replications, [
    { heading: 'Sample', key: true, cell: (_, i) => i + 1 },
    ...expectedColumns(result, replications),
    { heading: isNetwork(result) ? 'Open facilities' : 'Decisions', cell: design },
  ]);
}
