import type { Command } from 'commander';
import { type Conversion, conversionText } from '../../formats/network/draft.js';
import type { ReadOptions } from '../../formats/network/read.js';
import { addReadingFlags } from '../reading-flags.js';
import { printable } from '../text.js';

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
      const onConversion = (conversion: Conversion): void =>
        void process.stdout.write(`Converted ${printable(conversionText(conversion))}\n`);
      await writeNetwork(
        await readNetwork(from, { ...flags, onWarning: warn, onConversion }),
        target,
      );
      process.stdout.write(`Wrote ${to}.\n`);
    },
  );
}
