/** A worker's side of the queue. Jobs run on pool threads, so this thread is free to renew locks. */
import { hostname } from 'node:os';
import type { Job as QueuedJob } from 'bullmq';
import { LshapedError } from '../../problem/errors.js';
import type { ModelSpec } from '../../problem/problem.js';
import type { SolveProgress } from '../../problem/solver.js';
import { contentHash, decode, encode } from '../encoding.js';
import { type PackedError, packError } from '../error-transport.js';
import type { Executor, Job } from '../../jobs/executor.js';
import { Stopped } from '../../jobs/stopping.js';
import type { QueueAddress } from './address.js';
import { connect, ignore } from './connection.js';
import { checkEnvelope, checkJob } from './job-check.js';
import { ModelShelf, type OpenSpec } from './model-shelf.js';
import { KEEP_SECONDS, modelKey, PREFIX, QUEUE_NAME, type Reply, stopChannel } from './protocol.js';

/** A job whose worker vanishes more often than this is taken to be the cause, and fails. */
const MOST_TAKEOVERS = 5;
const PROGRESS_INTERVAL_MS = 1000;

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

class ModelMissing extends Error {}

/** Serves jobs until the returned function is called, which lets the running ones finish. */
export async function serveQueue(options: WorkerOptions): Promise<() => Promise<void>> {
  const { address, onNotice, onJob } = options;
  const { bullmq, redis, disconnect } = await connect(address, onNotice);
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
      onNotice(`Refused a job: ${reason}`);
      throw new bullmq.UnrecoverableError(`the worker on ${hostname()} refused it: ${reason}`);
    } finally {
      running.delete(run);
    }
  };

  const lockDuration = Math.round(1000 * options.lockSeconds);
  const worker = new bullmq.Worker(QUEUE_NAME, serve, {
    connection: redis,
    prefix: PREFIX,
    concurrency: options.threads,
    lockDuration,
    stalledInterval: Math.ceil(lockDuration / 2),
    maxStalledCount: MOST_TAKEOVERS,
    removeOnComplete: { age: KEEP_SECONDS },
    removeOnFail: { age: KEEP_SECONDS },
  });
  // The connection itself reports an outage, once.
  worker.on('error', (error: NodeJS.ErrnoException) => {
    if (redis.status === 'ready' && !error.syscall) onNotice(`Queue error: ${error.message}`);
  });
  const close = async (force: boolean): Promise<void> => {
    await worker.close(force);
    disconnect();
  };
  try {
    await Promise.all([subscriber.subscribe(stopChannel(address.db)), worker.waitUntilReady()]);
  } catch (error) {
    await close(true);
    throw new LshapedError(`${address.label}: ${(error as Error).message}`);
  }
  return () => close(redis.status !== 'ready');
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
