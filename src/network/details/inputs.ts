/**
 * What a network's study took as given: the `model.inputs` of its result. Plain data, which is the
 * same whatever format the network was read from. Every solve pays for it, so no route is priced.
 */
import { type Assumptions, assumptionsOf } from '../instance/assumptions.js';
import { layoutOf } from '../instance/build-layout.js';
import { LEGS, PLACE_LISTS } from '../instance/instance.js';
import type { CommonFactor, ExposureRule, FacilityChoice } from '../instance/instance.js';
import type { NetworkInstance, Place, Quantity, RouteFields } from '../instance/instance.js';
import { echelonTotals, type WasteTotal, wasteTotals } from '../instance/totals.js';
import { ECHELONS, LEG_NAMES } from '../layout.js';
import type { Echelon, Layout, LegName, Status } from '../layout.js';

/** Amounts and rates are means. */
export interface NetworkInputs extends Assumptions {
  sources: number;
  /** Of the sites that have one. A front, or a run without a design, has no `details` to name them. */
  siteNames: { id: string; name: string }[];
  wastes: (WasteTotal & { riskFactor: number })[];
  /** A facility counts once, at its largest size. Closed ones add no capacity. */
  echelons: { echelon: Echelon; facilities: number; capacity: number; maxOpen?: number }[];
  /** `detour` is present where lengths come from coordinates. */
  legs: { leg: LegName; routes: number; detour?: number; maxKm?: number }[];
  budget?: number;
  /** The parts of the rule that gave some route or site its exposure. */
  exposure: ExposureRule;
  /** By `status`. Like `outages`, these name a facility without its size. */
  existing: string[];
  closed: string[];
  /** The facilities whose mean availability is below 1. */
  outages: { facility: string; availability: number }[];
  /** The kinds of number that differ between scenarios. */
  uncertain: UncertainInput[];
  factors: FactorInput[];
  /** How many facilities are at the default of each field, which is 0 but for a risk factor's 1. */
  defaults: Record<'unitCost' | 'minUtilization' | 'population' | 'riskFactor', number>;
}

export type UncertainInput =
  | 'generation'
  | 'recyclableFraction'
  | 'overflow'
  | 'availability'
  | 'processingCost'
  | 'sitePopulation'
  | 'transportCost'
  | 'routeExposure';

export interface FactorInput {
  id: string;
  /** The key of its form in the instance, such as `uniform`. */
  form: string;
  /** Absent for `values` and `discrete`. */
  parameters?: number[];
  /** Of a short `discrete`. */
  outcomes?: [value: number, probability: number][];
}

const MOST_OUTCOMES = 8;

export function inputsOf(instance: NetworkInstance): NetworkInputs {
  const layout = layoutOf(instance);
  const mean = layout.values({ kind: 'mean' });
  const { budget } = layout.limits;
  const named = (status: Status): string[] =>
    layout.choices.filter((choice) => choice.status === status).map(({ name }) => name);
  return {
    sources: layout.sources.length,
    siteNames: ECHELONS.flatMap((echelon): Place[] => instance[echelon] ?? []).flatMap(
      ({ id, name }) => (name === undefined ? [] : { id, name }),
    ),
    wastes: wasteTotals(layout, mean).map((total, h) => ({
      ...total,
      riskFactor: layout.wastes[h].riskFactor,
    })),
    echelons: echelonsOf(layout),
    legs: legsOf(instance, layout),
    ...(isFinite(budget) && { budget }),
    exposure: appliedExposure(instance),
    existing: named('open'),
    closed: named('closed'),
    outages: layout.choices.flatMap(({ name, status, facilities: [first] }) => {
      const availability = mean[layout.facilities[first].availability ?? -1] ?? 1;
      return availability < 1 && status !== 'closed' ? { facility: name, availability } : [];
    }),
    uncertain: uncertainInputs(instance),
    factors: (instance.factors ?? []).map(factorInput),
    defaults: defaultsOf(layout, mean),
    ...assumptionsOf(instance),
  };
}

function echelonsOf(layout: Layout): NetworkInputs['echelons'] {
  return ECHELONS.flatMap((echelon) => {
    const { all, capacity } = echelonTotals(layout, echelon);
    if (all === 0) return [];
    const maxOpen = layout.limits.maxOpen[echelon];
    return { echelon, facilities: all, capacity, ...(isFinite(maxOpen) && { maxOpen }) };
  });
}

function legsOf({ routes }: NetworkInstance, { legs }: Layout): NetworkInputs['legs'] {
  return LEG_NAMES.flatMap((name) => {
    const leg = routes[name];
    if (!leg) return [];
    const { links, detour = 1, maxKm } = leg;
    const isDerived =
      (!links || links.some(({ km }) => km === undefined)) && legs[name].some(({ km }) => km > 0);
    return {
      leg: name,
      routes: legs[name].length,
      ...(isDerived && { detour }),
      ...(maxKm !== undefined && { maxKm }),
    };
  });
}

/** The parts of the rule that give some route or site its exposure. */
export function appliedExposure(instance: NetworkInstance): ExposureRule {
  const { corridorKm, siteRadiusKm } = instance.exposure ?? {};
  const isBare = (route: RouteFields): boolean =>
    route.population === undefined && route.corridorKm === undefined;
  const onRoutes =
    corridorKm !== undefined &&
    PLACE_LISTS.some((list) => instance[list]?.some(({ density }) => density)) &&
    LEG_NAMES.some((name) => {
      const leg = instance.routes[name];
      return LEGS[name].risky && leg && isBare(leg) && (leg.links?.some(isBare) ?? true);
    });
  const atSites =
    siteRadiusKm !== undefined &&
    exposingSites(instance).some(({ population, density }) => population === undefined && density);
  return { ...(onRoutes && { corridorKm }), ...(atSites && { siteRadiusKm }) };
}

function exposingSites({
  treatment,
  disposal = [],
}: NetworkInstance): { population?: Quantity; density?: number }[] {
  return [...treatment, ...disposal];
}

function uncertainInputs(instance: NetworkInstance): UncertainInput[] {
  const { wasteTypes, sources, treatment, recycling = [], disposal = [] } = instance;
  const choices: (FacilityChoice & Pick<RouteFields, 'unitCostByWaste'>)[] = [
    ...treatment.flatMap(({ options }) => options),
    ...recycling,
    ...disposal,
  ];
  const onRoutes = (test: (route: RouteFields) => boolean): boolean =>
    Object.values(instance.routes).some((leg) => leg && (test(leg) || leg.links?.some(test)));
  const found: Record<UncertainInput, boolean> = {
    generation: sources.some(({ generation }) => anyVaries(generation)),
    recyclableFraction: wasteTypes.some(({ recyclableFraction }) => varies(recyclableFraction)),
    overflow: wasteTypes.some(({ overflow }) => anyVaries(overflow)),
    availability: choices.some(({ availability }) => varies(availability)),
    processingCost: choices.some(
      ({ unitCost, unitCostByWaste, sizes }) =>
        varies(unitCost) ||
        anyVaries(unitCostByWaste) ||
        sizes?.some((size) => varies(size.unitCost)),
    ),
    sitePopulation: exposingSites(instance).some(({ population }) => varies(population)),
    transportCost: onRoutes(
      (route) =>
        varies(route.unitCost) || varies(route.costPerKm) || anyVaries(route.unitCostByWaste),
    ),
    routeExposure: onRoutes((route) => varies(route.population) || varies(route.corridorKm)),
  };
  return (Object.keys(found) as UncertainInput[]).filter((kind) => found[kind]);
}

function varies(quantity: Quantity | undefined): boolean {
  return typeof quantity === 'object' && (!('value' in quantity) || quantity.factor !== undefined);
}

function anyVaries(quantities: Record<string, Quantity> | undefined): boolean {
  return quantities !== undefined && Object.values(quantities).some(varies);
}

function factorInput({ id, value }: CommonFactor): FactorInput {
  if (typeof value === 'number') return { id, form: 'value', parameters: [value] };
  if ('values' in value) return { id, form: 'values' };
  if ('discrete' in value) {
    const isShort = value.discrete.length <= MOST_OUTCOMES;
    return { id, form: 'discrete', ...(isShort && { outcomes: copied(value.discrete) }) };
  }
  const [[form, parameters]] = Object.entries<number | number[]>(value);
  return { id, form, parameters: [parameters].flat() };
}

/** A result shares nothing with the instance, which its model may be solved from again. */
function copied(outcomes: [number, number][]): [number, number][] {
  return outcomes.map(([value, probability]) => [value, probability]);
}

function defaultsOf(
  { choices, facilities, sites }: Layout,
  mean: Float64Array,
): NetworkInputs['defaults'] {
  const counted = (test: (facility: Layout['facilities'][number]) => boolean): number =>
    choices.filter((choice) => choice.facilities.every((j) => test(facilities[j]))).length;
  return {
    unitCost: counted(({ processes }) => processes.every((way) => !way || !mean[way.unitCost])),
    minUtilization: counted(({ minLoad }) => minLoad === 0),
    population: counted(
      ({ echelon, site }) => echelon !== 'recycling' && mean[sites[site].population] === 0,
    ),
    riskFactor: counted(({ echelon, riskFactor }) => echelon !== 'recycling' && riskFactor === 1),
  };
}
