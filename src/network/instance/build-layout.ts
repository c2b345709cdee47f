/** Turns a validated instance into a layout. Every thread loads this, so it stays clear of zod. */
import { LEG_NAMES } from '../layout.js';
import type { Layout, LegName, Route } from '../layout.js';
import { buildSites } from './build-sites.js';
import { AMOUNT, ANY, SHARE } from './distributions.js';
import { distanceKm, routeCorridor } from './geography.js';
import { LEGS, entryOf } from './instance.js';
import type { Distribution, Link, NetworkInstance, Place, PlaceList } from './instance.js';
import { formatPath, type Path } from './issues.js';
import { visitQuantities } from './quantities.js';
import { SlotTable } from './slot-table.js';

/** A route within this share of `maxKm` is no longer: its length is a rounded product. */
const KM_SLACK = 1e-12;

const layouts = new WeakMap<NetworkInstance, Layout>();

/** Built once per instance, which must not change afterwards. */
export function layoutOf(instance: NetworkInstance): Layout {
  if (!layouts.has(instance)) layouts.set(instance, buildLayout(instance));
  return layouts.get(instance)!;
}

/** Lists keep the instance's order; a leg without links lists its routes origin by origin. */
export function buildLayout(instance: NetworkInstance): Layout {
  const slots = new SlotTable(instance.probabilities, instance.factors ?? []);
  const wastes = instance.wasteTypes.map(
    ({ id, riskFactor = 1, recyclableFraction, overflow }) => ({
      id,
      riskFactor,
      recyclableFraction: slots.add(recyclableFraction, SHARE),
      ...(overflow && {
        overflow: {
          unitCost: slots.add(overflow.unitCost, ANY),
          unitRisk: slots.add(overflow.unitRisk, AMOUNT),
        },
      }),
    }),
  );
  const sources = instance.sources.map(({ id, generation }) => ({
    id,
    generation: wastes.map((waste) => {
      const amount = entryOf(generation, waste.id);
      return amount === undefined ? undefined : slots.add(amount, AMOUNT);
    }),
  }));
  const built = buildSites(instance, slots);
  const legs = Object.fromEntries(
    LEG_NAMES.map((name) => [name, buildRoutes(instance, name, slots)]),
  ) as Layout['legs'];
  const probabilities = slots.hasDistributions ? undefined : (instance.probabilities ?? [1]);
  const discrete = slots.discreteVariables((distribution) => placeOf(instance, distribution));
  const values = slots.sampler();
  const { budget = Infinity, maxOpen } = instance.limits ?? {};
  const { treatment = Infinity, recycling = Infinity, disposal = Infinity } = maxOpen ?? {};
  const limits = { budget, maxOpen: { treatment, recycling, disposal } };
  return { wastes, sources, ...built, limits, legs, probabilities, discrete, values };
}

function placeOf(instance: NetworkInstance, distribution: Distribution): string {
  let found: Path | undefined;
  visitQuantities(instance, (quantity, _, path) => {
    if (quantity === distribution) found ??= path;
  });
  return formatPath(found ?? []);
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
  const route = (from: End, to: End, link: Partial<Link>, km: number): Route => ({
    from: from.index,
    to: to.index,
    km,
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

  const routes: Route[] = [];
  const longest = (leg.maxKm ?? Infinity) * (1 + KM_SLACK);
  const connect = (from: End, to: End, link: Partial<Link>): void => {
    const km = link.km ?? (leg.detour ?? 1) * (distanceKm(from.place, to.place) ?? 0);
    if (km <= longest) routes.push(route(from, to, link, km));
  };

  const origins = endsOf(instance, LEGS[name].from);
  const destinations = endsOf(instance, LEGS[name].to);
  if (!leg.links) {
    const plain = {};
    for (const from of origins) for (const to of destinations) connect(from, to, plain);
    return routes;
  }
  const [from, to] = [origins, destinations].map(
    (ends) => new Map(ends.map((end) => [end.place.id, end])),
  );
  for (const link of leg.links) connect(from.get(link.from)!, to.get(link.to)!, link);
  return routes;
}
