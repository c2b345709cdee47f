/** What `lshaped check` finds and prints. */
import { type Conversion, conversionText } from '../formats/network/draft.js';
import { legLabel } from '../formats/network/tables/columns.js';
import { appliedExposure } from '../network/details/inputs.js';
import { sentencesOf } from '../network/diagnosis/advice.js';
import { findObstacles } from '../network/diagnosis/explain.js';
import { layoutOf } from '../network/instance/build-layout.js';
import type { ExposureRule } from '../network/instance/instance.js';
import { checkSampleSize, countRoutes } from '../network/instance/limits.js';
import { longRoutes } from '../network/instance/long-routes.js';
import { type Overview, overview } from '../network/instance/overview.js';
import { type LoadedModel, type ReadModelOptions, readModel } from '../pipeline/read-model.js';
import type { NumberRange, TwoStageProblem } from '../problem/problem.js';
import { extremeRanges, rangesOf, rangeText, sizeText } from '../problem/ranges.js';
import { resolveOptions } from '../study/options/config.js';
import type { StudyOptions } from '../study/options/options.js';
import { fit, table } from './columns.js';
import { EXIT } from './exit-codes.js';
import { warn } from './outputs.js';
import { assumptionLines } from './summary/assumptions.js';
import { counted, figure, percent, printable } from './text.js';

export type CheckFlags = ReadModelOptions & StudyOptions & { json?: boolean };

const MOST_FACILITIES = 30;

interface CheckResult {
  format: 'lshaped-check/1';
  /** `valid` does not promise that a design exists: only solving shows that. */
  status: 'valid' | 'infeasible';
  name: string;
  objectives: { name: string; maximised: boolean }[];
  firstStage: { variables: number; integer: number; rows: number };
  /** Null when there are distributions with no end of outcomes. */
  scenarios: number | null;
  network?: Overview;
  recourse?: NonNullable<LoadedModel['smps']>['recourse'];
  conversions: Conversion[];
  ranges: NumberRange[];
  diagnosis: string[];
  warnings: string[];
}

/** Returns the exit code. */
export async function checkModel(paths: string[], flags: CheckFlags): Promise<number> {
  const model = await readModel(paths, flags);
  const result = inspect(model, flags);
  for (const warning of result.warnings) warn(warning);
  const text = flags.json
    ? JSON.stringify(result, null, 2)
    : describe(result, model).map(printable).flatMap(fit).join('\n');
  process.stdout.write(`${text}\n`);
  return result.status === 'valid' ? EXIT.solved : EXIT.noSolution;
}

function inspect(
  { problem, network, smps, name, warnings, conversions = [] }: LoadedModel,
  flags: CheckFlags,
): CheckResult {
  const { names, integer, rows } = problem.firstStage;
  const scenarios = smps?.scenarios ?? problem.probabilities?.length ?? Infinity;
  const result: CheckResult = {
    format: 'lshaped-check/1',
    status: 'valid',
    name,
    objectives: problem.objectives.map(({ name, maximised }) => ({ name, maximised })),
    firstStage: {
      variables: names.length,
      integer: integer.filter(Boolean).length,
      rows: rows.length,
    },
    scenarios: scenarios < Infinity ? scenarios : null,
    recourse: smps?.recourse,
    conversions,
    ranges: [],
    diagnosis: [],
    warnings: [...warnings],
  };
  if (!network) return withRanges(result, problem);
  const config = resolveOptions(problem, flags);
  checkSampleSize(countRoutes(network), config.scenarios);
  const layout = layoutOf(network);
  result.network = overview(network, layout);
  const request = { layout, sample: config.sample, longRoutes: longRoutes(network, layout) };
  result.diagnosis = sentencesOf(layout, findObstacles(request));
  if (result.diagnosis.length > 0) result.status = 'infeasible';
  if (!result.network.hasRisk) {
    result.warnings.push(
      'Nobody is exposed at any site or route, so every design has zero risk: use --objective cost.',
    );
  }
  return withRanges(result, problem);
}

function withRanges(result: CheckResult, problem: TwoStageProblem): CheckResult {
  const extremes = extremeRanges(problem).map(
    (range) =>
      `The ${rangeText(range)}. Such extremes can slow a solve or stall it; ` +
      'leave out a number that only stands for "never" or "no limit".',
  );
  return { ...result, ranges: rangesOf(problem), warnings: [...result.warnings, ...extremes] };
}

function describe(result: CheckResult, model: LoadedModel): string[] {
  const { name, network, scenarios, conversions, diagnosis } = result;
  const uncertainty =
    scenarios === null
      ? 'Scenarios are drawn from distributions.'
      : `${counted(scenarios, 'scenario')}.`;
  const verdict =
    diagnosis.length > 0
      ? [
          'The input is well formed, but no design can serve it:',
          ...diagnosis.map((line) => `  ${line}`),
        ]
      : ['No errors found.'];
  return [
    name,
    '',
    ...(conversions.length > 0
      ? ['Converted:', ...conversions.map((one) => `  ${conversionText(one)}`), '']
      : []),
    ...(network ? networkLines(network, appliedExposure(model.network!)) : programLines(result)),
    uncertainty,
    '',
    ...rangeLines(result.ranges),
    ...verdict,
  ];
}

function rangeLines(ranges: NumberRange[]): string[] {
  const rows = ranges.map(({ kind, smallest, largest }) => [
    kind,
    ...[smallest, largest].map(({ size }) => sizeText(size)),
  ]);
  return rows.length > 0
    ? [...table('lrr', [['Range of', 'Smallest', 'Largest'], ...rows]), '']
    : [];
}

function networkLines(network: Overview, { corridorKm, siteRadiusKm }: ExposureRule): string[] {
  const { sources, wastes, echelons, legs } = network;
  const limited = legs.some(({ maxKm }) => maxKm !== undefined);
  return [
    ...table('lrr', [
      [`Waste from ${counted(sources, 'source')}`, 'Mean amount', 'Recyclable'],
      ...wastes.map((waste) => [
        waste.id,
        figure(waste.generation),
        percent(waste.recyclableFraction),
      ]),
    ]),
    '',
    ...overflowLines(network),
    ...table('lrrr', [
      ['Echelon', 'Sites', 'Candidates', 'Total capacity'],
      ...echelons.map(({ echelon, sites, candidates, capacity }) => [
        echelon,
        ...[sites, candidates, capacity].map(figure),
      ]),
    ]),
    '',
    ...facilityLines(network),
    ...table('lrrrr', [
      ['Leg', 'Routes', 'Longest km', ...(limited ? ['maxKm', 'Dropped'] : [])],
      ...legs.map(({ leg, routes, longestKm, maxKm, dropped }) => [
        legLabel(leg),
        figure(routes),
        longestKm > 0 ? longestKm.toFixed(1) : '-',
        ...(limited ? [maxKm, dropped].map(figure) : []),
      ]),
    ]),
    '',
    ...limitLines(network),
    ...(corridorKm
      ? [
          `Exposure along routes without their own: the density in a band ${figure(corridorKm)} km wide.`,
        ]
      : []),
    ...assumptionLines(network, siteRadiusKm),
  ];
}

function overflowLines({ wastes }: Overview): string[] {
  const rows = wastes.flatMap(({ id, overflow }) =>
    overflow ? [[id, figure(overflow.unitCost), figure(overflow.unitRisk)]] : [],
  );
  if (rows.length === 0) return [];
  return [...table('lrr', [['May overflow', 'Mean unit cost', 'Mean unit risk'], ...rows]), ''];
}

function facilityLines({ facilities = [] }: Overview): string[] {
  if (facilities.length === 0) return [];
  const rows = facilities
    .slice(0, MOST_FACILITIES)
    .map(({ id, status, availability, sizes = [] }) => [
      id,
      status,
      percent(availability),
      sizes.map((size) => `${size.id} (${figure(size.capacity)})`).join(', ') || '-',
    ]);
  const more = facilities.length - rows.length;
  return [
    ...table('llrl', [['Facility', 'Status', 'Available', 'Sizes (capacity)'], ...rows]),
    ...(more > 0 ? [`  and ${more} more; --json lists all`] : []),
    ...(facilities.some(({ status, sizes }) => status === 'closed' || sizes)
      ? ['  The totals count the largest size of a facility, and no closed one.']
      : []),
    '',
  ];
}

function limitLines({ limits: { budget, maxOpen = {} } = {} }: Overview): string[] {
  const limits = [
    ...(budget === undefined ? [] : [`fixed costs of ${figure(budget)}`]),
    ...Object.entries(maxOpen).map(([echelon, most]) => `${figure(most)} open for ${echelon}`),
  ];
  return limits.length > 0 ? [`Limits: ${limits.join('; ')}.`] : [];
}

function programLines({ objectives, firstStage, recourse }: CheckResult): string[] {
  const sizes = [
    ['Stage', 'Variables', 'Integer', 'Rows'],
    ['first', ...[firstStage.variables, firstStage.integer, firstStage.rows].map(figure)],
    ...(recourse
      ? [['second', ...[recourse.columns, recourse.integer ?? 0, recourse.rows].map(figure)]]
      : []),
  ];
  const aims = objectives.map(
    ({ name, maximised }) => `${maximised ? 'Maximise' : 'Minimise'} ${name}.`,
  );
  const random = recourse ? [`${counted(recourse.randomValues, 'random value')}.`] : [];
  return [...table('lrrr', sizes), '', [...aims, ...random].join(' ')];
}
