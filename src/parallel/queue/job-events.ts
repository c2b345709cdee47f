/**
 * Reads BullMQ's event stream. Its own QueueEvents would do, but for timers that outlive `close()`
 * when Redis fails, and that would keep a host program alive.
 */
import { EventEmitter } from 'node:events';
import type { Redis } from 'ioredis';
import { ignore } from './waiting.js';

/** Short enough that no proxy takes the connection for idle. */
const BLOCKING_MS = 5000;

/** The fields of an entry. `returnvalue` (of `completed`) and `data` (of `progress`) are JSON. */
export type JobEvent = Record<'event' | 'jobId' | 'returnvalue' | 'data', string>;

export class JobEvents {
  private readonly byJob = new EventEmitter().setMaxListeners(0);

  constructor(
    private readonly redis: Redis,
    private readonly key: string,
  ) {}

  /** Once it has resolved, no later event is missed. Reading ends with the connection. */
  async start(): Promise<void> {
    const [latest] = await this.redis.xrevrange(this.key, '+', '-', 'COUNT', 1);
    // The connection reports a refusal.
    this.read(this.redis.duplicate() as Redis, latest?.[0] ?? '0').catch(ignore);
  }

  /** Listens until the returned function is called. */
  listen(id: string, listener: (event: JobEvent) => void): () => void {
    this.byJob.on(`job:${id}`, listener);
    return () => this.byJob.off(`job:${id}`, listener);
  }

  private async read(reader: Redis, last: string): Promise<never> {
    for (;;) {
      const streams = await reader.xread('BLOCK', BLOCKING_MS, 'STREAMS', this.key, last);
      for (const [id, fields] of streams?.[0][1] ?? []) {
        last = id;
        const event: Record<string, string> = {};
        for (let i = 0; i < fields.length; i += 2) event[fields[i]] = fields[i + 1];
        this.byJob.emit(`job:${event.jobId}`, event);
      }
    }
  }
}
