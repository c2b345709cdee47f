/** Whether a solver that lives long keeps its size. */
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { Command } from 'commander';
import { createSolver } from '#dist/index.js';
import { facilityLocation } from '../cases/facility-location.js';
import { requirePublic } from '../cases/published.js';
import { count } from '../support/flags.js';
import { fail, heading, line } from '../support/markdown.js';

const MEGABYTE = 2 ** 20;
/** In megabytes: more growth than this is a leak. */
const FLAT = 30;

/** One solver, and a new model for each solve. Every fifth goes to HiGHS as one program. */
export const memory = new Command('memory')
  .description('the memory of one solver over many solves')
  .option('--solves <n>', 'how many', count, 1000)
  .action(async ({ solves }: { solves: number }) => {
    requirePublic();
    setFlagsFromString('--expose-gc');
    const collect = runInNewContext('gc') as () => void;
    heading('Memory of one solver', 'Solves', 'Resident, MB', 'Host heap, MB');
    const solver = createSolver();
    const resident: number[] = [];
    for (let done = 1; done <= solves; done++) {
      const method = done % 5 === 0 ? 'monolithic' : 'benders';
      const model = facilityLocation('f10-c10-s25-r3-1');
      const { status } = await solver.solve(model, { method, scenarios: 3, seed: done });
      if (status !== 'optimal') throw new Error(`solve ${done} ended as ${status}`);
      if (done % Math.ceil(solves / 10) !== 0) continue;
      collect();
      const { rss, heapUsed } = process.memoryUsage();
      resident.push(rss / MEGABYTE);
      line(done, (rss / MEGABYTE).toFixed(0), (heapUsed / MEGABYTE).toFixed(1));
    }
    await solver.dispose();
    const half = resident.length >> 1;
    const growth = Math.max(...resident.slice(half)) - Math.max(...resident.slice(0, half));
    console.log(`\nThe second half's peak is ${growth.toFixed(0)} MB above the first's.`);
    if (growth >= FLAT) fail(`memory grew by ${FLAT} MB or more`);
  });
