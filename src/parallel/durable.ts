import type { ModelSpec } from '../problem/problem.js';
import { checkpointExecutor } from './checkpoint/executor.js';
import { CheckpointStore } from './checkpoint/store.js';
import { contentHash, encode, RELEASE } from './encoding.js';
import type { Executor } from '../jobs/executor.js';
import { parseQueueAddress } from './queue/address.js';
import { QueueExecutor } from './queue/coordinator.js';

export interface DurableOptions {
  spec: ModelSpec;
  /** The instance's name, for messages. */
  name: string;
  /** Every option that changes the result, by its flag. A checkpoint with others is refused. */
  settings: Record<string, unknown>;
  checkpoint?: string;
  /** A Redis URL, or true to take it from the environment. */
  queue?: string | true;
  onNotice(message: string): void;
}

/** Adds a checkpoint folder, a queue or both to a local executor, which stays the caller's. */
export async function durableExecutor(
  local: Executor,
  { spec, name, settings, checkpoint, queue: url, onNotice }: DurableOptions,
): Promise<Executor & { close(): Promise<void> }> {
  const text = encode(spec);
  const hash = contentHash(text);
  const queue =
    url === undefined
      ? undefined
      : await QueueExecutor.open(parseQueueAddress(url), { text, hash }, local, onNotice);
  const close = async (): Promise<void> => queue?.close();
  let executor = queue ?? local;
  try {
    if (checkpoint !== undefined) {
      const study = { release: RELEASE, instance: { name, hash }, settings };
      const store = await CheckpointStore.open(checkpoint, study);
      const count = store.count();
      if (count > 0) onNotice(`Resuming from ${checkpoint} (finished jobs: ${count}).`);
      executor = checkpointExecutor(executor, store);
    }
  } catch (error) {
    await close();
    throw error;
  }
  return { run: (job, options) => executor.run(job, options), close };
}
