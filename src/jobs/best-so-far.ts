import type { SolveOutcome, SolveProgress, StopReason } from '../problem/solver.js';
import type { SolveJob } from './executor.js';

/** What a solve has reported, which stands in for its answer if it is stopped and gives none. */
export class BestSoFar {
  private readonly latest: (SolveProgress | undefined)[] = [];
  /** The objective of a later report may belong to a design that was not sent, or not checked. */
  private readonly withDesign: (SolveProgress | undefined)[] = [];

  constructor(private readonly job: SolveJob) {}

  note(progress: SolveProgress): void {
    const { criterion, incumbent, objective } = progress;
    this.latest[criterion] = progress;
    // A job that is redone on another thread starts again from worse designs.
    const best = this.withDesign[criterion]?.objective ?? Infinity;
    if (incumbent && objective <= best) this.withDesign[criterion] = progress;
  }

  /** @param bounds By criterion, if they are known more recently than the reports. */
  outcomes(status: StopReason, bounds?: ArrayLike<number>): SolveOutcome[] {
    return this.job.criteria.map((_, criterion) => {
      const latest = this.latest[criterion];
      const { incumbent, objective = Infinity } = this.withDesign[criterion] ?? {};
      const bound = Math.min(bounds?.[criterion] ?? latest?.bound ?? -Infinity, objective);
      const { nodes = 0, seconds = 0, counts } = latest ?? {};
      const { evaluations = 0, optimalityCuts = 0, feasibilityCuts = 0 } = counts ?? {};
      return {
        status,
        ...(incumbent && { incumbent }),
        objective,
        bound,
        trace: latest ? [{ evaluations, nodes, objective, bound }] : [],
        statistics: {
          nodes,
          optimalityCuts,
          feasibilityCuts,
          evaluations,
          seconds: { total: seconds, master: 0 },
        },
      };
    });
  }
}
