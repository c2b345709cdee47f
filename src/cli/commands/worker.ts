import { type Command, InvalidArgumentError } from 'commander';
import type { OpenModel } from '../../parallel/queue/model-shelf.js';
import type { Runtime } from '../../pipeline/runtime.js';
import type { ModelSpec } from '../../problem/problem.js';
import { parseCount, parseNumber } from '../flag-values.js';
import { printable } from '../text.js';

const SIGNALS = ['SIGINT', 'SIGTERM'] as const;
const [SHORTEST_LOCK, LONGEST_LOCK] = [0.5, 3600];

interface WorkerFlags {
  queue?: string | true;
  workers?: number;
  lock: number;
  quiet?: boolean;
}

export function register(program: Command): void {
  program
    .command('worker')
    .description('solve the jobs of studies that were started with --queue')
    .option('--queue [url]', 'redis://HOST:PORT or rediss://… (default: $LSHAPED_QUEUE)')
    .option('--workers <n>', 'jobs to solve at once (default: the cores available)', parseCount)
    .option('--lock <seconds>', 'how long a silent worker keeps its jobs', parseLock, 20)
    .option('--quiet', 'print no line per job')
    .action(serve);
}

function parseLock(text: string): number {
  const seconds = parseNumber(text);
  if (seconds >= SHORTEST_LOCK && seconds <= LONGEST_LOCK) return seconds;
  throw new InvalidArgumentError(`It must be from ${SHORTEST_LOCK} to ${LONGEST_LOCK}.`);
}

async function serve(flags: WorkerFlags): Promise<void> {
  const { parseQueueAddress } = await import('../../parallel/queue/address.js');
  const { createRuntime } = await import('../../pipeline/runtime.js');
  const address = parseQueueAddress(flags.queue ?? true);
  const runtime = createRuntime({ workers: flags.workers });
  try {
    const { serveQueue } = await import('../../parallel/queue/worker.js');
    const { failed, finish } = await serveQueue({
      address,
      threads: runtime.workers,
      lockSeconds: flags.lock,
      open: (spec) => openData(runtime, spec),
      onNotice: say,
      onJob({ id, kind, seconds }) {
        if (flags.quiet) return;
        const job = `${kind} job ${id.slice(0, 12)}`;
        say(seconds === undefined ? `Started ${job}` : `Ended ${job} in ${seconds.toFixed(3)} s`);
      },
    });
    const signalled = firstSignal();
    say(`Serving ${address.label} (threads: ${runtime.workers}).`);
    await Promise.race([signalled, failed]);
    say('Finishing the running jobs. A second signal leaves them to other workers.');
    await finish();
  } finally {
    await runtime.dispose();
  }
}

/** Opens only the kinds of model that are pure data. Any other kind could name code to load. */
async function openData(runtime: Runtime, { kind, data }: ModelSpec): Promise<OpenModel> {
  if (kind !== 'network' && kind !== 'matrix') {
    throw new Error(`a worker takes network and matrix models only, not ${JSON.stringify(kind)}`);
  }
  const { loadProblem } = await import('../../pipeline/load-problem.js');
  const { validateInstance } = await import('../../formats/network/validation/validate.js');
  const spec = { kind, data: kind === 'network' ? validateInstance(data) : data };
  return { problem: await loadProblem(spec), executor: runtime.open(spec) };
}

/** A second signal finds no handler, and ends the process. */
function firstSignal(): Promise<void> {
  return new Promise((resolve) => {
    const onSignal = (): void => {
      for (const signal of SIGNALS) process.off(signal, onSignal);
      resolve();
    };
    for (const signal of SIGNALS) process.on(signal, onSignal);
  });
}

function say(message: string): void {
  process.stderr.write(`${message.split('\n').map(printable).join('\n')}\n`);
}
