#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import { Command } from 'commander';
import { explainMemoryFailure } from '../parallel/threads/address-space.js';
import { register as registerCheck } from './commands/check.js';
import { register as registerConvert } from './commands/convert.js';
import { register as registerEvaluate } from './commands/evaluate.js';
import { register as registerExport } from './commands/export.js';
import { register as registerFront } from './commands/front.js';
import { register as registerGenerate } from './commands/generate.js';
import { register as registerInit } from './commands/init.js';
import { register as registerReport } from './commands/report.js';
import { register as registerSaa } from './commands/saa.js';
import { register as registerSample } from './commands/sample.js';
import { register as registerSolve } from './commands/solve.js';
import { register as registerWorker } from './commands/worker.js';
import { reportFailure } from './failure.js';

const manifest = readFileSync(new URL('../../package.json', import.meta.url), 'utf8');
const { version, description } = JSON.parse(manifest) as { version: string; description: string };

const program = new Command('lshaped')
  .description(description)
  .version(version)
  .showHelpAfterError('(add --help for the usage)')
  .exitOverride();

registerInit(program);
registerCheck(program);
registerSolve(program);
registerSaa(program);
registerEvaluate(program);
registerFront(program);
registerReport(program);
registerExport(program);
registerSample(program);
registerConvert(program);
registerGenerate(program);
registerWorker(program);

// A reader that has seen enough, such as `head`, closes the pipe. That is no failure.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') throw error;
  });
}

program.parseAsync().catch((error: unknown) => {
  process.exitCode = reportFailure(explainMemoryFailure(error));
});
