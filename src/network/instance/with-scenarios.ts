/** Writes drawn scenarios back into an instance, as `values`. */
import { LEG_NAMES } from '../layout.js';
import type { Layout, LegName, Slot } from '../layout.js';
import { LEGS, entryOf } from './instance.js';
import type { FacilityChoice, Leg, Link, NetworkInstance, Quantity } from './instance.js';

/** Undefined for a number that no slot holds, since nothing uses it. */
type Freeze = (quantity: Quantity | undefined, slot: Slot | undefined) => Quantity | undefined;

type ByWaste = Record<string, Quantity>;

const ROUTE_FIELDS = ['unitCost', 'costPerKm', 'population', 'corridorKm'] as const;

/**
 * An instance without distributions whose listed scenarios are exactly the given ones.
 * @param scenarios Each one's values, by the slots of `layout`.
 */
export function withScenarios(
  instance: NetworkInstance,
  layout: Layout,
  scenarios: readonly Float64Array[],
  probabilities: number[],
): NetworkInstance {
  const freeze: Freeze = (quantity, slot) => {
    if (typeof quantity !== 'object') return quantity;
    if (slot === undefined) return undefined;
    return {
      // Gathered when asked for, so that a large sample is not held twice.
      get values() {
        return scenarios.map((values) => values[slot]);
      },
    };
  };
  const byWaste = (value: (waste: string, index: number) => Quantity | undefined): ByWaste =>
    Object.fromEntries(
      layout.wastes.flatMap(({ id }, index) => {
        const quantity = value(id, index);
        return quantity === undefined ? [] : [[id, quantity]];
      }),
    );
  let choices = 0;
  /** To be called for each choice in turn. */
  const frozenChoice = <C extends FacilityChoice & { unitCostByWaste?: ByWaste }>(given: C): C => {
    const sizes = layout.choices[choices++].facilities.map((j) => layout.facilities[j]);
    const [{ processes, availability }] = sizes;
    const own = (waste: number): Quantity | undefined =>
      entryOf(given.unitCostByWaste, layout.wastes[waste].id);
    const plain = processes.findIndex((process, waste) => process && own(waste) === undefined);
    const slotOf = (size: number): Slot | undefined => sizes[size]?.processes[plain]?.unitCost;
    const inheriting = given.sizes?.findIndex(({ unitCost }) => unitCost === undefined) ?? 0;
    return {
      ...given,
      unitCost: freeze(given.unitCost, slotOf(inheriting)),
      unitCostByWaste:
        given.unitCostByWaste &&
        byWaste((_, waste) => freeze(own(waste), processes[waste]?.unitCost)),
      availability: freeze(given.availability, availability),
      sizes: given.sizes?.map((size, k) => ({
        ...size,
        unitCost: freeze(size.unitCost, slotOf(k)),
      })),
    };
  };
  const firstDisposal = instance.treatment.length + (instance.recycling?.length ?? 0);
  const { wasteTypes, technologies, sources, treatment, recycling, disposal, routes, ...head } =
    instance;

  return {
    ...head,
    factors: undefined,
    probabilities,
    wasteTypes: wasteTypes.map((waste, k) => ({
      ...waste,
      recyclableFraction: freeze(waste.recyclableFraction, layout.wastes[k].recyclableFraction),
      overflow: waste.overflow && {
        unitCost: freeze(waste.overflow.unitCost, layout.wastes[k].overflow?.unitCost)!,
        unitRisk: freeze(waste.overflow.unitRisk, layout.wastes[k].overflow?.unitRisk)!,
      },
    })),
    technologies,
    sources: sources.map((source, k) => ({
      ...source,
      generation: byWaste((id, waste) =>
        freeze(entryOf(source.generation, id), layout.sources[k].generation[waste]),
      ),
    })),
    treatment: treatment.map((site, k) => ({
      ...site,
      population: freeze(site.population, layout.sites[k].population),
      options: site.options.map(frozenChoice),
    })),
    recycling: recycling?.map(frozenChoice),
    disposal: disposal?.map((site, k) => ({
      ...frozenChoice(site),
      population: freeze(site.population, layout.sites[firstDisposal + k].population),
    })),
    routes: Object.fromEntries(
      LEG_NAMES.flatMap((name) => {
        const leg = routes[name];
        return leg ? [[name, frozenLeg(leg, name, layout, freeze, byWaste)]] : [];
      }),
    ),
  };
}

/** A leg's uncertain numbers differ from route to route, so they move to its links. */
function frozenLeg(
  leg: Leg,
  name: LegName,
  layout: Layout,
  freeze: Freeze,
  byWaste: (value: (waste: string, index: number) => Quantity | undefined) => ByWaste,
): Leg {
  const uncertain = (quantity?: Quantity): Quantity | undefined =>
    typeof quantity === 'object' ? quantity : undefined;
  const certain = (quantity?: Quantity): Quantity | undefined =>
    typeof quantity === 'object' ? undefined : quantity;
  const shared = [
    ...ROUTE_FIELDS.map((field) => leg[field]),
    ...Object.values(leg.unitCostByWaste ?? {}),
  ];
  if (!leg.links && !shared.some(uncertain)) return leg;

  const origins = LEGS[name].from === 'sources' ? layout.sources : layout.sites;
  // The routes are the links in order, but for those beyond `maxKm`.
  let next = 0;
  const links = layout.legs[name].map((route) => {
    const [from, to] = [origins[route.from].id, layout.sites[route.to].id];
    while (leg.links && (leg.links[next].from !== from || leg.links[next].to !== to)) next++;
    const link: Link = { from, to, ...leg.links?.[next++] };
    for (const field of ROUTE_FIELDS)
      link[field] = freeze(link[field] ?? uncertain(leg[field]), route[field]);
    const own = link.unitCostByWaste;
    link.unitCostByWaste =
      route.unitCostByWaste &&
      byWaste((id, waste) =>
        freeze(
          entryOf(own, id) ?? uncertain(entryOf(leg.unitCostByWaste, id)),
          route.unitCostByWaste?.[waste],
        ),
      );
    return link;
  });
  const frozen = { ...leg, links };
  for (const field of ROUTE_FIELDS) frozen[field] = certain(leg[field]);
  frozen.unitCostByWaste &&= byWaste((id) => certain(entryOf(leg.unitCostByWaste, id)));
  return frozen;
}
