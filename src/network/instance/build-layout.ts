/** Turns a validated instance into a layout. Every thread loads this, so it stays clear of zod. */
import { LEG_NAMES } from '../layout.js';
import type { Echelon, Facility, Layout, LegName, Process, Route, Site } from '../layout.js';
import { AMOUNT, ANY, SHARE } from './distributions.js';
import { distanceKm, routeCorridor, sitePopulation } from './geography.js';
import { LEGS, entryOf } from './instance.js';
import type { FacilityFields, Link, NetworkInstance, Place, PlaceList } from './instance.js';
import type { Distribution, Quantity, TreatmentSite } from './instance.js';
import { formatPath, type Path } from './issues.js';
import { visitQuantities } from './quantities.js';
import { SlotTable } from './slot-table.js';

const layouts = new WeakMap<NetworkInstance, Layout>();

/** Built once per instance, which must not change afterwards. */
export function layoutOf(instance: NetworkInstance): Layout {
  if (!layouts.has(instance)) layouts.set(instance, buildLayout(instance));
  return layouts.get(instance)!;
}

/** Lists keep the instance's order; a leg without links lists its routes origin by origin. */
export function buildLayout(instance: NetworkInstance): Layout {
  const slots = new SlotTable(instance.probabilities, instance.factors ?? []);
  const wastes = instance.wasteTypes.map(({ id, riskFactor = 1, recyclableFraction }) => ({
    id,
    riskFactor,
    recyclableFraction: slots.add(recyclableFraction, SHARE),
  }));
  const sources = instance.sources.map(({ id, generation }) => ({
    id,
    generation: wastes.map((waste) => {
      const amount = entryOf(generation, waste.id);
      return amount === undefined ? undefined : slots.add(amount, AMOUNT);
    }),
  }));
  const { sites, facilities } = buildSites(instance, slots);
  const legs = Object.fromEntries(
    LEG_NAMES.map((name) => [name, buildRoutes(instance, name, slots)]),
  ) as Layout['legs'];
  const probabilities = slots.hasDistributions ? undefined : (instance.probabilities ?? [1]);
  const discrete = slots.discreteVariables((distribution) => placeOf(instance, distribution));
  const values = slots.sampler();
  return { wastes, sources, sites, facilities, legs, probabilities, discrete, values };
}

function placeOf(instance: NetworkInstance, distribution: Distribution): string {
  let found: Path | undefined;
  visitQuantities(instance, (quantity, _, path) => {
    if (quantity === distribution) found ??= path;
  });
  return formatPath(found ?? []);
}

function buildSites(
  instance: NetworkInstance,
  slots: SlotTable,
): Pick<Layout, 'sites' | 'facilities'> {
  const sites: Site[] = [];
  const facilities: Facility[] = [];
  const addSite = (id: string, echelon: Echelon, people: Quantity, limit = Infinity): void => {
    const population = slots.add(people, AMOUNT);
    sites.push({ id, echelon, population, maxTechnologies: limit, facilities: [] });
  };
  const addFacility = (
    { fixedCost, capacity, minUtilization = 0 }: FacilityFields,
    riskFactor: number,
    processes: (Process | undefined)[],
    technology?: string,
  ): void => {
    const site = sites.length - 1;
    const { id, echelon } = sites[site];
    sites[site].facilities.push(facilities.length);
    facilities.push({
      name: technology === undefined ? id : `${id}:${technology}`,
      site,
      echelon,
      technology,
      fixedCost,
      capacity,
      minLoad: minUtilization * capacity,
      riskFactor,
      processes,
    });
  };

  const technologies = new Map(instance.technologies.map((entry) => [entry.id, entry]));
  const addOptions = (site: TreatmentSite): void => {
    for (const option of site.options) {
      const { id, treats, riskFactor = 1 } = technologies.get(option.technology)!;
      const common = slots.add(option.unitCost, ANY);
      const processes = instance.wasteTypes.map((waste): Process | undefined => {
        const yields = entryOf(treats, waste.id);
        if (!yields) return undefined;
        const own = entryOf(option.unitCostByWaste, waste.id);
        const [residue, recyclable] = [1 - yields.massLoss, yields.recyclableFraction ?? 0];
        return {
          unitCost: own === undefined ? common : slots.add(own, ANY),
          toRecycling: residue * recyclable,
          toDisposal: residue * (1 - recyclable),
        };
      });
      addFacility(option, (site.riskFactor ?? 1) * riskFactor, processes, id);
    }
  };

  for (const site of instance.treatment) {
    addSite(site.id, 'treatment', sitePopulation(site, instance.exposure), site.maxTechnologies);
    addOptions(site);
  }
  for (const site of instance.recycling ?? []) {
    addSite(site.id, 'recycling', 0);
    const unitCost = slots.add(site.unitCost, ANY);
    addFacility(site, 0, [{ unitCost, toRecycling: 0, toDisposal: 1 - site.massLoss }]);
  }
  for (const site of instance.disposal ?? []) {
    addSite(site.id, 'disposal', sitePopulation(site, instance.exposure));
    const unitCost = slots.add(site.unitCost, ANY);
    addFacility(site, site.riskFactor ?? 1, [{ unitCost, toRecycling: 0, toDisposal: 0 }]);
  }
  return { sites, facilities };
}

interface End {
  place: Place;
  /** Into the layout's sources or sites. */
  index: number;
}

function endsOf(instance: NetworkInstance, list: PlaceList): End[] {
  const treatment = list === 'recycling' || list === 'disposal' ? instance.treatment.length : 0;
  const first = treatment + (list === 'disposal' ? (instance.recycling?.length ?? 0) : 0);
  return (instance[list] ?? []).map((place, k) => ({ place, index: first + k }));
}

function buildRoutes(instance: NetworkInstance, name: LegName, slots: SlotTable): Route[] {
  const leg = instance.routes[name];
  if (!leg) return [];
  const route = (from: End, to: End, link: Partial<Link>): Route => ({
    from: from.index,
    to: to.index,
    km: link.km ?? (leg.detour ?? 1) * (distanceKm(from.place, to.place) ?? 0),
    density: ((from.place.density ?? 0) + (to.place.density ?? 0)) / 2,
    unitCost: slots.add(link.unitCost ?? leg.unitCost, ANY),
    unitCostByWaste:
      (link.unitCostByWaste ?? leg.unitCostByWaste) &&
      instance.wasteTypes.map(({ id }) => {
        const cost = entryOf(link.unitCostByWaste, id) ?? entryOf(leg.unitCostByWaste, id);
        return cost === undefined ? undefined : slots.add(cost, ANY);
      }),
    costPerKm: slots.add(link.costPerKm ?? leg.costPerKm, ANY),
    population: slots.add(link.population ?? leg.population, AMOUNT),
    corridorKm: slots.add(
      LEGS[name].risky ? routeCorridor(link, leg, instance.exposure) : 0,
      AMOUNT,
    ),
  });

  const origins = endsOf(instance, LEGS[name].from);
  const destinations = endsOf(instance, LEGS[name].to);
  if (!leg.links) {
    const plain = {};
    return origins.flatMap((from) => destinations.map((to) => route(from, to, plain)));
  }
  const [from, to] = [origins, destinations].map(
    (ends) => new Map(ends.map((end) => [end.place.id, end])),
  );
  return leg.links.map((link) => route(from.get(link.from)!, to.get(link.to)!, link));
}
