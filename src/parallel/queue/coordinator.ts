/**
 * The study's side of the queue. It relies on nothing that Redis holds: events only make it fast,
 * and a job or model that has gone missing is sent again. That one rule covers a restart of Redis,
 * a resumed study, and a second study that collects the same job first.
 */
import type { Queue } from 'bullmq';
import { BestSoFar } from '../../jobs/best-so-far.js';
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
import { LshapedError } from '../../problem/errors.js';
import type { SolveOutcome, SolveProgress, StopReason } from '../../problem/solver.js';
import { contentHash, decode, encode, RELEASE } from '../encoding.js';
import { unpackError } from '../error-transport.js';
import type { QueueAddress } from './address.js';
import { Connection } from './connection.js';
import { type JobEvent, JobEvents } from './job-events.js';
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
import { ignore, type Stop, unlessStopped, withinTime } from './waiting.js';
import { Withdrawals } from './withdrawals.js';

const REVIEW_MS = 3000;
/** How long a stop and its answer may travel, beyond the grace of the worker's thread. */
const TRAVEL_MS = 200;
const CLOSE_MS = 300;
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
  private readonly events: JobEvents;
  private readonly tickets = new Set<Ticket>();
  private readonly withdrawals: Withdrawals;
  private readonly leaving = new Set<Promise<unknown>>();
  private readonly timer: NodeJS.Timeout;
  private preparing: Promise<void> | undefined;
  private unserved = false;
  private closing: Promise<void> | undefined;

  private constructor(
    private readonly connection: Connection,
    private readonly address: QueueAddress,
    private readonly model: { text: string; hash: string },
    private readonly local: Executor,
  ) {
    const { bullmq, redis } = connection;
    const streams = { events: { maxLen: KEPT_EVENTS } };
    this.queue = new bullmq.Queue(QUEUE_NAME, { connection: redis, prefix: PREFIX, streams });
    // The connection reports an outage or a refusal.
    this.queue.on('error', ignore);
    this.events = new JobEvents(redis, this.queue.keys.events);
    const channel = stopChannel(address.db);
    this.withdrawals = new Withdrawals(this.queue, (id) => redis.publish(channel, id));
    this.timer = setInterval(() => this.review(), REVIEW_MS);
    connection.onRecovery = () => this.resume();
    connection.onFailure = (error) => {
      for (const ticket of this.tickets) this.fail(ticket, error);
    };
  }

  /**
   * @param local Runs the few jobs that are not worth sending.
   * @param stop Bounds the opening only. Each job has its own.
   * @throws Stopped at the signal or the deadline, with nothing left open.
   */
  static async open(
    address: QueueAddress,
    model: { text: string; hash: string },
    local: Executor,
    onNotice: (message: string) => void,
    stop: Stop = {},
  ): Promise<QueueExecutor> {
    const connection = await Connection.open(address, onNotice, stop);
    let executor: QueueExecutor | undefined;
    try {
      executor = new QueueExecutor(connection, address, model, local);
      const { queue, events } = executor;
      await unlessStopped(
        Promise.all([queue.waitUntilReady(), events.start(), executor.prepare()]),
        stop,
      );
      return executor;
    } catch (error) {
      await executor?.close();
      connection.disconnect();
      throw error instanceof Stopped ? error : connection.explain(error);
    }
  }

  async run<J extends Job>(job: J, options: RunOptions = {}): Promise<JobResult<J>> {
    if (this.closing) throw closedError();
    const stopped = stopReason(options);
    if (stopped) return unstarted(job, stopped) as JobResult<J>;
    // Solutions are too bulky for Redis.
    const staysHere = (job.kind === 'price' && job.solutions) || options.local;
    return staysHere
      ? this.local.run(job, options)
      : (this.send(job, options) as Promise<JobResult<J>>);
  }

  /** Withdraws the jobs that are still pending, and rejects them. */
  close(): Promise<void> {
    return (this.closing ??= this.shutDown());
  }

  private async shutDown(): Promise<void> {
    clearInterval(this.timer);
    for (const ticket of this.tickets) this.abandon(ticket, closedError());
    await withinTime(Promise.allSettled(this.leaving), CLOSE_MS, []);
    this.connection.disconnect();
  }

  private async send(job: Job, options: RunOptions): Promise<JobResult<Job>> {
    if (this.connection.failure) throw this.connection.failure;
    const { hash } = this.model;
    const envelope = { version: PROTOCOL_VERSION, release: RELEASE, model: hash, job: encode(job) };
    const id = contentHash(RELEASE, hash, envelope.job);
    const ticket: Ticket = { id, job, envelope, options, wake: ignore, reject: ignore };
    if (job.kind === 'solve') ticket.best = new BestSoFar(job);
    const unlisten = this.events.listen(id, (event) => this.hear(ticket, event));
    let unwatch = ignore;
    let patience: NodeJS.Timeout | undefined;
    if (this.tickets.size === 0) void this.lookForWorkers().catch(ignore);
    this.tickets.add(ticket);
    this.withdrawals.cancel(id);
    try {
      return await new Promise((resolve, reject) => {
        ticket.reject = reject;
        this.follow(ticket).then(resolve, (error: unknown) => this.fail(ticket, error));
        unwatch = watchStop(options, (reason) => {
          const { best } = ticket;
          if (!best) return this.abandon(ticket, new Stopped(reason));
          const grace = options.grace?.() ?? DEFAULT_GRACE_MS;
          const delay = this.connection.outage ? 0 : grace + TRAVEL_MS;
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

  /** A solve that is being stopped keeps its best so far, even if Redis refuses the stop. */
  private fail(ticket: Ticket, error: unknown): void {
    if (!this.tickets.has(ticket)) return;
    if (error !== this.connection.failure) ticket.reject(error);
    else if (!stopReason(ticket.options)) this.abandon(ticket, error);
  }

  private abandon(ticket: Ticket, error: unknown): void {
    this.tickets.delete(ticket);
    ticket.reject(error);
    const withdrawal = this.withdrawals.withdraw(ticket.id).catch(ignore);
    this.leaving.add(withdrawal);
    void withdrawal.then(() => this.leaving.delete(withdrawal));
  }

  private hear(ticket: Ticket, { event, returnvalue, data }: JobEvent): void {
    try {
      if (event === 'completed') ticket.heard = JSON.parse(returnvalue) as string;
      if (event === 'completed' || event === 'failed' || event === 'removed') ticket.wake();
      if (event !== 'progress') return;
      const progress = decode(JSON.parse(data) as string) as SolveProgress;
      ticket.best?.note(progress);
      ticket.options.onProgress?.(progress);
    } catch (error) {
      this.abandon(ticket, error);
    }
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
      } else if (stopped && (await this.ask(() => this.withdrawals.withdraw(id)))) {
        return ticket.best?.outcomes(stopped) ?? [];
      }
      if (reply?.kind === 'model-missing') await this.ask(() => this.prepare());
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

  /** Renews what a restart loses: the limit on events, and the model, sent only if it is missing. */
  private prepare(): Promise<void> {
    const { redis } = this.connection;
    const key = modelKey(this.model.hash);
    this.preparing ??= (async () => {
      // BullMQ sets this only when a Queue is made, and falls back to ten times as many.
      await redis.hset(this.queue.keys.meta, 'opts.maxLenEvents', KEPT_EVENTS);
      const present = await redis.expire(key, KEEP_SECONDS);
      if (!present) await redis.set(key, this.model.text, 'EX', KEEP_SECONDS);
    })().finally(() => (this.preparing = undefined));
    return this.preparing;
  }

  /** Workers get until the next review to come back, before the study says that it has none. */
  private resume(): void {
    if (this.closing) return;
    this.timer.refresh();
    this.prepare().catch(ignore);
    for (const ticket of this.tickets) ticket.wake();
  }

  private review(): void {
    if (this.connection.outage) return;
    this.withdrawals.repeat().catch(ignore);
    if (this.tickets.size === 0) return;
    void Promise.allSettled([this.prepare(), this.lookForWorkers()]);
    for (const ticket of this.tickets) ticket.wake();
  }

  private async lookForWorkers(): Promise<void> {
    const { db, label } = this.address;
    const workers = await this.queue.getWorkers();
    const unserved = !workers.some((worker) => Number(worker.db ?? db) === db);
    if (unserved === this.unserved || this.closing || this.connection.outage) return;
    this.unserved = unserved;
    this.connection.say(
      unserved
        ? `Waiting for a worker. Start one with: lshaped worker --queue ${label}`
        : 'A worker has joined.',
    );
  }

  private async ask<T>(request: () => Promise<T>): Promise<T> {
    try {
      return await request();
    } catch (error) {
      throw error instanceof LshapedError ? error : this.connection.explain(error);
    }
  }
}

function restated(result: JobResult<Job>, status: StopReason): SolveOutcome[] {
  return (result as SolveOutcome[]).map((outcome) =>
    outcome.status === 'interrupted' ? { ...outcome, status } : outcome,
  );
}
