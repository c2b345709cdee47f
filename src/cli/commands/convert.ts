import type { Command } from 'commander';
import type { ReadOptions } from '../../formats/network/read.js';
import { addReadingFlags } from '../reading-flags.js';

export function register(program: Command): void {
  const command = program
    .command('convert')
    .description('convert a network between a workbook, CSV tables and JSON')
    .argument('<from>', 'a .xlsx file, a .json file, or a folder of CSV tables')
    .argument('<to>', 'the same; a name without an extension is a new folder')
    .option('--force', 'replace the output file if it exists');
  addReadingFlags(command).action(
    async (from: string, to: string, flags: ReadOptions & { force?: boolean }) => {
      const { destination, writeNetwork } = await import('../../formats/network/write.js');
      const { readNetwork } = await import('../../formats/network/read.js');
      const { warn } = await import('../outputs.js');
      const target = await destination(to, { inputs: [from], force: flags.force });
      await writeNetwork(await readNetwork(from, { ...flags, onWarning: warn }), target);
      process.stdout.write(`Wrote ${to}.\n`);
    },
  );
}
