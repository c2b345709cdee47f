/** The only importer of bullmq and ioredis, which are optional and so are loaded on demand. */
import type * as BullMq from 'bullmq';
import type { Redis } from 'ioredis';
import { InputError } from '../../problem/errors.js';

export interface Libraries {
  bullmq: typeof BullMq;
  Redis: typeof Redis;
}

export async function loadLibraries(): Promise<Libraries> {
  try {
    // A bundler lets a missing package pass only if its import is awaited directly inside a try.
    const [bullmq, ioredis] = [await import('bullmq'), await import('ioredis')];
    // Early releases of ioredis 5 export the class only as the module itself.
    return { bullmq, Redis: ioredis.default as unknown as typeof Redis };
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ERR_MODULE_NOT_FOUND') throw error;
    throw InputError.at(
      'options.queue',
      'this needs two optional packages. Install them where lshaped is installed: ' +
        'npm install bullmq@6 ioredis@6 (add -g if lshaped is global)',
    );
  }
}
