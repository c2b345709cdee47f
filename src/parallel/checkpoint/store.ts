import { readdirSync, readFileSync } from 'node:fs';
import { access, constants } from 'node:fs/promises';
import { join } from 'node:path';
import { writeAtomically } from '../../io/output.js';
import { fileFailure } from '../../io/system-error.js';
import type { Job, JobResult } from '../../jobs/executor.js';
import { InputError } from '../../problem/errors.js';
import { contentHash, decode, encode } from '../encoding.js';
import { CHECKPOINT_VERSION, claimFolder, type StudyIdentity } from './manifest.js';

const RESULT_FILE = /^(solve|price)-[0-9a-f]{64}\.json$/;

/** A folder with one file per finished job. */
export class CheckpointStore {
  private constructor(
    private readonly folder: string,
    /** The hash of the model whose jobs it reads and writes. */
    private readonly model: string,
  ) {}

  static async open(folder: string, study: StudyIdentity): Promise<CheckpointStore> {
    try {
      await claimFolder(folder, study);
      await access(folder, constants.W_OK);
    } catch (error) {
      const isFile = (error as NodeJS.ErrnoException).code === 'EEXIST';
      if (isFile) throw InputError.at('options.checkpoint', `${folder} is a file; name a folder`);
      throw fileFailure(folder, 'write', error);
    }
    return new CheckpointStore(folder, study.instance.hash);
  }

  /** The same folder, for the jobs of a model that the study's own gives rise to. */
  ofModel(hash: string): CheckpointStore {
    return new CheckpointStore(this.folder, hash);
  }

  count(): number {
    return readdirSync(this.folder).filter((name) => RESULT_FILE.test(name)).length;
  }

  /** Undefined when the file is absent or damaged. Synchronous, so that jobs keep their order. */
  read(job: Job): JobResult<Job> | undefined {
    const { key, path } = this.locate(job);
    try {
      const stored = decode(readFileSync(path, 'utf8')) as Record<string, unknown>;
      const whole = stored.checksum === contentHash(key, encode(stored.result));
      if (!whole || stored.version !== CHECKPOINT_VERSION) return undefined;
      return stored.result as JobResult<Job>;
    } catch {
      return undefined;
    }
  }

  async write(job: Job, result: JobResult<Job>): Promise<void> {
    const { key, path } = this.locate(job);
    const checksum = contentHash(key, encode(result));
    try {
      await writeAtomically(path, `${encode({ version: CHECKPOINT_VERSION, checksum, result })}\n`);
    } catch (error) {
      throw InputError.at(
        'options.checkpoint',
        `${(error as Error).message}. What was stored before is kept, and the same study continues from it.`,
      );
    }
  }

  private locate(job: Job): { key: string; path: string } {
    const key = contentHash(this.model, encode(job));
    return { key, path: join(this.folder, `${job.kind}-${key}.json`) };
  }
}
