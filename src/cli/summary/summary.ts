/** A result in words and tables, the recommendation first. */
import { assumptionsOf, openSites } from '../../network/instance/assumptions.js';
import type { NetworkInstance } from '../../network/instance/instance.js';
import type { EvaluateResult, SolveResult } from '../../study/results.js';
import { fit, table } from '../columns.js';
import { counted, figure, gapLimit, percent, printable } from '../text.js';
import { assumptionLines } from './assumptions.js';
import { designLines, idLines } from './designs.js';
import { frontLines } from './front.js';
import { Names } from './names.js';
import { overflowLines, utilisationLines } from './network.js';
import {
  confidenceOf,
  failureText,
  interval,
  measure,
  objectiveLines,
  sampleOf,
  type Shown,
} from './parts.js';
import { saaSections } from './saa.js';

/** @param network What the result is of, for the names of its places. */
export function summary(result: Shown, network?: NetworkInstance): string {
  const names = new Names(network);
  const opening = [
    `${verdict(result)} (${result.seconds.toFixed(1)} s)`,
    ...(result.model.relaxedRecourse
      ? ['This is the relaxation: integer recourse variables were made continuous.']
      : []),
    ...(result.diagnosis ?? []).map((sentence) => `  ${sentence}`),
  ];
  const body = sections(result, names);
  const open = result.command === 'front' ? [] : result.open;
  const assumed =
    network && body.length > 0
      ? assumptionLines(
          assumptionsOf(network),
          network.exposure?.siteRadiusKm,
          open.length > 0 ? openSites(network, open) : undefined,
        )
      : [];
  return [opening, ...body, assumed, idLines(open, names)]
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.map(printable).flatMap(fit).join('\n').trimEnd())
    .join('\n\n');
}

function verdict(result: Shown): string {
  const isEvaluation = result.command === 'evaluate';
  switch (result.status) {
    case 'optimal':
      return `${isEvaluation ? 'Priced' : 'Optimal'} on ${sampleOf(result)}`;
    case 'converged':
      if (result.sample.sampling === 'listed') return `Solved on ${sampleOf(result)}`;
      return `Converged to within ${percent(result.tolerance)}`;
    case 'sample-limit':
      if (result.unsampled) {
        const { count, reference } = result.unsampled;
        return `Not converged: the samples may miss ${counted(count, 'rare outcome')}; raise --reference to ${reference}`;
      }
      return (
        `Not converged: a gap may still exceed ${percent(result.tolerance)} at ` +
        `${counted(result.sample.scenarios, 'scenario')}; raise --max-scenarios or --tolerance`
      );
    case 'unserved':
      return (
        'No candidate served the whole reference sample; raise --scenarios or --max-failure-rate' +
        (result.model.units && !result.diagnosis ? ', or give the waste an "overflow"' : '')
      );
    case 'infeasible':
      return `Infeasible: ${isEvaluation ? 'the design does not serve' : 'no design serves'} all of ${sampleOf(result)}`;
    case 'unbounded':
      return 'Unbounded: the objective can be improved without end';
    case 'node-limit':
      return 'Stopped at the node limit';
    case 'stalled':
      return 'Stalled: the search ended with the gap still open';
    case 'time-limit':
      return 'Cut short by the time limit';
    case 'interrupted':
      return 'Interrupted';
  }
}

function sections(result: Shown, names: Names): string[][] {
  if (result.command === 'front') return [frontLines(result, result.front, names)];
  const design = [...designLines(result, names), ...objectiveLines(result)];
  const operation = [utilisationLines(result, names), overflowLines(result)];
  if (result.command === 'evaluate') return [design, distributionLines(result), ...operation];
  if (result.status === 'infeasible' || result.status === 'unbounded') return [];
  const found = result.objectives ? design : ['No design was found.'];
  if (result.command === 'saa') return [found, ...saaSections(result, names)];
  return [found, proofLines(result), ...operation];
}

function proofLines(result: Shown & SolveResult): string[] {
  const { criterion, objective, bound, gap, statistics } = result;
  const name =
    criterion.objective === 'goal'
      ? 'Weighted deviation'
      : `Objective (${measure(result, criterion.objective)})`;
  const { nodes, optimalityCuts, feasibilityCuts } = statistics;
  const cuts = optimalityCuts + feasibilityCuts;
  return [
    `${name} ${figure(objective)}, proven bound ${figure(bound)}, gap ${gapLimit(gap)}`,
    `Search: ${counted(nodes, 'node')}${cuts > 0 ? `, ${counted(cuts, 'cut')}` : ''}`,
  ];
}

function distributionLines(result: EvaluateResult): string[] {
  const { estimates, failures, sample } = result;
  const isSampled = sample.sampling !== 'listed';
  const heads = ['', 'Least', '5%', 'Median', '95%', 'Most'];
  if (isSampled) heads.push(`${confidenceOf(result)} interval of the mean`);
  const rows = Object.entries(estimates ?? {}).map(([name, estimate]) => {
    const { min, p5, p50, p95, max } = estimate.percentiles;
    return [
      name,
      ...[min, p5, p50, p95, max].map(figure),
      ...(isSampled ? [interval(estimate)] : []),
    ];
  });
  return [
    ...(estimates
      ? ['Over the scenarios that it serves:', ...table('lrrrrrr', [heads, ...rows])]
      : []),
    ...(failures ? [`Scenarios that it cannot serve: ${failureText(failures)}.`] : []),
  ];
}
