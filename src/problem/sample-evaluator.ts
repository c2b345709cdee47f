import { throwIfInterrupted } from '../lp/interruption.js';
import { LpFailure, type LpSolver } from '../lp/program.js';
import type { RecourseOracle, TwoStageProblem } from './problem.js';
import { type Sample, type SampleMember, sampleMembers, scenarioSource } from './sample.js';
import { ScenarioTable } from './scenario-table.js';

/** One pass for cuts at a first-stage point. */
export interface Pass {
  x: Float64Array;
  direction: readonly number[];
  /** If given, only these scenarios are solved, and the table's other lines stay as they are. */
  only?: readonly number[];
  tighten: boolean;
  /** If given, the integer recourse is searched with so much work, and the table holds its bounds. */
  effort?: number;
}

/**
 * Solves a sample's scenarios, on one thread or many, with the same result. A limit ends either
 * method with `Interrupted`, so a table that is returned is always whole.
 */
export interface SampleEvaluator {
  /** Each scenario's summary for the aggregate rows, in order. Empty without an aggregation. */
  summaries(): number[][];
  /** Blocks until the pass is in the table, which every pass shares. */
  evaluate(pass: Pass): ScenarioTable;
}

/** Thread `member` of `members` owns the scenarios whose index is `member` modulo `members`. */
export interface Share {
  member: number;
  members: number;
}

/** Evaluates one thread's share of a sample. It draws each scenario when it is first needed. */
export class ShareEvaluator implements SampleEvaluator {
  readonly table: ScenarioTable;
  private readonly refs: SampleMember[];
  private readonly scenarios: unknown[] = [];
  private readonly oracle: RecourseOracle<unknown>;

  /** @param buffer The buffer of another share's table, to write into the same one. */
  constructor(
    private readonly problem: TwoStageProblem,
    sample: Sample,
    lp: LpSolver,
    private readonly share: Share = { member: 0, members: 1 },
    buffer?: SharedArrayBuffer,
  ) {
    this.refs = sampleMembers(problem, sample);
    this.oracle = problem.createOracle(lp);
    this.table = new ScenarioTable(this.refs.length, problem.firstStage.names.length, buffer);
  }

  /** The summaries of this share's scenarios only. */
  summaries(): number[][] {
    const { aggregation } = this.problem;
    if (!aggregation) return [];
    return this.owned().map((i) => aggregation.summarise(this.scenario(i)));
  }

  evaluate({ x, direction, only, tighten, effort }: Pass): ScenarioTable {
    const request = {
      x,
      direction,
      tighten,
      want: 'cut',
      isAside: only !== undefined,
      sampleSize: this.refs.length,
    } as const;
    for (const index of this.owned(only)) {
      if (effort !== undefined) {
        this.table.writeBounds(index, this.oracle.search!(this.scenario(index), x, effort));
        continue;
      }
      try {
        this.table.write(index, this.oracle.evaluate(this.scenario(index), request));
      } catch (error) {
        // An error would end the whole team, and its best design with it.
        if (!(error instanceof LpFailure)) throw error;
        this.table.fail(index);
      }
    }
    return this.table;
  }

  private owned(among: readonly number[] = [...this.refs.keys()]): number[] {
    const { member, members } = this.share;
    return among.filter((index) => index % members === member);
  }

  private scenario(index: number): unknown {
    throwIfInterrupted();
    const slot = Math.floor(index / this.share.members);
    return (this.scenarios[slot] ??= this.problem.scenario(scenarioSource(this.refs[index])));
  }
}
