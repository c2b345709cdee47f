/**
 * The study's side of the queue. It relies on nothing that Redis holds: events only make it fast,
 * and a job or model that has gone missing is sent again. That one rule covers a restart of Redis,
 * a resumed study, and a second study that collects the same job first.
 */
import type { EventEmitter } from 'node:events';
import type { Queue, QueueEvents } from 'bullmq';
import { LshapedError } from '../../problem/errors.js';
import type { SolveOutcome, SolveProgress, StopReason } from '../../problem/solver.js';
import { BestSoFar } from '../../jobs/best-so-far.js';
import { contentHash, decode, encode, RELEASE } from '../encoding.js';
import { unpackError } from '../error-transport.js';
import type { Executor, Job, JobResult, RunOptions } from '../../jobs/executor.js';
import {
  closedError,
  DEFAULT_GRACE_MS,
  Stopped,
  stopReason,
  unstarted,
  wasStopped,
  watchStop,
} from '../../jobs/stopping.js';
import type { QueueAddress } from './address.js';
import { connect, type Connection, ignore, withinTime } from './connection.js';
import {
  type Envelope,
  KEEP_SECONDS,
  modelKey,
  PREFIX,
  PROTOCOL_VERSION,
  QUEUE_NAME,
  type Reply,
  stopChannel,
} from './protocol.js';

const REVIEW_MS = 3000;
/** How long a stop and its answer may travel, beyond the grace of the worker's thread. */
const TRAVEL_MS = 200;
const CLOSE_MS = 300;
const BLOCKING_MS = 1000;
/** Events hold whole results, so Redis keeps few of them. */
const KEPT_EVENTS = 1000;

/** A job that this study is waiting for. */
interface Ticket {
  id: string;
  job: Job;
  envelope: Envelope;
  options: RunOptions;
  /** For a solve. */
  best?: BestSoFar;
  /** The encoded reply, if an event has brought it. */
  heard?: string;
  /** Makes the ticket look at its job again. */
  wake(): void;
  reject(error: unknown): void;
}

export class QueueExecutor implements Executor {
  private readonly queue: Queue<Envelope, string>;
  private readonly events: QueueEvents;
  private readonly tickets = new Set<Ticket>();
  private readonly withdrawals = new Set<Promise<unknown>>();
  private readonly timer = setInterval(() => this.review(), REVIEW_MS);
  private storing: Promise<void> | undefined;
  private unserved = false;
  private closed = false;

  private constructor(
    private readonly connection: Connection,
    private readonly address: QueueAddress,
    private readonly model: { text: string; hash: string },
    private readonly local: Executor,
    private readonly onNotice: (message: string) => void,
  ) {
    const { bullmq, redis } = connection;
    const options = { connection: redis, prefix: PREFIX };
    const streams = { events: { maxLen: KEPT_EVENTS } };
    this.queue = new bullmq.Queue(QUEUE_NAME, { ...options, streams });
    this.events = new bullmq.QueueEvents(QUEUE_NAME, { ...options, blockingTimeout: BLOCKING_MS });
    // An outage is reported by the connection, and a refused command by the job that sent it.
    this.queue.on('error', ignore);
    this.events.on('error', ignore);
    redis.on('ready', () => this.review());
  }

  /** @param local Runs the few jobs that are not worth sending. */
  static async open(
    address: QueueAddress,
    model: { text: string; hash: string },
    local: Executor,
    onNotice: (message: string) => void,
  ): Promise<QueueExecutor> {
    const connection = await connect(address, onNotice);
    const executor = new QueueExecutor(connection, address, model, local, onNotice);
    try {
      await Promise.all([executor.queue.waitUntilReady(), executor.storeModel()]);
    } catch (error) {
      await executor.close();
      throw executor.explain(error);
    }
    return executor;
  }

  async run<J extends Job>(job: J, options: RunOptions = {}): Promise<JobResult<J>> {
    if (this.closed) throw closedError();
    const stopped = stopReason(options);
    if (stopped) return unstarted(job, stopped) as JobResult<J>;
    // Solutions are too bulky for Redis.
    const staysHere = (job.kind === 'price' && job.solutions) || options.local;
    return staysHere
      ? this.local.run(job, options)
      : (this.send(job, options) as Promise<JobResult<J>>);
  }

  /** Withdraws the jobs that are still pending, and rejects them. */
  async close(): Promise<void> {
    if (this.closed) return;
    this.closed = true;
    clearInterval(this.timer);
    for (const ticket of this.tickets) this.abandon(ticket, closedError());
    await withinTime(Promise.allSettled([...this.withdrawals, this.events.close()]), CLOSE_MS, []);
    this.connection.disconnect();
  }

  private async send(job: Job, options: RunOptions): Promise<JobResult<Job>> {
    const { hash } = this.model;
    const envelope = { version: PROTOCOL_VERSION, release: RELEASE, model: hash, job: encode(job) };
    const id = contentHash(RELEASE, hash, envelope.job);
    const ticket: Ticket = { id, job, envelope, options, wake: ignore, reject: ignore };
    if (job.kind === 'solve') ticket.best = new BestSoFar(job);
    const unlisten = this.listen(ticket);
    let unwatch = ignore;
    let patience: NodeJS.Timeout | undefined;
    if (this.tickets.size === 0) void this.lookForWorkers().catch(ignore);
    this.tickets.add(ticket);
    try {
      return await new Promise((resolve, reject) => {
        ticket.reject = reject;
        this.follow(ticket).then(resolve, reject);
        unwatch = watchStop(options, (reason) => {
          const { best } = ticket;
          if (!best) return this.abandon(ticket, new Stopped(reason));
          const isReady = this.connection.redis.status === 'ready';
          const delay = isReady ? (options.grace?.() ?? DEFAULT_GRACE_MS) + TRAVEL_MS : 0;
          patience = setTimeout(() => resolve(best.outcomes(reason)), delay);
          ticket.wake();
        });
      });
    } finally {
      this.tickets.delete(ticket);
      clearTimeout(patience);
      unwatch();
      unlisten();
    }
  }

  private abandon(ticket: Ticket, error: unknown): void {
    this.tickets.delete(ticket);
    ticket.reject(error);
    const withdrawal = this.withdraw(ticket.id).catch(ignore);
    this.withdrawals.add(withdrawal);
    void withdrawal.then(() => this.withdrawals.delete(withdrawal));
  }

  private listen(ticket: Ticket): () => void {
    const listeners = Object.entries({
      completed: ({ returnvalue }: { returnvalue: string }) => {
        ticket.heard = returnvalue;
        ticket.wake();
      },
      failed: () => ticket.wake(),
      removed: () => ticket.wake(),
      progress: ({ data }: { data: string }) => {
        const progress = decode(data) as SolveProgress;
        ticket.best?.note(progress);
        ticket.options.onProgress?.(progress);
      },
    });
    const events: EventEmitter = this.events;
    for (const [name, listener] of listeners) events.on(`${name}:${ticket.id}`, listener);
    return () => {
      for (const [name, listener] of listeners) events.off(`${name}:${ticket.id}`, listener);
    };
  }

  private async follow(ticket: Ticket): Promise<JobResult<Job>> {
    const { id, job, options } = ticket;
    while (this.tickets.has(ticket)) {
      const woken = new Promise<void>((resolve) => (ticket.wake = resolve));
      const reply = await this.ask(() => this.collect(ticket));
      const stopped = job.kind === 'solve' && stopReason(options);
      if (reply?.kind === 'error') throw unpackError(reply.error);
      if (reply?.kind === 'result') {
        if (!wasStopped(job, reply.result)) return reply.result;
        // A worker is only ever interrupted. If another study asked for that, the job is sent again.
        if (stopped) return restated(reply.result, stopped);
      } else if (stopped && (await this.ask(() => this.withdraw(id)))) {
        return ticket.best?.outcomes(stopped) ?? [];
      }
      if (reply?.kind === 'model-missing') await this.ask(() => this.storeModel());
      if (!reply) await woken;
    }
    throw closedError();
  }

  /** Takes a finished job off the queue and gives its reply, or makes sure that the job is queued. */
  private async collect(ticket: Ticket): Promise<Reply | undefined> {
    const { id, heard } = ticket;
    ticket.heard = undefined;
    const queued = heard ? undefined : await this.queue.getJob(id);
    if (!heard && !queued?.finishedOn) {
      const wanted = !queued && !ticket.heard && this.tickets.has(ticket);
      if (wanted) await this.queue.add(ticket.job.kind, ticket.envelope, { jobId: id });
      return undefined;
    }
    await this.queue.remove(id);
    const reply = heard ?? queued?.returnvalue;
    if (!reply) throw new LshapedError(`a queued job failed: ${queued?.failedReason}`);
    return decode(reply) as Reply;
  }

  /** False if a worker has the job, which BullMQ then refuses to remove: the worker is told to stop. */
  private async withdraw(id: string): Promise<boolean> {
    if ((await this.queue.remove(id)) === 1) return true;
    await this.connection.redis.publish(stopChannel(this.address.db), id);
    return false;
  }

  /** Renews the model's lease, and sends the model only if Redis does not have it. */
  private storeModel(): Promise<void> {
    const { redis } = this.connection;
    const key = modelKey(this.model.hash);
    this.storing ??= (async () => {
      const present = await redis.expire(key, KEEP_SECONDS);
      if (!present) await redis.set(key, this.model.text, 'EX', KEEP_SECONDS);
    })().finally(() => (this.storing = undefined));
    return this.storing;
  }

  private review(): void {
    if (this.connection.redis.status !== 'ready' || this.tickets.size === 0) return;
    void Promise.allSettled([this.storeModel(), this.lookForWorkers()]);
    for (const ticket of this.tickets) ticket.wake();
  }

  private async lookForWorkers(): Promise<void> {
    const { db, label } = this.address;
    const workers = await this.queue.getWorkers();
    const unserved = !workers.some((worker) => Number(worker.db ?? db) === db);
    if (unserved === this.unserved || this.closed) return;
    this.unserved = unserved;
    this.onNotice(
      unserved
        ? `Waiting for a worker. Start one with: lshaped worker --queue ${label}`
        : 'A worker has joined.',
    );
  }

  private async ask<T>(request: () => Promise<T>): Promise<T> {
    try {
      return await request();
    } catch (error) {
      throw this.explain(error);
    }
  }

  private explain(error: unknown): LshapedError {
    return new LshapedError(`${this.address.label}: ${(error as Error).message}`);
  }
}

function restated(result: JobResult<Job>, status: StopReason): SolveOutcome[] {
  return (result as SolveOutcome[]).map((outcome) =>
    outcome.status === 'interrupted' ? { ...outcome, status } : outcome,
  );
}
