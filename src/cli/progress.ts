/** Progress on standard error: one line redrawn in place on a terminal, plain log lines elsewhere. */
import type { StudyProgress } from '../study/progress.js';
import { figure, percent, printable } from './text.js';

/** The least seconds between two updates of one stage. */
const PAUSE = { live: 0.1, log: 2 };
const BAR_WIDTH = 16;
const CLEAR_LINE = '\r\x1b[2K';

type Stream = Pick<NodeJS.WriteStream, 'write'> & { isTTY?: boolean; columns?: number };

export class ProgressDisplay {
  private readonly live: boolean;
  private stage?: string;
  private shownAt = -Infinity;
  private ended = false;

  constructor(private readonly stream: Stream) {
    this.live = stream.isTTY === true && process.env.TERM !== 'dumb';
  }

  /** A line that stays. */
  note(text: string): void {
    this.stream.write(`${this.live ? CLEAR_LINE : ''}${printable(text)}\n`);
  }

  show(progress: StudyProgress): void {
    if (this.ended) return;
    const { stage, seconds, kind } = progress;
    const isDue = seconds - this.shownAt >= (this.live ? PAUSE.live : PAUSE.log);
    if (stage === this.stage && !isDue && kind !== 'growth') return;
    [this.stage, this.shownAt] = [stage, seconds];
    const line = `${seconds.toFixed(1).padStart(6)} s  ${[stage, ...this.facts(progress)].join('  ')}`;
    if (!this.live || kind === 'growth') return this.note(line);
    // A line that wraps could not be cleared.
    this.stream.write(CLEAR_LINE + printable(line).slice(0, (this.stream.columns || 80) - 1));
  }

  end(): void {
    this.ended = true;
    if (this.live) this.stream.write(CLEAR_LINE);
  }

  private facts(progress: StudyProgress): string[] {
    if (progress.kind === 'growth') {
      const gaps = Object.entries(progress.round.gaps).map(
        ([name, gap]) => `${name} ${percent(gap)}`,
      );
      return [`to ${progress.scenarios} scenarios; the gaps may be ${gaps.join(', ')}`];
    }
    if (progress.kind === 'jobs') {
      const { done, total } = progress;
      const bar = '#'.repeat(Math.floor((BAR_WIDTH * done) / total)).padEnd(BAR_WIDTH, '.');
      return this.live ? [`${done}/${total}`, `[${bar}]`] : [`${done}/${total}`];
    }
    const { step, steps, gap, objective, bound, nodes, cuts } = progress;
    return [
      steps > 1 ? `${step}/${steps}` : '',
      gap === null ? '' : `gap ${percent(gap)}`,
      objective === null ? '' : `best ${figure(objective)}`,
      bound === null ? '' : `bound ${figure(bound)}`,
      nodes + cuts === 0 ? '' : `nodes ${figure(nodes)}  cuts ${figure(cuts)}`,
    ].filter(Boolean);
  }
}
