import { basename, dirname, extname, join } from 'node:path';
import { type Command, Option } from 'commander';
import { InputError } from '../../problem/errors.js';
import { addOutputOptions, checkFiles, type OutputFlags, warn, writeFiles } from '../outputs.js';

export function register(program: Command): void {
  const command = program
    .command('report')
    .description('turn a saved result into a report, flows or loads, without solving again')
    .argument('<result.json>', 'what solve, saa, evaluate or front printed with --json')
    .addOption(
      new Option(
        '--out <file.html>',
        'the same as --report (default: RESULT.html, unless another file is asked for)',
      ).conflicts('report'),
    );
  addOutputOptions(command, 'expected').action(report);
}

async function report(path: string, flags: OutputFlags & { out?: string }): Promise<void> {
  const { readResult } = await import('../../formats/result/read.js');
  const result = await readResult(path, warn);
  const { out, ...files } = flags;
  if (out !== undefined || Object.keys(files).length === 0) {
    files.report = out ?? join(dirname(path), `${basename(path, extname(path))}.html`);
  }
  if (files.recourse !== undefined && !('recourse' in result)) {
    throw InputError.at('--recourse', `${path} has none; save the result with --recourse --json`);
  }
  await checkFiles(files, [path], result.details?.places);
  await writeFiles(files, result);
  for (const file of Object.values(files)) process.stdout.write(`${file}\n`);
}
