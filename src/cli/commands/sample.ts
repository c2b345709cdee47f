import type { Command } from 'commander';
import type { ReadModelOptions } from '../../pipeline/read-model.js';
import { InputError } from '../../problem/errors.js';
import type { StudyOptions } from '../../study/options/options.js';
import { addModel, addSampleFlags } from '../flags.js';
import { addOutFlags, networkOutput, type OutFlags } from '../network-output.js';

type SampleFlags = ReadModelOptions & StudyOptions & OutFlags;

export function register(program: Command): void {
  const command = program
    .command('sample')
    .description('print the network with the scenarios that solve would draw, as values');
  addOutFlags(addSampleFlags(command))
    .option('--json', 'accepted as elsewhere; the output is JSON anyway')
    .option('--quiet', 'accepted as elsewhere; there is no progress to hide');
  addModel(command).action(sample);
}

async function sample(paths: string[], flags: SampleFlags): Promise<void> {
  const { readModel } = await import('../../pipeline/read-model.js');
  const { layoutOf } = await import('../../network/instance/build-layout.js');
  const { checkSampleSize, countRoutes } = await import('../../network/instance/limits.js');
  const { withScenarios } = await import('../../network/instance/with-scenarios.js');
  const { sampleMembers, scenarioSource } = await import('../../problem/sample.js');
  const { resolveOptions } = await import('../../study/options/config.js');
  const { warn } = await import('../outputs.js');

  const { network, problem, inputs, warnings } = await readModel(paths, flags);
  if (!network) {
    throw InputError.at(
      paths[0],
      'sample takes a network; write a sample of SMPS with "lshaped export"',
    );
  }
  const config = resolveOptions(problem, flags);
  checkSampleSize(countRoutes(network), config.scenarios);
  const write = await networkOutput(flags, inputs);
  for (const warning of [...warnings, ...config.warnings]) warn(warning);
  const layout = layoutOf(network);
  const members = sampleMembers(problem, config.sample);
  const scenarios = members.map((member) => layout.values(scenarioSource(member)));
  await write(
    withScenarios(
      network,
      layout,
      scenarios,
      members.map(({ probability }) => probability),
    ),
  );
}
