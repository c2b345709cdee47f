/** What a study and its workers keep in Redis. */
import type { Job, JobResult } from '../../jobs/executor.js';
import type { PackedError } from '../error-transport.js';

export const PROTOCOL_VERSION = 2;
export const QUEUE_NAME = 'jobs';
/** Every key starts with this, so one ACL pattern covers them all. */
export const PREFIX = 'lshaped';
/** Never set. Deleting it is a write that changes nothing. */
export const PROBE_KEY = `${PREFIX}:probe`;
/** How long a model, or a result that nobody collects, outlives its study. */
export const KEEP_SECONDS = 3600;

/** The data of a BullMQ job. `version` and `release` keep their place in every later version. */
export interface Envelope {
  version: number;
  release: string;
  /** The content hash of the encoded model, which is stored once under `modelKey`. */
  model: string;
  /** The encoded job. */
  job: string;
}

/**
 * The return value of a BullMQ job, encoded. A job that a worker refuses fails instead, with a
 * reason in plain text that any version can show.
 */
export type Reply =
  | { kind: 'result'; result: JobResult<Job> }
  | { kind: 'error'; error: PackedError }
  /** An evaluation job that a study withdrew. Any study that still wants it sends it again. */
  | { kind: 'stopped' }
  | { kind: 'model-missing' };

export function modelKey(hash: string): string {
  return `${PREFIX}:model:${hash}`;
}

/** Carries the ids of running jobs that should stop. Channels span databases, so it names one. */
export function stopChannel(db: number): string {
  return `${PREFIX}:stop:${db}`;
}
