/** Progress on standard error: one line redrawn in place on a terminal, plain log lines elsewhere. */
import type { StudyProgress } from '../study/progress.js';
import { fit } from './columns.js';
import { figure, gapLimit, printable } from './text.js';

/** The least seconds between two updates of one stage. */
const PAUSE = { live: 0.1, log: 2 };
/** The seconds without news after which the last line is shown again, with the clock moved on. */
const TICK = { live: 0.25, log: 5 };
const BAR_WIDTH = 16;
const CLEAR_LINE = '\r\x1b[2K';

type Stream = Pick<NodeJS.WriteStream, 'write'> & { isTTY?: boolean; columns?: number };

export class ProgressDisplay {
  private readonly live: boolean;
  private stage?: string;
  private shownAt = -Infinity;
  private ended = false;
  /** The last news, shown or not, and when it came by `performance.now()`. */
  private latest?: { progress: StudyProgress; at: number };
  private timer?: NodeJS.Timeout;

  constructor(private readonly stream: Stream) {
    this.live = stream.isTTY === true && process.env.TERM !== 'dumb';
  }

  /** A line that stays. */
  note(text: string): void {
    const lines = fit(printable(text));
    this.stream.write(`${this.live ? CLEAR_LINE : ''}${lines.join('\n')}\n`);
  }

  show(progress: StudyProgress): void {
    if (this.ended) return;
    const { stage, seconds, kind } = progress;
    this.latest = { progress, at: performance.now() };
    const isDue = seconds - this.shownAt >= (this.live ? PAUSE.live : PAUSE.log);
    if (stage === this.stage && !isDue && kind !== 'growth') return;
    this.draw(stage, seconds, this.facts(progress), kind === 'growth');
  }

  end(): void {
    this.ended = true;
    clearTimeout(this.timer);
    if (this.live) this.stream.write(CLEAR_LINE);
  }

  private draw(stage: string, seconds: number, facts: readonly string[], stays = false): void {
    [this.stage, this.shownAt] = [stage, seconds];
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.tick(), 1000 * (this.live ? TICK.live : TICK.log)).unref();
    const line = printable(`${seconds.toFixed(1).padStart(6)} s  ${[stage, ...facts].join('  ')}`);
    if (!this.live || stays) this.stream.write(`${this.live ? CLEAR_LINE : ''}${line}\n`);
    // A line that wraps could not be cleared.
    else this.stream.write(CLEAR_LINE + line.slice(0, (this.stream.columns || 80) - 1));
  }

  private tick(): void {
    const { progress, at } = this.latest!;
    const seconds = progress.seconds + (performance.now() - at) / 1000;
    this.draw(progress.stage, seconds, progress.kind === 'growth' ? [] : this.facts(progress));
  }

  private facts(progress: StudyProgress): string[] {
    if (progress.kind === 'growth') {
      const gaps = Object.entries(progress.round.gaps).map(
        ([name, gap]) => `${name} ${gapLimit(gap)}`,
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
      gap === null ? '' : `gap ${gapLimit(gap)}`,
      objective === null ? '' : `best ${figure(objective)}`,
      bound === null ? '' : `bound ${figure(bound)}`,
      nodes + cuts === 0 ? '' : `nodes ${figure(nodes)}  cuts ${figure(cuts)}`,
    ].filter(Boolean);
  }
}
