/** Which of the errors that a BullMQ worker emits are worth a line. It repeats them without pause. */
import type { Connection } from './connection.js';
import { lastingCause, passingCause } from './refusal.js';

const LOST_JOB = /(?:could not renew lock|Missing lock|Missing key|Lock mismatch|Job) .*?(\w{64})/;
/** Early BullMQ 5 renews locks in a transaction, and says only this when Redis refuses it. */
const REFUSED_RENEWAL = 'could not renew lock for job undefined';
/** Bounds the memory of a worker that runs for months. */
const MOST_REMEMBERED = 1000;

export class WorkerErrors {
  private readonly seen = new Set<string>();
  /** Until then, by `performance.now()`, the last outage explains a lost lock. */
  private excusedUntil = 0;

  constructor(
    private readonly connection: Connection,
    private readonly lockMs: number,
  ) {}

  /** A lock that lapsed in the outage is found out at its next renewal. */
  noteRecovery(): void {
    this.excusedUntil = performance.now() + 2 * this.lockMs;
  }

  report(error: NodeJS.ErrnoException): void {
    if (error.message === REFUSED_RENEWAL) return;
    const { connection } = this;
    const lostJob = LOST_JOB.exec(error.message)?.[1];
    // The connection itself reports an outage or a refusal, once.
    const isKnown = connection.outage || connection.failure || error.syscall || passingCause(error);
    if (lostJob) {
      if (!this.isNew(lostJob) || isKnown || performance.now() < this.excusedUntil) return;
      connection.say(
        `Lost the lock on job ${lostJob.slice(0, 12)}, which may be solved twice. ` +
          'If this recurs, raise --lock.',
      );
    } else if (!isKnown && this.isNew(error.message)) {
      connection.say(`Queue error: ${lastingCause(error)}`);
    }
  }

  private isNew(key: string): boolean {
    if (this.seen.has(key)) return false;
    if (this.seen.size >= MOST_REMEMBERED) this.seen.clear();
    this.seen.add(key);
    return true;
  }
}
