import type { NetworkDetails } from '../../network/details/details.js';
import { optimumBounds, type Sense } from '../../report/optimum-bounds.js';
import type {
  Design,
  PhaseResult,
  RivalDesign,
  SaaResult,
  Savings,
  UncertaintyValues,
} from '../../study/results.js';
import { counted, figure, percent, table } from '../text.js';
import {
  brief,
  confidenceOf,
  failureText,
  frontLines,
  names,
  plusMinus,
  sampleOf,
  utilisationLines,
} from './parts.js';

type Saa = SaaResult<NetworkDetails>;

const MOST_ALTERNATIVES = 10;

export function saaSections(result: Saa): string[][] {
  const lead = result.phases[result.criterion.objective];
  return [
    qualityLines(result, lead),
    alternativeLines(result),
    utilisationLines(result),
    boundLines(result),
    replicationLines(result, lead),
    sweepLines(result),
    uncertaintyLines(result),
    sweptValueLines(result),
    frontLines(result, result.front ?? []),
  ];
}

function isExact({ sample }: Saa): boolean {
  return sample.sampling === 'listed';
}

function qualityLines(result: Saa, { gap, failures }: PhaseResult): string[] {
  const { objective } = result.criterion;
  const measure = objective === 'goal' ? 'on the weighted goals' : `in ${objective}`;
  const sure = isExact(result)
    ? 'On the listed scenarios'
    : `With ${confidenceOf(result)} confidence`;
  const proviso = result.unsampled ? ', unless an outcome that was not drawn matters' : '';
  const tested = result.scoring === 'listed' ? 'Listed' : 'Fresh';
  const limit = gap?.relativeLimit ?? undefined;
  return [
    ...(limit === undefined
      ? []
      : [`${sure}, no design is more than ${percent(limit)} better ${measure}${proviso}.`]),
    ...(failures && !isExact(result)
      ? [`${tested} scenarios that it cannot serve: ${failureText(failures)}.`]
      : []),
  ];
}

function alternativeLines(result: Saa): string[] {
  const { alternatives, criterion } = result;
  if (alternatives.length === 0) return [];
  const rows = alternatives
    .slice(0, MOST_ALTERNATIVES)
    .map((one) => [plusMinus(one.excess), brief(one), change(result, one)]);
  const more = alternatives.length - rows.length;
  return [
    `The data cannot tell it from ${counted(alternatives.length, 'other design')}:`,
    ...table('rll', [[`Worse in ${criterion.objective} by`, 'Design'], ...rows]),
    ...(more > 0 ? [`  and ${more} more; --json lists all`] : []),
  ];
}

/** A long design is cut short in its cell, perhaps before what sets it apart. */
function change(chosen: Design, other: Design): string {
  const only = (own: Design, rest: Design, mark: string): string[] =>
    own.open.filter((name) => !rest.open.includes(name)).map((name) => mark + name);
  const open = [...only(other, chosen, '+'), ...only(chosen, other, '-')];
  return open.length > 0 ? `(${brief({ open, variables: {} })})` : '';
}

function senseOf({ model }: Saa, phase: string): Sense {
  const objective = model.objectives.find(({ name }) => name === phase);
  if (!objective) return 'deviation';
  return objective.maximised ? 'maximised' : 'minimised';
}

function boundLines(result: Saa): string[] {
  const phases = Object.entries(result.phases).filter(([, { lower, upper }]) => lower ?? upper);
  if (phases.length === 0) return [];
  const rows = phases.map(([name, phase]) => {
    const { lower, upper } = optimumBounds(phase, senseOf(result, name));
    const { relative, relativeLimit } = phase.gap ?? {};
    const gap = percent(relative && Math.max(relative, 0));
    return [name, plusMinus(lower), plusMinus(upper), gap, percent(relativeLimit), brief(phase)];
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
  return names(result).flatMap((name) => [
    figure(row.objectives?.[name]),
    ...(result.goals ? [percent(row.deviations?.[name])] : []),
  ]);
}

/** A table of objectives and deviations, between a first column and some last ones. */
function objectiveTable(result: Saa, first: string, last: string[], rows: string[][]): string[] {
  const middle = names(result).flatMap((name) => (result.goals ? [name, 'Off goal'] : [name]));
  const heads = [first, ...middle, ...last];
  return table(`${'r'.repeat(heads.length - 1)}l`, [heads, ...rows]);
}

function replicationLines(result: Saa, { replications }: PhaseResult): string[] {
  if (isExact(result) || !replications.some(({ objectives }) => objectives)) return [];
  const rows = replications.map((one, k) => [
    String(k + 1),
    ...objectiveCells(result, one),
    (one.objectives ? brief(one) : 'none') + (one.status === 'optimal' ? '' : ` (${one.status})`),
  ]);
  return ["Each sample's own best design:", ...objectiveTable(result, 'Sample', ['Design'], rows)];
}

function sweepLines(result: Saa): string[] {
  if (!result.sweep) return [];
  const rows = result.sweep.map((point) => [
    figure(point.weights[0]),
    ...objectiveCells(result, point),
    percent(point.gap?.relativeLimit),
    brief(point) + (point.failures?.count ? ` (fails ${percent(point.failures.rate)})` : ''),
  ]);
  const title = `The best design by the weight on ${names(result)[0]}:`;
  return [title, ...objectiveTable(result, 'Weight', ['Gap at most', 'Design'], rows)];
}

function savingLines({ objectives }: Savings): string[] {
  const rows = Object.entries(objectives).map(([name, saving]) => [
    name,
    plusMinus(saving),
    percent(saving.relative),
  ]);
  return table('lrr', rows);
}

function uncertaintyLines({ vss, evpi }: UncertaintyValues): string[] {
  const lines: string[] = [];
  const fails = ({ failures }: RivalDesign): string[] =>
    failures.count > 0 ? [`Scenarios that it cannot serve: ${failureText(failures)}.`] : [];
  if (vss) {
    const { meanValue, repaired, savings } = vss;
    if (!meanValue) lines.push('Planning for mean values gives no design.');
    else lines.push(`Planning for mean values gives: ${brief(meanValue)}`, ...fails(meanValue));
    if (repaired === null) lines.push('No facility can be added to it that mends this.');
    if (repaired) {
      lines.push(
        `The best to add to it: ${repaired.added.join(', ') || 'nothing'}`,
        ...fails(repaired),
      );
    }
    if (savings) {
      lines.push(
        'Against that, planning for uncertainty gains (VSS, or EVMU):',
        ...savingLines(savings),
      );
    }
  }
  if (evpi === null) lines.push('Perfect information has no finite value here.');
  if (evpi)
    lines.push('Knowing the scenario before deciding would gain (EVPI):', ...savingLines(evpi));
  return lines;
}

function sweptValueLines(result: Saa): string[] {
  const { sweep = [] } = result;
  const hasVss = sweep.some(({ vss }) => vss);
  const hasEvpi = sweep.some(({ evpi }) => evpi);
  if (!hasVss && !hasEvpi) return [];
  const shares = (savings: Savings | null | undefined): string[] =>
    names(result).map((name) => percent(savings?.objectives[name].relative));
  const heads = [
    'Weight',
    ...(hasVss ? ['Mean design fails', ...names(result).map((name) => `VSS ${name}`)] : []),
    ...(hasEvpi ? names(result).map((name) => `EVPI ${name}`) : []),
  ];
  const rows = sweep.map(({ weights, vss, evpi }) => [
    figure(weights[0]),
    ...(hasVss ? [percent(vss?.meanValue?.failures.rate), ...shares(vss?.savings)] : []),
    ...(hasEvpi ? shares(evpi) : []),
  ]);
  return ['The same gains at each weight:', ...table('r'.repeat(heads.length), [heads, ...rows])];
}
