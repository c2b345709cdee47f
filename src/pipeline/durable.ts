/** Opens a model on an executor that keeps its jobs in a checkpoint, sends them to a queue, or both. */
import { readFile } from 'node:fs/promises';
import { inspect } from 'node:util';
import type { OracleModel } from '../general/custom-oracle.js';
import type { Executor } from '../jobs/executor.js';
import { Stopped } from '../jobs/stopping.js';
import { checkpointExecutor } from '../parallel/checkpoint/executor.js';
import { CheckpointStore } from '../parallel/checkpoint/store.js';
import { contentHash, encode, RELEASE } from '../parallel/encoding.js';
import { parseQueueAddress } from '../parallel/queue/address.js';
import { QueueExecutor } from '../parallel/queue/coordinator.js';
import { messageOf } from '../problem/arguments.js';
import { InputError } from '../problem/errors.js';
import type { ModelSpec } from '../problem/problem.js';
import type { Limit } from '../study/limit.js';
import type { StudyConfig } from '../study/options/config.js';
import type { StudyOptions } from '../study/options/options.js';
import type { PreparedModel } from './model.js';
import { type Opened, openModel } from './open-model.js';
import type { Runtime } from './runtime.js';

const IN_FULL = { depth: null, maxArrayLength: null, maxStringLength: null };

const ORACLE_DOUBT =
  "The checkpoint knows the oracle's module and data, but not what the module imports or reads. " +
  'If any of that has changed since, this result is wrong: start from an empty folder.';

export interface StudyExecutor extends Executor {
  /** For the result. */
  warnings?: string[];
  close(): void | Promise<void>;
}

export async function openDurably(
  runtime: Runtime,
  model: PreparedModel,
  config: StudyConfig,
  { checkpoint, queue: url, onNotice = () => undefined }: StudyOptions,
  limit: Limit,
): Promise<StudyExecutor> {
  const { spec, listing, name = 'model' } = model;
  const hasOracle = spec.kind === 'module';
  if (url !== undefined && (listing || hasOracle)) {
    const code = listing ? 'a sampler' : 'an oracle';
    throw InputError.at('options.queue', `workers take only data, and this model has ${code}`);
  }
  const textOf = await modelEncoder(spec);
  const text = textOf(spec);
  const hash = contentHash(text);
  const local = runtime.open(spec);
  let queue: QueueExecutor | undefined;
  let executor: Executor = local;
  let drawn: Opened | undefined;
  const close = async (): Promise<void> => {
    drawn?.close();
    local.close();
    await queue?.close();
  };
  const warnings: string[] = [];
  try {
    if (url !== undefined) {
      const [address, stop] = [parseQueueAddress(url), limit.search()];
      queue = await QueueExecutor.open(address, { text, hash }, local, onNotice, stop).catch(
        (error: unknown) => {
          // The study then meets the same limit, and reports it.
          if (error instanceof Stopped) return undefined;
          throw error;
        },
      );
      executor = queue ?? local;
    }
    if (checkpoint !== undefined) {
      const identity = { instance: { name, hash }, settings: decisiveSettings(config) };
      const store = await CheckpointStore.open(checkpoint, { release: RELEASE, ...identity });
      const count = store.count();
      if (count > 0) onNotice(`Resuming from ${checkpoint} (finished jobs: ${count}).`);
      if (count > 0 && hasOracle) warnings.push(ORACLE_DOUBT);
      // Each list that a sampler draws is a model of its own, so a changed sampler finds no old jobs.
      const open = (listed: ModelSpec): Opened => {
        const inner = runtime.open(listed);
        const stored = checkpointExecutor(inner, store.ofModel(contentHash(textOf(listed))));
        return { ...stored, close: () => inner.close() };
      };
      drawn = listing && openModel({ open }, model);
      executor = drawn ?? checkpointExecutor(executor, store);
    }
  } catch (error) {
    await close();
    throw error;
  }
  return { run: (job, options) => executor.run(job, options), warnings, close };
}

/** An oracle counts by its code and not by its place, and its data need not be JSON. */
async function modelEncoder({ kind, data }: ModelSpec): Promise<(spec: ModelSpec) => string> {
  if (kind !== 'module') return encode;
  const { url, data: given } = data as OracleModel;
  const code = await readFile(new URL(url), 'utf8').catch((error: unknown) => {
    throw InputError.at(url, `the oracle cannot be loaded: ${messageOf(error)}`);
  });
  const oracle = { url: code, data: inspect(given, IN_FULL) };
  return (spec) => encode({ ...(spec.data as OracleModel), ...oracle });
}

/**
 * What makes a checkpoint another study's, under the names that checkpoints store. The cap on growth
 * and the extra results only add jobs, so a study may be resumed with more of them.
 */
function decisiveSettings(config: StudyConfig): Record<string, unknown> {
  const { method, formulation, gap, fixed, cutGroups, without, nodeLimit } = config.settings;
  return {
    '--objective': config.objective,
    '--weights': config.weights,
    '--goals': config.goals,
    '--deviations': config.deviations,
    '--scenarios': config.listed ? undefined : config.scenarios,
    '--seed': config.seed,
    '--sampling': config.sampling,
    '--replications': config.replications,
    '--reference': config.reference,
    '--max-failure-rate': config.maxFailureRate,
    '--method': method,
    '--formulation': formulation,
    '--gap': gap,
    '--cut-groups': cutGroups,
    '--without': without,
    '--force-open, --force-closed or --fix': fixed,
    '--node-limit': nodeLimit,
    '--start': config.start,
    '--force-open without a size': config.settings.required,
    '--cvar-weight and --cvar-level': config.tail,
  };
}
