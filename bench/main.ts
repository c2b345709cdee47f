/** npm run bench -- SECTION [flags]. Tables go to standard output, and progress to standard error. */
import { availableParallelism, cpus } from 'node:os';
import { Command } from 'commander';
import { ablation } from './sections/ablation.js';
import { coverage } from './sections/coverage.js';
import { families } from './sections/families.js';
import { growth } from './sections/growth.js';
import { large } from './sections/large.js';
import { limits } from './sections/limits.js';
import { memory } from './sections/memory.js';
import { objectives } from './sections/objectives.js';
import { optima } from './sections/optima.js';
import { orlib } from './sections/orlib.js';
import { planning } from './sections/planning.js';
import { queue } from './sections/queue.js';
import { reading } from './sections/reading.js';
import { refusals } from './sections/refusals.js';
import { sampling } from './sections/sampling.js';
import { sources } from './sections/sources.js';
import { studies } from './sections/studies.js';
import { workers } from './sections/workers.js';
import { UsageError } from './support/flags.js';

const SECTIONS = [
  ...[families, ablation, objectives, large, sources, orlib, studies, workers, growth, optima],
  ...[planning, sampling, memory, coverage, limits, queue, reading, refusals],
];

const program = new Command('npm run bench --')
  .description('Prints a benchmark as Markdown, and exits with 1 if an answer is wrong.')
  .hook('preAction', () => {
    console.log(
      `${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.versions.node}`,
    );
  });
for (const section of SECTIONS) program.addCommand(section);

try {
  await program.parseAsync();
} catch (error) {
  if (!(error instanceof UsageError)) throw error;
  program.error(`error: ${error.message}`, { exitCode: 2 });
}
