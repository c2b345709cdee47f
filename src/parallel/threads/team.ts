/**
 * One solve spread over several threads: the leader runs the solver and its own share of the
 * scenarios, and helpers serve the other shares. If one of them fails, the pool ends them all.
 * Only the leader heeds a limit. It then closes the board, at which the helpers drop their pass.
 */
import { once } from 'node:events';
import { type MessagePort, receiveMessageOnPort } from 'node:worker_threads';
import { Interrupted, interruptible } from '../../lp/interruption.js';
import type { LpSolver } from '../../lp/program.js';
import type { TwoStageProblem } from '../../problem/problem.js';
import { type Sample, sampleMembers } from '../../problem/sample.js';
import {
  type Pass,
  type SampleEvaluator,
  type Share,
  ShareEvaluator,
} from '../../problem/sample-evaluator.js';
import type { ScenarioTable } from '../../problem/scenario-table.js';
import { availableCores } from './cores.js';
import { type BoardShape, PassBoard } from './pass-board.js';

interface Invitation {
  share: Share;
  shape: BoardShape;
  board: SharedArrayBuffer;
  table: SharedArrayBuffer;
}

const EMPTY_PASS: Pass = { x: new Float64Array(), direction: [], only: [], tighten: false };

/** Counted once, since that reads files. */
let cores: number | undefined;

export class TeamEvaluator implements SampleEvaluator {
  private readonly own: ShareEvaluator;
  private readonly board: PassBoard;
  private readonly helpers: MessagePort[];
  private allSummaries: number[][] | undefined;

  constructor(
    problem: TwoStageProblem,
    sample: Sample,
    lp: LpSolver,
    private readonly ports: readonly MessagePort[],
  ) {
    const scenarios = sampleMembers(problem, sample).length;
    const members = Math.max(1, Math.min(ports.length + 1, scenarios));
    const shape = {
      variables: problem.firstStage.names.length,
      objectives: problem.objectives.length,
      scenarios,
      spin: members <= (cores ??= availableCores()),
    };
    this.own = new ShareEvaluator(problem, sample, lp, { member: 0, members });
    this.board = new PassBoard(shape);
    this.helpers = ports.slice(0, members - 1);
    const shared = { shape, board: this.board.buffer, table: this.own.table.buffer };
    ports.forEach((port, i) => {
      const invitation: Invitation = { ...shared, share: { member: i + 1, members } };
      port.postMessage(invitation);
    });
  }

  summaries(): number[][] {
    return (this.allSummaries ??= this.gatherSummaries());
  }

  evaluate(pass: Pass): ScenarioTable {
    // Helpers may still be writing the pass that was dropped.
    if (this.board.isClosed) throw new Interrupted();
    this.board.post(pass, this.helpers.length);
    try {
      const table = this.own.evaluate(pass);
      this.board.awaitHelpers();
      return table;
    } catch (error) {
      this.board.close();
      throw error;
    }
  }

  dismiss(): void {
    this.board.close();
    for (const port of this.ports) port.close();
  }

  private gatherSummaries(): number[][] {
    const shares = [this.own.summaries()];
    // A helper sends its summaries before it takes a pass, so they have arrived after any pass.
    this.evaluate(EMPTY_PASS);
    for (const port of this.helpers) shares.push(receiveMessageOnPort(port)?.message as number[][]);
    return Array.from(
      { length: shares.reduce((sum, share) => sum + share.length, 0) },
      (_, index) => shares[index % shares.length][Math.floor(index / shares.length)],
    );
  }
}

/** Serves one share of every pass, and blocks its thread until the leader dismisses the team. */
export async function helpLeader(
  problem: TwoStageProblem,
  sample: Sample,
  lp: LpSolver,
  leader: MessagePort,
): Promise<'helped' | 'unneeded'> {
  const [invitation] = (await once(leader, 'message')) as [Invitation];
  const { share, shape, table } = invitation;
  if (share.member >= share.members) return 'unneeded';
  const board = new PassBoard(shape, invitation.board);
  const evaluator = new ShareEvaluator(problem, sample, lp, share, table);
  const serve = (): void => {
    leader.postMessage(evaluator.summaries());
    for (let pass = board.take(); pass; pass = board.take()) {
      evaluator.evaluate(pass);
      board.finish();
    }
  };
  try {
    interruptible(() => board.isClosed, serve);
  } catch (error) {
    if (!(error instanceof Interrupted)) throw error;
  }
  return 'helped';
}
