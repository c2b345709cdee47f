/**
 * A long solve spends much of its time on finding a good design. So a large model's first replication
 * is solved before the others, which start from its designs.
 */
import { sampleProbabilities } from '../../problem/sample.js';
import type { Outcome, SolveRequest, StudyContext } from '../context.js';
import { distinctDesigns } from '../options/decisions.js';

/** A sample with fewer recourse variables than this is not worth waiting for. */
const LARGE_SAMPLE = 200_000;

type Replication = SolveRequest & { replication: number };

/** @param requests In the order of their replications. */
export async function solveAfterPilot(
  context: StudyContext,
  stage: string,
  requests: readonly Replication[],
  share: number,
): Promise<Outcome[][]> {
  const pilots = requests.filter(({ replication }) => replication === requests[0].replication);
  if (pilots.length === requests.length || !paysToWait(context, pilots[0]))
    return context.solve(stage, requests, share);
  const first = await context.solve(`${stage} a first sample`, pilots, share);
  const others = requests.slice(pilots.length).map((request) => {
    const outcomes = pilots.flatMap(({ targets }, job) =>
      first[job].filter((_, k) => request.targets.includes(targets[k])),
    );
    const inherited = distinctDesigns(
      outcomes.flatMap(({ incumbent }) => (incumbent ? [incumbent.design] : [])),
    );
    return { ...request, settings: { ...request.settings, inherited } };
  });
  return [...first, ...(await context.solve(stage, others, share))];
}

function paysToWait({ problem }: StudyContext, { sample, settings }: SolveRequest): boolean {
  const variables = (problem.recourseSize ?? 0) * sampleProbabilities(problem, sample).length;
  return settings.roughGap !== undefined && variables >= LARGE_SAMPLE;
}
