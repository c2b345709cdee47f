import { isBlended } from '../../report/terms.js';
import type { NetworkDetails } from '../../network/details/details.js';
import { optimumBounds, type Sense } from '../../report/optimum-bounds.js';
import type { PhaseResult, RivalDesign, SaaResult, Savings } from '../../study/results.js';
import { table } from '../columns.js';
import { counted, figure, gapLimit, percent } from '../text.js';
import { against, brief, isListed } from './designs.js';
import { freshFrontLines, frontLines } from './front.js';
import type { Names } from './names.js';
import { overflowLines, utilisationLines } from './network.js';
import {
  confidenceOf,
  failureText,
  measure,
  objectiveNames,
  plusMinus,
  sampleOf,
} from './parts.js';

type Saa = SaaResult<NetworkDetails>;

const MOST_ALTERNATIVES = 10;

export function saaSections(result: Saa, names: Names): string[][] {
  const lead = result.phases[result.criterion.objective];
  const { front = [] } = result;
  return [
    qualityLines(result, lead),
    utilisationLines(result, names),
    overflowLines(result),
    isListed(result)
      ? ['Other designs are shown by what they add to this one (+) and drop from it (-).']
      : [],
    alternativeLines(result, names),
    boundLines(result, names),
    replicationLines(result, lead, names),
    sweepLines(result, names),
    uncertaintyLines(result, names),
    sweptValueLines(result),
    frontLines(result, front, names, result.objectives ? result : undefined),
    freshFrontLines(result, front),
  ];
}

function isExact({ sample }: Saa): boolean {
  return sample.sampling === 'listed';
}

function qualityLines(result: Saa, { gap, failures }: PhaseResult): string[] {
  const { objective } = result.criterion;
  const respect =
    objective === 'goal' ? 'on the weighted goals' : `in ${measure(result, objective)}`;
  const sure = isExact(result)
    ? 'On the listed scenarios'
    : `With ${confidenceOf(result)} confidence`;
  const proviso = result.unsampled ? ', unless an outcome that was not drawn matters' : '';
  const tested = result.scoring === 'listed' ? 'Listed' : 'Fresh';
  const limit = gap?.relativeLimit ?? undefined;
  return [
    ...(limit === undefined
      ? []
      : [`${sure}, no design is more than ${gapLimit(limit)} better ${respect}${proviso}.`]),
    ...(failures && !isExact(result)
      ? [`${tested} scenarios that it cannot serve: ${failureText(failures)}.`]
      : []),
  ];
}

function alternativeLines(result: Saa, names: Names): string[] {
  const { alternatives, criterion } = result;
  if (alternatives.length === 0) return [];
  const rows = alternatives
    .slice(0, MOST_ALTERNATIVES)
    .map((one) => [plusMinus(one.excess), against(result, one, names)]);
  const more = alternatives.length - rows.length;
  return [
    `The data cannot tell it from ${counted(alternatives.length, 'other design')}:`,
    ...table('rl', [[`Worse in ${measure(result, criterion.objective)} by`, 'Design'], ...rows]),
    ...(more > 0 ? [`  and ${more} more; --json lists all`] : []),
  ];
}

function senseOf({ model }: Saa, phase: string): Sense {
  const objective = model.objectives.find(({ name }) => name === phase);
  if (!objective) return 'deviation';
  return objective.maximised ? 'maximised' : 'minimised';
}

function boundLines(result: Saa, names: Names): string[] {
  const phases = Object.entries(result.phases).filter(([, { lower, upper }]) => lower ?? upper);
  if (phases.length === 0) return [];
  const rows = phases.map(([name, phase]) => {
    const { lower, upper } = optimumBounds(phase, senseOf(result, name));
    const { relative, relativeLimit } = phase.gap ?? {};
    const gap = percent(relative && Math.max(relative, 0));
    const figures = [plusMinus(lower), plusMinus(upper), gap, gapLimit(relativeLimit)];
    return [measure(result, name), ...figures, against(result, phase, names)];
  });
  const notes = phases.flatMap(([name, { candidates, mustServe, replications }]) => {
    const missing = replications.filter(({ bound }) => bound === null).length;
    const out = candidates.filter(({ verdict }) => verdict === 'ruled-out').length;
    const failed = replications.filter(({ unserved }) => unserved).length;
    const clauses = [
      missing > 0 && `${counted(missing, 'sample')} gave no bound`,
      out > 0 && `${out} of ${candidates.length} candidates failed a reference scenario`,
      mustServe > 0 && `every sample also had to serve ${counted(mustServe, 'reference scenario')}`,
      failed > 0 && `the design fails a scenario in ${counted(failed, 'sample')}`,
    ].filter(Boolean);
    return clauses.length > 0 ? [`  For ${name}, ${clauses.join('; ')}.`] : [];
  });
  const reference = figure(result.reference);
  const scored = {
    listed: `all ${reference} listed`,
    stratified: `${reference} fresh, stratified`,
    'monte-carlo': `${reference} fresh`,
  }[result.scoring];
  const basis = isExact(result)
    ? sampleOf(result)
    : `${result.replications} samples of ${sampleOf(result)} and ${scored} ` +
      `ones, with ${confidenceOf(result)} intervals`;
  return [
    `Bounds on the optimum, from ${basis}:`,
    ...table('lrrrrl', [['', 'Lower', 'Upper', 'Gap', 'At most', 'Design'], ...rows]),
    ...notes,
  ];
}

function objectiveCells(
  result: Saa,
  row: Pick<PhaseResult, 'objectives' | 'deviations'>,
): string[] {
  return objectiveNames(result).flatMap((name) => [
    figure(row.objectives?.[name]),
    ...(result.goals ? [percent(row.deviations?.[name])] : []),
  ]);
}

/** A table of objectives and deviations, between a first column and some last ones. */
function objectiveTable(result: Saa, first: string, last: string[], rows: string[][]): string[] {
  const middle = objectiveNames(result).flatMap((name) => {
    const [value, deviation] = isBlended(result, name)
      ? [`Mean ${name}`, 'Blend off goal']
      : [name, 'Off goal'];
    return result.goals ? [value, deviation] : [value];
  });
  const heads = [first, ...middle, ...last];
  return table(`${'r'.repeat(heads.length - 1)}l`, [heads, ...rows]);
}

function replicationLines(result: Saa, { replications }: PhaseResult, names: Names): string[] {
  if (isExact(result) || !replications.some(({ objectives }) => objectives)) return [];
  const rows = replications.map((one, k) => [
    String(k + 1),
    ...objectiveCells(result, one),
    (one.objectives ? against(result, one, names) : 'none') +
      (one.status === 'optimal' ? '' : ` (${one.status})`),
  ]);
  return ["Each sample's own best design:", ...objectiveTable(result, 'Sample', ['Design'], rows)];
}

function sweepLines(result: Saa, names: Names): string[] {
  if (!result.sweep) return [];
  const rows = result.sweep.map((point) => [
    figure(point.weights[0]),
    ...objectiveCells(result, point),
    gapLimit(point.gap?.relativeLimit),
    against(result, point, names) +
      (point.failures?.count ? ` (fails ${percent(point.failures.rate)})` : ''),
  ]);
  const title = `The best design by the weight on ${objectiveNames(result)[0]}:`;
  return [title, ...objectiveTable(result, 'Weight', ['Gap at most', 'Design'], rows)];
}

function savingLines(result: Saa, { objectives }: Savings): string[] {
  const rows = Object.entries(objectives).map(([name, saving]) => [
    measure(result, name),
    plusMinus(saving),
    percent(saving.relative),
  ]);
  return table('lrr', rows);
}

function uncertaintyLines(result: Saa, names: Names): string[] {
  const { vss, evpi } = result;
  const lines: string[] = [];
  const fails = ({ failures }: RivalDesign): string[] =>
    failures.count > 0 ? [`Scenarios that it cannot serve: ${failureText(failures)}.`] : [];
  if (vss) {
    const { meanValue, repaired, savings } = vss;
    if (!meanValue) lines.push('Planning for mean values gives no design.');
    else
      lines.push(
        `Planning for mean values gives: ${against(result, meanValue, names)}`,
        ...fails(meanValue),
      );
    if (repaired === null) lines.push('No facility can be added to it that mends this.');
    if (repaired) {
      lines.push(
        `The best to add to it: ${brief({ open: repaired.added, variables: {} }, names)}`,
        ...fails(repaired),
      );
    }
    if (savings) {
      lines.push(
        'Against that, planning for uncertainty gains (VSS, or EVMU):',
        ...savingLines(result, savings),
      );
    }
  }
  if (evpi === null) lines.push('Perfect information has no finite value here.');
  if (evpi)
    lines.push(
      'Knowing the scenario before deciding would gain (EVPI):',
      ...savingLines(result, evpi),
    );
  return lines;
}

function sweptValueLines(result: Saa): string[] {
  const { sweep = [] } = result;
  const hasVss = sweep.some(({ vss }) => vss);
  const hasEvpi = sweep.some(({ evpi }) => evpi);
  if (!hasVss && !hasEvpi) return [];
  const shares = (savings: Savings | null | undefined): string[] =>
    objectiveNames(result).map((name) => percent(savings?.objectives[name].relative));
  const heads = [
    'Weight',
    ...(hasVss
      ? [
          'Mean design fails',
          ...objectiveNames(result).map((name) => `VSS ${measure(result, name)}`),
        ]
      : []),
    ...(hasEvpi ? objectiveNames(result).map((name) => `EVPI ${measure(result, name)}`) : []),
  ];
  const rows = sweep.map(({ weights, vss, evpi }) => [
    figure(weights[0]),
    ...(hasVss ? [percent(vss?.meanValue?.failures.rate), ...shares(vss?.savings)] : []),
    ...(hasEvpi ? shares(evpi) : []),
  ]);
  return ['The same gains at each weight:', ...table('r'.repeat(heads.length), [heads, ...rows])];
}
