import { type Command, Option } from 'commander';
import type { GenerateOptions } from '../../network/instance/generate.js';
import { InputError } from '../../problem/errors.js';
import { parseCount } from '../flag-values.js';
import { addOutFlags, networkOutput, type OutFlags } from '../network-output.js';

export function register(program: Command): void {
  const command = program
    .command('generate')
    .description('make a synthetic network of any size from a seed')
    .addOption(
      new Option('--family <name>', 'city: one waste; mixed: three wastes, with recycling')
        .choices(['city', 'mixed'])
        .default('city'),
    )
    .option('--sources <n>', 'sources of waste', parseCount, 30)
    .option('--treatment <n>', 'candidate treatment sites', parseCount, 10)
    .option('--recycling <n>', 'candidate recycling sites, in the mixed family', parseCount, 5)
    .option('--disposal <n>', 'candidate disposal sites', parseCount, 10)
    .option('--seed <text>', 'the same seed gives the same network', '1');
  addOutFlags(command).action(async (flags: GenerateOptions & OutFlags) => {
    if (flags.family === 'city' && command.getOptionValueSource('recycling') === 'cli') {
      throw InputError.at(
        'options.recycling',
        'the city family has no recycling; add --family mixed',
      );
    }
    const write = await networkOutput(flags);
    const { generateInstance } = await import('../../network/instance/generate.js');
    await write(generateInstance(flags));
  });
}
