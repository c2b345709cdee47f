/** The life of a command that solves: threads, signals and the exit code. */
import type { Result } from '../study/results.js';
import { EXIT, EXIT_BY_STATUS } from './exit-codes.js';
import type { StudyFlags } from './study-flags.js';

/** npm and npx pass on a Ctrl-C that the terminal has already sent, so one press may come twice. */
const ECHO_MILLISECONDS = 500;

const SIGNALS = ['SIGINT', 'SIGTERM'] as const;

export async function runCommand(
  command: Result['command'],
  paths: string[],
  flags: StudyFlags,
): Promise<void> {
  const { createLazyRuntime } = await import('../pipeline/runtime.js');
  const runtime = createLazyRuntime({ workers: flags.workers });
  // First of all, so that the threads boot while the rest is loaded and the model is read.
  if (needsThreads(command, flags)) runtime.startThreads();
  const interruption = new AbortController();
  let interruptedAt = Infinity;
  const interrupt = (): void => {
    if (performance.now() - interruptedAt > ECHO_MILLISECONDS) process.exit(EXIT.interrupted);
    interruptedAt = Math.min(interruptedAt, performance.now());
    interruption.abort();
  };
  for (const name of SIGNALS) process.on(name, interrupt);
  try {
    const { printStudy } = await import('./print-study.js');
    const status = await printStudy(command, paths, flags, runtime, interruption.signal);
    process.exitCode = EXIT_BY_STATUS[status];
  } finally {
    await runtime.dispose();
    for (const name of SIGNALS) process.off(name, interrupt);
  }
}

/** Whatever the model: for many jobs at once, for HiGHS, or to leave the host free for a queue. */
function needsThreads(command: Result['command'], { method, queue }: StudyFlags): boolean {
  const needsHighs = method === 'monolithic' || process.env.LSHAPED_LP === 'highs';
  return command === 'saa' || command === 'front' || needsHighs || queue !== undefined;
}
