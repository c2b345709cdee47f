/** Counts a solve's work, reports its progress, and ends it at a limit. */
import { Interrupted } from '../lp/interruption.js';
import type {
  Solution,
  SolveOutcome,
  SolveProgress,
  SolveStatistics,
  SolveTask,
} from '../problem/solver.js';

/**
 * Unwinds a search that has done all the work it may: the caller's nodes, or the budget for ties.
 * Unlike `Interrupted`, it comes at the same point in every run. Either leaves the search valid.
 */
export class WorkLimitReached extends Error {
  constructor(readonly limit: 'node-limit' | 'budget') {
    super(limit);
  }
}

/** A moment joins the trace when the incumbent changes or the work has grown by this factor. */
const TRACE_SPACING = 1.1;

type Found = Omit<Solution, 'design'> & { design: Float64Array };

export function solutionOf({ design, objectives, means }: Found): Solution {
  return { design: [...design], objectives, ...(means && { means }) };
}

export class Journal {
  readonly trace: SolveOutcome['trace'] = [];
  /** Until `close`, `seconds.master` holds minus the time spent on scenarios. */
  readonly statistics: SolveStatistics = {
    nodes: 0,
    optimalityCuts: 0,
    feasibilityCuts: 0,
    evaluations: 0,
    seconds: { total: 0, master: 0 },
  };
  /** The search stops when `work` reaches this. */
  budget = Infinity;
  /** While true, the values passed to `note` are not of the criterion that the user asked for. */
  muted = false;
  private bound = -Infinity;
  private readonly started = performance.now();

  constructor(
    private readonly task: Pick<SolveTask, 'control' | 'settings'>,
    private readonly criterion: number,
  ) {}

  get work(): number {
    return this.statistics.evaluations + this.statistics.nodes;
  }

  get isLastNode(): boolean {
    return this.nodesLeft === 0;
  }

  get nodesLeft(): number {
    return (this.task.settings.nodeLimit ?? Infinity) - this.statistics.nodes;
  }

  checkLimits(): void {
    if (this.task.control.stopReason()) throw new Interrupted();
    if (this.work >= this.budget) throw new WorkLimitReached('budget');
  }

  /** Every tree of a criterion counts here, so restarts and ties share the one limit. */
  beginNode(): void {
    if (this.nodesLeft <= 0) throw new WorkLimitReached('node-limit');
    this.statistics.nodes++;
  }

  note(objective: number, bound: number, final = false): void {
    if (this.muted) return;
    const { nodes, evaluations } = this.statistics;
    const last = this.trace.at(-1);
    const due = !last || this.work > TRACE_SPACING * (last.evaluations + last.nodes);
    if (final || due || objective !== last.objective) {
      this.trace.push({ evaluations, nodes, objective, bound });
    }
    this.bound = bound;
    this.report(objective);
  }

  /** Hands a better design over at once, since the next pass may never return. */
  noteDesign(found: Found & { value: number }): void {
    if (this.muted) return;
    this.report(found.value, solutionOf(found));
  }

  close(): SolveStatistics {
    const total = this.seconds;
    return {
      ...this.statistics,
      seconds: { total, master: total + this.statistics.seconds.master },
    };
  }

  private report(objective: number, incumbent?: SolveProgress['incumbent']): void {
    const { criterion, seconds, statistics: counts } = this;
    const { nodes, optimalityCuts, feasibilityCuts } = counts;
    const [bound, cuts] = [Math.min(this.bound, objective), optimalityCuts + feasibilityCuts];
    this.task.control.onProgress({
      criterion,
      objective,
      bound,
      nodes,
      cuts,
      seconds,
      incumbent,
      counts,
    });
  }

  private get seconds(): number {
    return (performance.now() - this.started) / 1000;
  }
}
