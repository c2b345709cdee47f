/** What a network leaves to a default that can change the answer. */
import { figure, joined, listed } from '../diagnosis/explanation.js';
import { LEG_NAMES } from '../layout.js';
import type { Layout, LegName } from '../layout.js';
import { layoutOf } from './build-layout.js';
import { sitePopulation } from './geography.js';
import { LEGS, entryOf } from './instance.js';
import type { FacilityChoice, NetworkInstance, RouteFields } from './instance.js';
import { quote } from './issues.js';

export const EXPOSURE_RULES = ['population', 'density', 'none'] as const;

/** The ids of the treatment and disposal sites, by what gave them their exposure. */
export type SiteExposure = Record<(typeof EXPOSURE_RULES)[number], string[]>;

export interface Assumptions {
  siteExposure: SiteExposure;
  /** What costs nothing because no cost is given. A facility is named without its size. */
  free: { facilities: string[]; legs: { leg: LegName; routes: number }[] };
  /** Sites that are not closed, but that no route reaches, or that no route takes residue from. */
  unreached: string[];
  withoutOutlet: string[];
}

export function assumptionsOf(instance: NetworkInstance): Assumptions {
  const layout = layoutOf(instance);
  return {
    siteExposure: siteExposureOf(instance),
    free: { facilities: freeFacilities(instance, layout), legs: freeLegs(instance, layout) },
    ...cutOffSites(layout),
  };
}

function siteExposureOf({ treatment, disposal = [], exposure }: NetworkInstance): SiteExposure {
  const sites: SiteExposure = { population: [], density: [], none: [] };
  for (const { id, population, density } of [...treatment, ...disposal]) {
    const derived = density !== undefined && exposure?.siteRadiusKm ? 'density' : 'none';
    sites[population === undefined ? derived : 'population'].push(id);
  }
  return sites;
}

function freeFacilities(instance: NetworkInstance, { choices }: Layout): string[] {
  const { technologies, treatment, recycling = [], disposal = [] } = instance;
  const lacksCost = ({ unitCost, sizes }: FacilityChoice): boolean =>
    unitCost === undefined && (sizes?.some((size) => size.unitCost === undefined) ?? true);
  const treats = new Map(technologies.map(({ id, treats }) => [id, Object.keys(treats)]));
  // In the order of the layout's choices.
  const isFree = [
    ...treatment
      .flatMap(({ options }) => options)
      .map(
        (option) =>
          lacksCost(option) &&
          treats
            .get(option.technology)!
            .some((waste) => entryOf(option.unitCostByWaste, waste) === undefined),
      ),
    ...[...recycling, ...disposal].map(lacksCost),
  ];
  return choices.flatMap(({ name, status }, k) => (isFree[k] && status !== 'closed' ? name : []));
}

function freeLegs({ routes }: NetworkInstance, { legs }: Layout): Assumptions['free']['legs'] {
  const lacksCost = (route: RouteFields): boolean =>
    (route.unitCost ?? route.costPerKm ?? route.unitCostByWaste) === undefined;
  return LEG_NAMES.flatMap((name) => {
    const leg = routes[name];
    if (!leg || !lacksCost(leg)) return [];
    const count = Math.min(legs[name].length, leg.links?.filter(lacksCost).length ?? Infinity);
    return count > 0 ? { leg: name, routes: count } : [];
  });
}

function cutOffSites(layout: Layout): Pick<Assumptions, 'unreached' | 'withoutOutlet'> {
  const { sites, facilities, choices, legs } = layout;
  const reached = new Uint8Array(sites.length);
  const leads = { recycling: reached.slice(), disposal: reached.slice() };
  for (const name of LEG_NAMES) {
    const { from, to } = LEGS[name];
    const outlets = from === 'sources' ? undefined : leads[to as keyof typeof leads];
    for (const route of legs[name]) {
      reached[route.to] = 1;
      if (outlets) outlets[route.from] = 1;
    }
  }
  const [unreached, withoutOutlet]: string[][] = [[], []];
  sites.forEach((site, k) => {
    const ways = site.facilities
      .filter((j) => choices[facilities[j].choice].status !== 'closed')
      .flatMap((j) => facilities[j].processes.filter((way) => way !== undefined));
    const canLeave = ways.some(
      (way) => (!way.toRecycling || leads.recycling[k]) && (!way.toDisposal || leads.disposal[k]),
    );
    if (ways.length > 0 && !reached[k]) unreached.push(site.id);
    else if (ways.length > 0 && !canLeave) withoutOutlet.push(site.id);
  });
  return { unreached, withoutOutlet };
}

/** The defaults that are more likely an oversight than a choice. */
export function assumptionWarnings(instance: NetworkInstance): string[] {
  const { unreached, withoutOutlet } = cutOffSites(layoutOf(instance));
  const advice = (ids: readonly string[], end: 'from' | 'to'): string => {
    const legs = LEG_NAMES.filter((name) =>
      instance[LEGS[name][end]]?.some(
        ({ id }) => LEGS[name][end] !== 'sources' && ids.includes(id),
      ),
    ).flatMap((name) => instance.routes[name] ?? []);
    return [
      legs.some(({ maxKm }) => maxKm !== undefined) && ' Routes beyond maxKm do not exist.',
      legs.some(({ links }) => links) &&
        ' A leg with listed routes has no others: list the missing ones, or set pairs = all in the legs table.',
      legs.length === 0 && ' The network has no leg for them.',
    ]
      .filter(Boolean)
      .join('');
  };
  const cutOff = (ids: readonly string[], verb: string, end: 'from' | 'to'): string[] =>
    ids.length === 0
      ? []
      : [`No route ${verb} ${listed(ids)}, which therefore cannot be used.${advice(ids, end)}`];
  return [
    ...cutOff(unreached, 'reaches', 'to'),
    ...cutOff(withoutOutlet, 'takes the residue from', 'from'),
    ...populationWarning(instance),
  ];
}

/** A population this many times what the density gives is rather a town's than a neighbourhood's. */
const FAR_APART = 5;

function populationWarning(instance: NetworkInstance): string[] {
  const { treatment, disposal = [], exposure } = instance;
  if (!exposure?.siteRadiusKm) return [];
  const layout = layoutOf(instance);
  const mean = layout.values({ kind: 'mean' });
  const people = new Map(layout.sites.map(({ id, population }) => [id, mean[population]]));
  const apart = [...treatment, ...disposal].flatMap((site) => {
    if (site.population === undefined || !site.density) return [];
    const given = people.get(site.id)!;
    const derived = sitePopulation({ ...site, population: undefined }, exposure) as number;
    if (given <= FAR_APART * derived && derived <= FAR_APART * given) return [];
    return `${quote(site.id)} (${figure(Math.round(given))} against ${figure(Math.round(derived))})`;
  });
  if (apart.length === 0) return [];
  return [
    'A population replaces the density rule, and is far from the people that the density puts ' +
      `within ${exposure.siteRadiusKm} km, at ${joined(apart)}. It should count those whom the ` +
      'site exposes; leave it out to use the density.',
  ];
}

/** A site whose exposure was never given looks safer than any other. */
export function unexposedWarning(instance: NetworkInstance, open: readonly string[]): string[] {
  const { population, density, none } = siteExposureOf(instance);
  if (none.length === 0 || population.length + density.length === 0) return [];
  const chosen = [...openSites(instance, open)].filter((id) => none.includes(id));
  if (chosen.length === 0) return [];
  return [
    `The design opens ${listed(chosen)}, where nobody is exposed only because no population or ` +
      'density says otherwise, so its risk may be too low. Give one, or 0 if that is meant.',
  ];
}

export function openSites(instance: NetworkInstance, open: readonly string[]): Set<string> {
  const { sites, facilities } = layoutOf(instance);
  const names = new Set(open);
  return new Set(facilities.flatMap(({ name, site }) => (names.has(name) ? sites[site].id : [])));
}
