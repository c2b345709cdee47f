/** The figures by which a planner can tell that a network was read as it was meant. */
import { LEG_NAMES } from '../layout.js';
import type { Echelon, Layout, LegName } from '../layout.js';
import { processingRisk, transportRisk } from '../unit-figures.js';
import type { ExposureRule, NetworkInstance } from './instance.js';

export interface Overview {
  sources: number;
  /** Mean amounts over all sources. */
  wastes: { id: string; generation: number; recyclableFraction: number }[];
  echelons: { echelon: Echelon; sites: number; candidates: number; capacity: number }[];
  legs: { leg: LegName; routes: number; longestKm: number }[];
  exposure?: ExposureRule;
  /** False when no site and no route exposes anyone, so that only cost can be optimised. */
  hasRisk: boolean;
}

export function overview(instance: NetworkInstance, layout: Layout): Overview {
  const mean = layout.values({ kind: 'mean' });
  const sum = (values: readonly number[]): number => values.reduce((a, b) => a + b, 0);
  const echelons = (['treatment', 'recycling', 'disposal'] as const).map((echelon) => {
    const facilities = layout.facilities.filter((facility) => facility.echelon === echelon);
    return {
      echelon,
      sites: layout.sites.filter((site) => site.echelon === echelon).length,
      candidates: facilities.length,
      capacity: sum(facilities.map(({ capacity }) => capacity)),
    };
  });
  const exposes = (leg: LegName): boolean =>
    layout.legs[leg].some((route) =>
      layout.wastes.some((_, waste) => transportRisk(layout, leg, route, waste, mean) > 0),
    );
  return {
    sources: layout.sources.length,
    wastes: layout.wastes.map(({ id, recyclableFraction }, waste) => ({
      id,
      generation: sum(layout.sources.map(({ generation }) => mean[generation[waste] ?? -1] ?? 0)),
      recyclableFraction: mean[recyclableFraction],
    })),
    echelons: echelons.filter(({ sites }) => sites > 0),
    legs: LEG_NAMES.filter((leg) => layout.legs[leg].length > 0).map((leg) => ({
      leg,
      routes: layout.legs[leg].length,
      longestKm: layout.legs[leg].reduce((longest, { km }) => Math.max(longest, km), 0),
    })),
    exposure: instance.exposure,
    hasRisk:
      layout.facilities.some((facility) => processingRisk(layout, facility, mean) > 0) ||
      LEG_NAMES.some(exposes),
  };
}
