/** The settings behind the result, for whoever has to repeat it. */
import { count, number, quantity } from '../format.js';
import { facts, type Html, section } from '../html.js';
import type { SavedResult } from '../saved-result.js';
import { unitOf } from '../terms.js';

const SAMPLING = {
  'monte-carlo': 'drawn by Monte Carlo sampling',
  'latin-hypercube': 'drawn by Latin hypercube sampling',
  listed: 'as given in the model',
};

export function runSection(result: SavedResult): Html {
  const { command, status, sample, settings, seconds } = result;
  const scenarios = `${count(sample.scenarios, 'scenario')}, ${SAMPLING[sample.sampling]}`;
  const solver =
    settings.method === 'benders'
      ? 'Benders decomposition'
      : `Monolithic model${settings.formulation ? ` (${settings.formulation})` : ''}`;
  const goals = Object.entries((command !== 'front' && result.goals) || {});
  const fixed = Object.entries(command === 'evaluate' ? {} : settings.fixed);
  const about = {
    Command: `lshaped ${command}`,
    Status: status,
    Sample:
      command === 'saa'
        ? `${count(result.replications, 'replication')} of ${scenarios}`
        : scenarios,
    Reference:
      command === 'saa' &&
      `${count(result.reference, 'scenario')} ${result.scoring === 'listed' ? 'of the whole list, to choose the design and to test it' : 'to choose the design, and as many to test it'}`,
    'Rare outcomes':
      command === 'saa' &&
      result.scoring === 'stratified' &&
      'Drawn on purpose, and weighted by their probabilities',
    Seed: sample.seed,
    Goals: goals
      .map(([name, goal]) => `${name} ${quantity(goal, unitOf(result, name))}`)
      .join('; '),
    'Held fixed': fixed.map(([name, value]) => `${name} = ${number(value)}`).join(', '),
    Solver: command !== 'evaluate' && `${solver}, to a gap of ${number(100 * settings.gap)}%`,
    Time: seconds !== undefined && `${number(seconds, 2)} s`,
  };
  return section('run', 'About this run', facts(Object.entries(about)));
}
