/** The defaults behind a network's figures, for `check` and for the summary of a result. */
import { legLabel } from '../../formats/network/tables/columns.js';
import { EXPOSURE_RULES } from '../../network/instance/assumptions.js';
import type { Assumptions } from '../../network/instance/assumptions.js';
import { counted, figure } from '../text.js';

const MOST_IDS = 8;

function someOf(ids: readonly string[]): string {
  const more = ids.length > MOST_IDS ? ` and ${ids.length - MOST_IDS} more` : '';
  return ids.slice(0, MOST_IDS).join(', ') + more;
}

/** @param open Only these sites are spoken of, if given. */
export function assumptionLines(
  { siteExposure, free }: Assumptions,
  siteRadiusKm: number | undefined,
  open?: ReadonlySet<string>,
): string[] {
  const rules = {
    population: 'the given population',
    density: `the density within ${figure(siteRadiusKm)} km`,
    none: 'nobody, for lack of a population or a density rule,',
  };
  const groups = EXPOSURE_RULES.map((rule) => ({
    rule,
    ids: siteExposure[rule].filter((id) => open?.has(id) ?? true),
  })).filter(({ ids }) => ids.length > 0);
  const sites = open ? 'open sites' : 'sites';
  const exposure = groups.map(({ rule, ids }) => `${rules[rule]} at ${someOf(ids)}`);
  const unpriced = [
    ...(free.facilities.length > 0 ? [`processing at ${someOf(free.facilities)}`] : []),
    ...free.legs.map(({ leg, routes }) => `${counted(routes, 'route')} from ${legLabel(leg)}`),
  ];
  return [
    ...(groups.length === 1
      ? [`Exposure at all ${sites}: ${rules[groups[0].rule].replace(/,$/, '')}.`]
      : []),
    ...(groups.length > 1 ? [`Exposure at ${sites}: ${exposure.join('; ')}.`] : []),
    ...(unpriced.length > 0 ? [`Free, since no cost is given: ${unpriced.join('; ')}.`] : []),
  ];
}
