/**
 * Takes the jobs that a study no longer wants off the queue. A stop is a broadcast, which a worker
 * misses while it reconnects or has only just taken the job, so it is repeated until the job is gone.
 */
import type { Queue } from 'bullmq';
import type { Envelope } from './protocol.js';

export class Withdrawals {
  /** The jobs that a worker still had, each with the time at which it was queued. */
  private readonly held = new Map<string, number>();

  constructor(
    private readonly queue: Queue<Envelope, string>,
    private readonly publishStop: (id: string) => Promise<unknown>,
  ) {}

  /** False if a worker has the job, which BullMQ then refuses to remove. */
  async withdraw(id: string): Promise<boolean> {
    const [queued, removed] = await Promise.all([this.queue.getJob(id), this.queue.remove(id)]);
    if (queued && !removed) this.held.set(id, queued.timestamp);
    // A job can be removed from under a worker whose lock has lapsed.
    if (!removed || (queued?.processedOn && !queued.finishedOn)) await this.publishStop(id);
    return removed === 1;
  }

  /** For a job that the study wants after all. */
  cancel(id: string): void {
    this.held.delete(id);
  }

  /** A job that has been queued anew is another study's, and is left to run. */
  async repeat(): Promise<void> {
    for (const [id, timestamp] of [...this.held]) {
      const queued = await this.queue.getJob(id);
      if (this.held.delete(id) && queued?.timestamp === timestamp) await this.withdraw(id);
    }
  }
}
