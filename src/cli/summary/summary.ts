/** A result in words and tables, the recommendation first. */
import type { EvaluateResult, SolveResult } from '../../study/results.js';
import { counted, figure, percent, printable, table } from '../text.js';
import {
  confidenceOf,
  designLines,
  failureText,
  frontLines,
  interval,
  objectiveLines,
  sampleOf,
  type Shown,
  utilisationLines,
} from './parts.js';
import { saaSections } from './saa.js';

export function summary(result: Shown): string {
  const opening = [
    `${verdict(result)} (${result.seconds.toFixed(1)} s)`,
    ...(result.model.relaxedRecourse
      ? ['This is the relaxation: integer recourse variables were made continuous.']
      : []),
    ...(result.diagnosis ?? []).map((sentence) => `  ${sentence}`),
  ];
  return [opening, ...sections(result)]
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.map(printable).join('\n'))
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
      return 'No candidate served the whole reference sample; raise --scenarios or --max-failure-rate';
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

function sections(result: Shown): string[][] {
  if (result.command === 'front') return [frontLines(result, result.front)];
  const isSettled = result.status === 'infeasible' || result.status === 'unbounded';
  if (result.command === 'evaluate') {
    const design = [...designLines(result), ...objectiveLines(result)];
    return [design, distributionLines(result), utilisationLines(result)];
  }
  if (isSettled) return [];
  const design = result.objectives
    ? [...designLines(result), ...objectiveLines(result)]
    : ['No design was found.'];
  if (result.command === 'saa') return [design, ...saaSections(result)];
  return [design, proofLines(result), utilisationLines(result)];
}

function proofLines({ criterion, objective, bound, gap, statistics }: SolveResult): string[] {
  const name =
    criterion.objective === 'goal' ? 'Weighted deviation' : `Objective (${criterion.objective})`;
  const { nodes, optimalityCuts, feasibilityCuts } = statistics;
  const cuts = optimalityCuts + feasibilityCuts;
  return [
    `${name} ${figure(objective)}, proven bound ${figure(bound)}, gap ${percent(gap)}`,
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
