/** Times the command line as whole processes. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import type { SolveResult } from '#dist/index.js';
import { MAIN, ROOT } from './borrowed.js';
import { secondsSince } from './timing.js';

const PRELOAD = new URL('usage.js', import.meta.url).href;
/** Seconds past its time limit after which a process that has not answered is ended. */
const GRACE = 20;

export interface Conditions {
  /** In seconds. */
  limit?: number;
  env?: Record<string, string>;
  /** The command line of another build. */
  main?: string;
}

export interface Measurement<R = SolveResult> {
  /** The result's, `time-limit` for a process that had to be ended, or `failed`. */
  status: string;
  result?: R;
  /** What a failed process said. */
  error?: string;
  /** The limit, for a run that it stopped: that is all it is known to need. */
  seconds: number;
  /** Both are NaN for a process that was ended. */
  megabytes: number;
  busyCores: number;
}

export async function attempt<R extends { status: string } = SolveResult>(
  args: readonly string[],
  { limit, env, main = MAIN }: Conditions = {},
): Promise<Measurement<R>> {
  const start = performance.now();
  const limits = limit ? ['--time-limit', String(limit)] : [];
  const child = spawn(process.execPath, [main, ...args, ...limits, '--json', '--quiet'], {
    cwd: ROOT,
    env: { ...process.env, ...env, NODE_OPTIONS: `--import=${PRELOAD}` },
    ...(limit && { timeout: Math.ceil(1000 * (limit + GRACE)), killSignal: 'SIGKILL' }),
  });
  const [stdout, stderr] = await Promise.all([
    text(child.stdout),
    text(child.stderr),
    once(child, 'close'),
  ]);
  const elapsed = secondsSince(start);
  const result = stdout && !child.killed ? (JSON.parse(stdout) as R) : undefined;
  const status = result?.status ?? (child.killed ? 'time-limit' : 'failed');
  const usage = /^usage (\S+) (\S+)$/m;
  const [, megabytes = NaN, processor = NaN] = (usage.exec(stderr) ?? []).map(Number);
  return {
    status,
    result,
    ...(status === 'failed' && {
      error: stderr.replace(usage, '').trim() || `ended by ${child.signalCode ?? child.exitCode}`,
    }),
    seconds: status === 'time-limit' ? (limit ?? elapsed) : elapsed,
    megabytes,
    busyCores: processor / elapsed,
  };
}

/** As `attempt`, where a failure leaves nothing to compare. */
export async function measure<R extends { status: string } = SolveResult>(
  args: readonly string[],
  conditions?: Conditions,
): Promise<Measurement<R>> {
  const run = await attempt<R>(args, conditions);
  if (run.status === 'failed') throw new Error(`lshaped ${args.join(' ')}: ${run.error}`);
  return run;
}
