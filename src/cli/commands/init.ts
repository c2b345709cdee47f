import type { Command } from 'commander';

const SCHEMA = new URL('../../../schema/network.schema.json', import.meta.url).href;

export function register(program: Command): void {
  program
    .command('init')
    .description('write a filled-in example network to edit')
    .argument('[path]', 'a .xlsx file, a .json file, or a folder for CSV tables', 'network.xlsx')
    .option('--force', 'replace the file if it exists')
    .action(async (path: string, { force }: { force?: boolean }) => {
      const { destination, writeNetwork } = await import('../../formats/network/write.js');
      const { GUIDE, templateInstance } = await import('../../formats/network/template.js');
      const target = await destination(path, { force });
      const $schema = target.format === 'json' ? SCHEMA : undefined;
      await writeNetwork({ $schema, ...templateInstance() }, target, GUIDE);
      const argument = /^[\w./\\-]+$/.test(path) ? path : `"${path}"`;
      process.stdout.write(`Wrote ${path}. Edit it, then run: lshaped check ${argument}\n`);
    });
}
