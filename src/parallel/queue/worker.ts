/** A worker's side of the queue. Jobs run on pool threads, so this thread is free to renew locks. */
import { hostname } from 'node:os';
import type { Job as QueuedJob } from 'bullmq';
import type { Executor, Job } from '../../jobs/executor.js';
import { Stopped } from '../../jobs/stopping.js';
import type { ModelSpec } from '../../problem/problem.js';
import type { SolveProgress } from '../../problem/solver.js';
import { contentHash, decode, encode } from '../encoding.js';
import { type PackedError, packError } from '../error-transport.js';
import type { QueueAddress } from './address.js';
import { Connection } from './connection.js';
import { checkEnvelope, checkJob } from './job-check.js';
import { ModelShelf, type OpenSpec } from './model-shelf.js';
import { KEEP_SECONDS, modelKey, PREFIX, QUEUE_NAME, type Reply, stopChannel } from './protocol.js';
import { ignore, withinTime } from './waiting.js';
import { WorkerErrors } from './worker-errors.js';

/** A job whose worker vanishes more often than this is taken to be the cause, and fails. */
const MOST_TAKEOVERS = 5;
const PROGRESS_INTERVAL_MS = 1000;
const RETRY_MS = 500;
/** How long an outage may keep a worker that was told to finish from handing in its jobs. */
const PATIENCE_MS = 5000;
const POLL_MS = 100;

export interface WorkerOptions {
  address: QueueAddress;
  /** How many jobs run at once. */
  threads: number;
  /** How long a silent worker keeps its jobs. */
  lockSeconds: number;
  /** Must validate the model, and refuse any kind that names code or a path. */
  open: OpenSpec;
  onNotice(message: string): void;
  onJob(event: { id: string; kind: Job['kind']; seconds?: number }): void;
}

export interface Service {
  /** Rejects if Redis refuses the worker for good. It has then left its jobs to others. */
  failed: Promise<never>;
  /** Takes no more jobs, and lets the running ones finish. */
  finish(): Promise<void>;
}

class ModelMissing extends Error {}

export async function serveQueue(options: WorkerOptions): Promise<Service> {
  const { address, onNotice, onJob } = options;
  const connection = await Connection.open(address, onNotice);
  const { bullmq, redis } = connection;
  /** Jobs that are running, or whose result Redis has yet to take. */
  const held = new Set<string | undefined>();
  const running = new Set<{ id: string; controller: AbortController }>();
  const subscriber = redis.duplicate();
  subscriber.on('message', (_channel, id: string) => {
    for (const run of running) if (run.id === id) run.controller.abort();
  });

  const shelf = new ModelShelf(async (hash) => {
    const text = await redis.get(modelKey(hash));
    if (text === null) throw new ModelMissing();
    if (contentHash(text) !== hash) throw new Error('its model does not match its hash');
    return options.open(decode(text) as ModelSpec);
  });

  const serve = async (queued: QueuedJob): Promise<string> => {
    const run = { id: String(queued.id), controller: new AbortController() };
    running.add(run);
    held.add(run.id);
    try {
      const envelope = checkEnvelope(queued.data);
      return await shelf.use(envelope.model, async ({ problem, executor }) => {
        const job = checkJob(envelope.job, problem);
        const [event, start] = [{ id: run.id, kind: job.kind }, performance.now()];
        onJob(event);
        const reply = await answer(executor, job, queued, run.controller.signal);
        onJob({ ...event, seconds: (performance.now() - start) / 1000 });
        return encode(reply);
      });
    } catch (error) {
      if (error instanceof ModelMissing) return encode({ kind: 'model-missing' } satisfies Reply);
      const reason = (error as Error).message;
      connection.say(`Refused a job: ${reason}`);
      throw new bullmq.UnrecoverableError(`the worker on ${hostname()} refused it: ${reason}`);
    } finally {
      running.delete(run);
    }
  };

  const lockDuration = Math.round(1000 * options.lockSeconds);
  const worker = new bullmq.Worker(QUEUE_NAME, serve, {
    connection: redis,
    prefix: PREFIX,
    autorun: false,
    concurrency: options.threads,
    lockDuration,
    stalledInterval: Math.ceil(lockDuration / 2),
    runRetryDelay: RETRY_MS,
    maxStalledCount: MOST_TAKEOVERS,
    removeOnComplete: { age: KEEP_SECONDS },
    removeOnFail: { age: KEEP_SECONDS },
  });
  const errors = new WorkerErrors(connection, lockDuration);
  connection.onRecovery = () => errors.noteRecovery();
  worker.on('error', (error) => errors.report(error));
  worker.on('completed', (job) => held.delete(job.id));
  worker.on('failed', (job) => held.delete(job?.id));

  /** Disconnects before it stops the jobs, so that they go to other workers instead of failing. */
  const leave = (): void => {
    worker.close(true).catch(ignore);
    connection.disconnect();
    for (const run of running) run.controller.abort();
  };
  const failed = new Promise<never>((_, reject) => {
    connection.onFailure = (error) => {
      leave();
      reject(error);
    };
  });
  const isStuck = (): boolean => {
    const { outage, failure } = connection;
    const patience = held.size > 0 ? PATIENCE_MS : 0;
    return Boolean(failure ?? (outage && performance.now() - outage.since >= patience));
  };
  const finish = async (): Promise<void> => {
    const closed = worker.close().then(ignore, ignore);
    while (!isStuck() && (await withinTime(closed, POLL_MS, 'open')) === 'open');
    leave();
    if (connection.failure) throw connection.failure;
  };

  try {
    const ready = [subscriber.subscribe(stopChannel(address.db)), worker.waitUntilReady()];
    await Promise.race([Promise.all(ready), failed]);
  } catch (error) {
    leave();
    throw connection.explain(error);
  }
  // Only a worker that hears stops may take a job.
  worker.run().catch((error: Error) => errors.report(error));
  return { failed, finish };
}

async function answer(
  executor: Executor,
  job: Job,
  queued: QueuedJob,
  signal: AbortSignal,
): Promise<Reply> {
  // The latest report of each criterion goes out, and its latest design, which no report may hide.
  const unsent = new Map<string, SolveProgress>();
  const onProgress = (progress: SolveProgress): void => {
    const key = `${progress.criterion} ${progress.incumbent ? 'design' : 'bound'}`;
    unsent.delete(key);
    unsent.set(key, progress);
  };
  const timer = setInterval(() => {
    for (const progress of unsent.values()) queued.updateProgress(encode(progress)).catch(ignore);
    unsent.clear();
  }, PROGRESS_INTERVAL_MS);
  try {
    return { kind: 'result', result: await executor.run(job, { signal, onProgress }) };
  } catch (error) {
    if (error instanceof Stopped) return { kind: 'stopped' };
    return { kind: 'error', error: located(packError(error)) };
  } finally {
    clearInterval(timer);
  }
}

/** A reproducer stays on the worker's disk, so the study must hear which machine that is. */
function located(error: PackedError): PackedError {
  if (error.kind === 'input') return error;
  return { ...error, message: `on ${hostname()}: ${error.message}` };
}
