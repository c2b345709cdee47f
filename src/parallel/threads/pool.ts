import { setTimeout as delay } from 'node:timers/promises';
import { MessageChannel } from 'node:worker_threads';
import { BestSoFar } from '../../jobs/best-so-far.js';
import type { Executor, Job, JobResult, RunOptions } from '../../jobs/executor.js';
import {
  closedError,
  DEFAULT_GRACE_MS,
  Stopped,
  stopReason,
  watchStop,
} from '../../jobs/stopping.js';
import { LshapedError } from '../../problem/errors.js';
import type { ModelSpec } from '../../problem/problem.js';
import type { SolveProgress, StopReason } from '../../problem/solver.js';
import { tailOf } from './messages.js';
import { type Model, Thread, ThreadDeath } from './thread.js';

/** A job that kills this many threads in a row would kill any number. */
const MOST_ATTEMPTS = 3;
/** A thread that is ended inside a system call, as an oracle may make, lives until that returns. */
const DISPOSAL_MS = 100;

export interface PoolExecutor extends Executor {
  /** Rejects its pending jobs. The threads free a model once its last executor is closed. */
  close(): void;
}

/** One executor's hold on a model. */
interface Lease {
  model: Model;
}

interface Ticket {
  lease: Lease;
  job: Job;
  options: RunOptions;
  attempts: number;
  /** The threads that are on the job, leader first. Empty while it waits. */
  team: Thread[];
  /** For a solve: its reports, and the bounds that its thread writes. */
  reports?: { best: BestSoFar; bounds: Float64Array };
  /** The leader's, which waits for the helpers to be free. */
  answer?: JobResult<Job>;
  /** Runs from a stop until the threads are free, or ends them. */
  grace?: NodeJS.Timeout;
  resolve(result: JobResult<Job>): void;
  reject(error: unknown): void;
}

/** Persistent threads that serve the jobs of any number of models, first come first served. */
export class ThreadPool {
  private threads: Thread[];
  private readonly busy = new Set<Thread>();
  private readonly tickets = new Set<Ticket>();
  private readonly waiting: Ticket[] = [];
  private readonly leases = new Set<Lease>();
  private models = 0;
  private disposed = false;

  /** @param entry A module that calls `serveTasks`. */
  constructor(
    private readonly entry: URL,
    readonly workers: number,
  ) {
    this.threads = Array.from({ length: workers }, () => new Thread(entry));
  }

  open(spec: ModelSpec): PoolExecutor {
    const holder = (): Lease | undefined =>
      [...this.leases].find(({ model }) => model.spec === spec);
    const lease = { model: holder()?.model ?? { id: this.models++, spec } };
    this.leases.add(lease);
    return {
      run: async <J extends Job>(job: J, options: RunOptions = {}) => {
        if (!this.leases.has(lease) || this.disposed) throw closedError();
        return (await this.submit(lease, job, options)) as JobResult<J>;
      },
      close: () => {
        this.leases.delete(lease);
        for (const ticket of this.tickets) {
          if (ticket.lease !== lease) continue;
          // A thread that is already stopping is nearly always free sooner than a new one.
          if (ticket.grace) ticket.reject(closedError());
          else this.cancel(ticket, closedError());
        }
        if (!holder()) for (const thread of this.threads) thread.free(lease.model);
        this.dispatch();
      },
    };
  }

  async dispose(): Promise<void> {
    this.disposed = true;
    const ending = this.threads.map((thread) => thread.end());
    for (const ticket of this.tickets) this.cancel(ticket, closedError());
    await Promise.race([Promise.all(ending), delay(DISPOSAL_MS, undefined, { ref: false })]);
  }

  private submit(lease: Lease, job: Job, options: RunOptions): Promise<JobResult<Job>> {
    let unwatch: (() => void) | undefined;
    return new Promise<JobResult<Job>>((resolve, reject) => {
      const ticket: Ticket = { lease, job, options, attempts: 0, team: [], resolve, reject };
      unwatch = watchStop(options, (reason) => this.stop(ticket, reason));
      this.tickets.add(ticket);
      this.waiting.push(ticket);
      this.dispatch();
    }).finally(() => unwatch?.());
  }

  private stop(ticket: Ticket, reason: StopReason): void {
    const giveUp = (): void => {
      this.giveUp(ticket, reason);
      this.dispatch();
    };
    const leader: Thread | undefined = ticket.team[0];
    if (!leader) return giveUp();
    // A running job watches its deadline itself.
    if (reason === 'interrupted') leader.interrupt();
    if (ticket.job.kind === 'price') ticket.reject(new Stopped(reason));
    ticket.grace = setTimeout(giveUp, ticket.options.grace?.() ?? DEFAULT_GRACE_MS);
  }

  /** Ends a stopped job without waiting for its threads. */
  private giveUp(ticket: Ticket, reason: StopReason): void {
    const { job, answer, reports } = ticket;
    if (job.kind === 'price') return this.cancel(ticket, new Stopped(reason));
    ticket.resolve(
      answer ?? (reports?.best ?? new BestSoFar(job)).outcomes(reason, reports?.bounds),
    );
    this.drop(ticket);
  }

  private cancel(ticket: Ticket, error: unknown): void {
    ticket.reject(error);
    this.drop(ticket);
  }

  private drop(ticket: Ticket): void {
    this.tickets.delete(ticket);
    clearTimeout(ticket.grace);
    for (const thread of ticket.team) void thread.end();
  }

  private dispatch(): void {
    while (this.waiting.length > 0) {
      const [ticket] = this.waiting;
      const { job, options } = ticket;
      const reason = stopReason(options);
      if (reason && this.tickets.has(ticket)) this.giveUp(ticket, reason);
      if (this.tickets.has(ticket)) {
        const spreads = options.spread && job.kind === 'solve' && job.settings.method === 'benders';
        const idle = this.workers - this.busy.size;
        // A team cannot grow later, yet waiting for every thread would idle all behind one long job.
        if (idle < (spreads ? this.workers / 2 : 1)) return;
        ticket.team = this.recruit(spreads ? idle : 1);
        void this.attempt(ticket);
      }
      this.waiting.shift();
    }
  }

  /** Dead threads are replaced here, on demand, so that one that cannot start causes no loop. */
  private recruit(count: number): Thread[] {
    this.threads = this.threads.filter((thread) => thread.alive);
    const team = this.threads.filter((thread) => !this.busy.has(thread)).slice(0, count);
    while (team.length < count) {
      const thread = new Thread(this.entry);
      this.threads.push(thread);
      team.push(thread);
    }
    for (const thread of team) this.busy.add(thread);
    return team;
  }

  private async attempt(ticket: Ticket): Promise<void> {
    try {
      ticket.resolve(await this.runOnTeam(ticket));
      this.tickets.delete(ticket);
    } catch (error) {
      // Team mates may be blocked for good, and an unforeseen error may have left HiGHS mid-call.
      const sound = ticket.team.length === 1 && error instanceof LshapedError;
      if (!sound) for (const thread of ticket.team) void thread.end();
      if (error instanceof ThreadDeath && ++ticket.attempts < MOST_ATTEMPTS) {
        this.waiting.unshift(ticket);
      } else {
        this.tickets.delete(ticket);
        ticket.reject(error instanceof ThreadDeath ? deathError(error) : error);
      }
    }
    clearTimeout(ticket.grace);
    for (const thread of ticket.team.splice(0)) this.busy.delete(thread);
    this.dispatch();
  }

  private async runOnTeam(ticket: Ticket): Promise<JobResult<Job>> {
    const { job, options } = ticket;
    const { model } = ticket.lease;
    const [leader, ...helpers] = ticket.team;
    const channels = helpers.map(() => new MessageChannel());
    if (job.kind === 'solve') {
      const bounds = new Float64Array(new SharedArrayBuffer(8 * job.criteria.length));
      ticket.reports ??= { best: new BestSoFar(job), bounds: bounds.fill(-Infinity) };
    }
    const report = (progress: SolveProgress): void => {
      ticket.reports?.best.note(progress);
      try {
        options.onProgress?.(progress);
      } catch (error) {
        this.cancel(ticket, error);
      }
    };
    const task = {
      kind: 'job',
      job,
      deadline: options.deadline,
      reserve: options.reserve,
      bounds: ticket.reports?.bounds,
      helpers: channels.map(({ port1 }) => port1),
    } as const;
    const [result] = await Promise.all([
      leader.run(model, task, report).then((answer) => (ticket.answer = answer as JobResult<Job>)),
      ...helpers.map(async (helper, i) => {
        const help = {
          kind: 'help',
          sample: job.sample,
          tail: tailOf(job),
          leader: channels[i].port2,
        } as const;
        if ((await helper.run(model, help)) === 'unneeded') this.release(ticket, helper);
      }),
    ]);
    return result;
  }

  private release(ticket: Ticket, helper: Thread): void {
    ticket.team = ticket.team.filter((thread) => thread !== helper);
    this.busy.delete(helper);
    this.dispatch();
  }
}

function deathError({ message }: ThreadDeath): LshapedError {
  return new LshapedError(
    `a solver thread died ${MOST_ATTEMPTS} times on the same job (${message}). ` +
      'If memory ran out, use fewer scenarios or fewer workers.',
  );
}
