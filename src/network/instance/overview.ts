/** The figures by which a planner can tell that a network was read as it was meant. */
import { ECHELONS, LEG_NAMES } from '../layout.js';
import type { Echelon, Layout, LegName, Status } from '../layout.js';
import { availabilityOf, processingRisk, transportRisk } from '../unit-figures.js';
import { type Assumptions, assumptionsOf } from './assumptions.js';
import type { ExposureRule, NetworkInstance } from './instance.js';
import { longRoutes } from './long-routes.js';
import { echelonTotals, type WasteTotal, wasteTotals } from './totals.js';

export interface Overview extends Assumptions {
  sources: number;
  wastes: WasteTotal[];
  /** A facility with sizes counts once, in its largest. A closed one does not count. */
  echelons: { echelon: Echelon; sites: number; candidates: number; capacity: number }[];
  /** `dropped` counts the routes that are longer than `maxKm`, and `routes` the rest. */
  legs: { leg: LegName; routes: number; longestKm: number; maxKm?: number; dropped?: number }[];
  /** Those with a status, sizes or an availability, if there are any. */
  facilities?: FacilityOverview[];
  limits?: NetworkInstance['limits'];
  exposure?: ExposureRule;
  /** False when no site, route or overflow exposes anyone, so that only cost can be optimised. */
  hasRisk: boolean;
}

export interface FacilityOverview {
  /** `SITE:TECHNOLOGY` or `SITE`. */
  id: string;
  status: Status;
  sizes?: { id: string; fixedCost: number; capacity: number }[];
  /** Its mean. */
  availability?: number;
}

export function overview(instance: NetworkInstance, layout: Layout): Overview {
  const mean = layout.values({ kind: 'mean' });
  const echelons = ECHELONS.map((echelon) => {
    const { usable, capacity } = echelonTotals(layout, echelon);
    return {
      echelon,
      sites: layout.sites.filter((site) => site.echelon === echelon).length,
      candidates: usable,
      capacity,
    };
  });
  const facilities = notableFacilities(layout, mean);
  const exposes = (leg: LegName): boolean =>
    layout.legs[leg].some((route) =>
      layout.wastes.some((_, waste) => transportRisk(layout, leg, route, waste, mean) > 0),
    );
  return {
    sources: layout.sources.length,
    wastes: wasteTotals(layout, mean),
    echelons: echelons.filter(({ sites }) => sites > 0),
    legs: legsOf(instance, layout),
    ...(facilities.length > 0 && { facilities }),
    ...(instance.limits && { limits: instance.limits }),
    exposure: instance.exposure,
    ...assumptionsOf(instance),
    hasRisk:
      layout.facilities.some((facility) => processingRisk(layout, facility, mean) > 0) ||
      layout.wastes.some(({ overflow }) => overflow && mean[overflow.unitRisk] > 0) ||
      LEG_NAMES.some(exposes),
  };
}

function legsOf(instance: NetworkInstance, layout: Layout): Overview['legs'] {
  const long = longRoutes(instance, layout);
  return LEG_NAMES.flatMap((leg) => {
    const [routes, limited] = [layout.legs[leg], long.find((one) => one.leg === leg)];
    if (routes.length === 0 && !limited?.routes.length) return [];
    return {
      leg,
      routes: routes.length,
      longestKm: routes.reduce((longest, { km }) => Math.max(longest, km), 0),
      ...(limited && { maxKm: limited.maxKm, dropped: limited.routes.length }),
    };
  });
}

function notableFacilities(layout: Layout, mean: Float64Array): FacilityOverview[] {
  return layout.choices.flatMap(({ name, status, facilities }) => {
    const own = facilities.map((j) => layout.facilities[j]);
    const sizes = own.flatMap(({ size, fixedCost, capacity }) =>
      size === undefined ? [] : { id: size, fixedCost, capacity },
    );
    const extras = {
      ...(sizes.length > 0 && { sizes }),
      ...(own[0].availability !== undefined && { availability: availabilityOf(own[0], mean) }),
    };
    const isPlain = status === 'candidate' && Object.keys(extras).length === 0;
    return isPlain ? [] : { id: name, status, ...extras };
  });
}
