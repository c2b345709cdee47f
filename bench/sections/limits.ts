/** How long after its limit a run ends. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { Command } from 'commander';
import { MAIN } from '../support/borrowed.js';
import { count, limitFlag, onlyFlag } from '../support/flags.js';
import { fail, heading, line } from '../support/markdown.js';
import { secondsSince } from '../support/timing.js';
import { COMMAND_LINE, LIBRARY } from './limits/cases.js';

const CALL = fileURLToPath(new URL('limits/call.js', import.meta.url));
const NO_RESULT = 'no result';

interface Flags {
  limit: number;
  workers: number;
  abort?: boolean;
  only: RegExp;
}

/** The seconds that a run took, and the parts of its result that are shown. */
interface Ending {
  wall: number;
  status: string;
  objective?: number | null;
  front?: unknown[];
  warnings?: string[];
}

/** The seconds by which a run may overstay its limit. */
const allowance = (limit: number): number => Math.max(1, limit / 10);

export const limits = new Command('limits')
  .description('how long after a time limit or an abort a run ends')
  .addOption(limitFlag(3))
  .option('--workers <n>', 'threads', count, 2)
  .option('--abort', 'stop by an abort or Ctrl-C, not by a time limit')
  .addOption(onlyFlag())
  .action(async ({ limit, workers, abort = false, only }: Flags) => {
    const title = `${abort ? 'An abort' : 'A time limit'} at ${limit} s`;
    heading(title, 'Run', 'Seconds over', 'Status', 'Design', 'No time to');
    for (const [index, [what, call]] of LIBRARY.entries()) {
      const name = `${call}(): ${what}`;
      if (!only.test(name)) continue;
      const args = [CALL, index, limit, workers, Number(abort)].map(String);
      show(name, await watch(args, limit), limit);
    }
    for (const [what, args] of COMMAND_LINE) {
      const name = `lshaped ${args[0]}: ${what}`;
      if (!only.test(name)) continue;
      const stop = abort ? [] : ['--time-limit', String(limit)];
      const command = [MAIN, ...args, ...stop, '--json', '--workers', String(workers)];
      show(name, await watch(command, limit, abort), limit);
    }
  });

async function watch(args: string[], limit: number, interrupt = false): Promise<Ending> {
  const start = performance.now();
  const child = spawn(process.execPath, args, {
    stdio: ['ignore', 'pipe', 'ignore'],
    timeout: Math.ceil(1000 * (limit + 20 * allowance(limit))),
    killSignal: 'SIGKILL',
  });
  const timer = interrupt ? setTimeout(() => child.kill('SIGINT'), 1000 * limit) : undefined;
  const [output] = await Promise.all([text(child.stdout), once(child, 'close')]);
  clearTimeout(timer);
  const wall = secondsSince(start);
  return { wall, status: NO_RESULT, ...(JSON.parse(output || '{}') as Partial<Ending>) };
}

function show(name: string, ending: Ending, limit: number): void {
  const { wall, status, objective, front = [], warnings = [] } = ending;
  const skipped = warnings.flatMap((warning) => /no time to (\w+)/.exec(warning)?.[1] ?? []);
  const hasDesign = typeof objective === 'number' || front.length > 0;
  line(name, (wall - limit).toFixed(2), status, hasDesign ? 'yes' : 'no', skipped.join(', '));
  if (status === NO_RESULT) fail(`${name} gave no result`);
  else if (wall > limit + allowance(limit)) fail(`${name} ended late`);
}
