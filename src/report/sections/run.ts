/** The settings behind the result, for whoever has to repeat it. */
import { number } from '../format.js';
import { facts, type Html, section } from '../html.js';
import type { SavedResult } from '../saved-result.js';

export function runSection(result: SavedResult): Html {
  const { command, status, sample, settings, seconds } = result;
  const solver =
    settings.method === 'benders'
      ? 'Benders decomposition'
      : `Monolithic model${settings.formulation ? ` (${settings.formulation})` : ''}`;
  const about = {
    Command: `lshaped ${command}`,
    Status: status,
    Seed: sample.seed,
    Solver: command !== 'evaluate' && `${solver}, to a gap of ${number(100 * settings.gap)}%`,
    Time: seconds !== undefined && `${number(seconds, 2)} s`,
  };
  return section('run', 'About this run', facts(Object.entries(about)));
}
