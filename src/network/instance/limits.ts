/** The sizes past which a network is refused. Each is counted without building anything. */
import { InputError } from '../../problem/errors.js';
import { LEG_NAMES } from '../layout.js';
import { hasDistribution } from './has-distribution.js';
import { LEGS, PLACE_LISTS } from './instance.js';
import type { NetworkInstance } from './instance.js';
import { formatPath } from './issues.js';
import type { Path, PathIssue, Sound } from './issues.js';

export const LIMITS = {
  nesting: 32,
  /** Of a table of places; one of routes or scenarios may have as many rows as there are routes. */
  tableRows: 100_000,
  tableCells: 30_000_000,
  matrixCells: 3_000_000,
  /** Sources and sites together. */
  places: 20_000,
  wasteTypes: 200,
  routes: 3_000_000,
  /** A route counts once per waste, and per technology and size at its ends. */
  flows: 10_000_000,
  scenarioRoutes: 250_000_000,
} as const;

/** The samples that the caller will draw, so that one too large is refused before any building. */
export interface SampleSizes {
  scenarios?: number;
  reference?: number;
  maxScenarios?: number;
}

const SAMPLES = ['scenarios', 'reference', 'maxScenarios'] as const;

const count = (value: number): string => value.toLocaleString('en-US');
const length = (list: unknown): number => (Array.isArray(list) ? list.length : 0);

export function overLimit(found: number, what: string, limit: number): string {
  return `${count(found)} ${what} are over the limit of ${count(limit)}`;
}

function routesByLeg(instance: Sound<NetworkInstance>): number[] {
  return LEG_NAMES.map((name) => {
    const leg = instance.routes?.[name];
    if (!leg) return 0;
    const { from, to } = LEGS[name];
    return leg.links ? length(leg.links) : length(instance[from]) * length(instance[to]);
  });
}

export function countRoutes(instance: Sound<NetworkInstance>): number {
  return routesByLeg(instance).reduce((sum, routes) => sum + routes);
}

/** It is safe on any object, so that it can run before the costlier validation. */
export function sizeIssue(instance: Sound<NetworkInstance>): PathIssue | undefined {
  const places = PLACE_LISTS.reduce((sum, list) => sum + length(instance[list]), 0);
  const wastes = length(instance.wasteTypes);
  const sites = Array.isArray(instance.treatment) ? instance.treatment : [];
  const sizesIn = (list: unknown): number =>
    Array.isArray(list) ? list.reduce((sum, one) => sum + (length(one?.sizes) || 1), 0) : 0;
  const options = sites.reduce((sum, site) => sum + sizesIn(site?.options), 0);
  const width = {
    sources: wastes,
    treatment: options / sites.length || 1,
    recycling: sizesIn(instance.recycling) / length(instance.recycling) || 1,
    disposal: sizesIn(instance.disposal) / length(instance.disposal) || 1,
  };
  const flows = routesByLeg(instance).reduce((sum, routes, k) => {
    const { from, to } = LEGS[LEG_NAMES[k]];
    return sum + Math.round(routes * width[from] * width[to]);
  }, 0);
  const fewer = '; list only the useful links';
  const sizes = [
    ['sources', places, 'sources and sites', LIMITS.places, ''],
    ['wasteTypes', wastes, 'waste types', LIMITS.wasteTypes, ''],
    ['routes', countRoutes(instance), 'routes', LIMITS.routes, fewer],
    ['routes', flows, 'flows (routes × wastes × technologies)', LIMITS.flows, fewer],
  ] as const;
  for (const [field, found, what, limit, advice] of sizes) {
    if (found > limit) return { path: [field], message: overLimit(found, what, limit) + advice };
  }
  return undefined;
}

function fits(routes: number, scenarios: number): boolean {
  return scenarios * Math.max(1, routes) <= LIMITS.scenarioRoutes;
}

/**
 * Refuses a sample too large to hold. Call it before drawing any scenario.
 * @param place The option that set the size.
 */
export function checkSampleSize(
  routes: number,
  scenarios: number,
  place = 'options.scenarios',
): void {
  if (fits(routes, scenarios)) return;
  const width = Math.max(1, routes);
  const most = Math.floor(LIMITS.scenarioRoutes / width);
  throw InputError.at(
    place,
    `${count(scenarios)} scenarios × ${count(width)} routes is over the limit of ` +
      `${count(LIMITS.scenarioRoutes)}; this network allows at most ${count(most)} scenarios`,
  );
}

/**
 * @param listed The network lists its scenarios, or is certain and so has just one. Nothing is then
 * drawn unless `sizes.scenarios` asks for it. A function is called only if the answer matters.
 */
export function checkDraws(
  routes: number,
  sizes: SampleSizes,
  listed: boolean | (() => boolean),
): void {
  const name = SAMPLES.find((sample) => !fits(routes, sizes[sample] ?? 1));
  if (!name) return;
  if (sizes.scenarios === undefined && (typeof listed === 'boolean' ? listed : listed())) return;
  checkSampleSize(routes, sizes[name] ?? 1, `options.${name}`);
}

function checkSamples(instance: Sound<NetworkInstance>, sizes: SampleSizes): void {
  const [routes, listed] = [countRoutes(instance), length(instance.probabilities)];
  if (sizes.scenarios === undefined) checkSampleSize(routes, listed, 'probabilities');
  checkDraws(routes, sizes, () => listed > 0 || !hasDistribution(instance));
}

/**
 * Refuses a network, or a sample of it, that is too large. It is safe on any object, so that it can
 * run before the instance is copied, validated or built.
 * @param locate Names the place of a field in the instance's file.
 */
export function checkCounts(
  instance: Sound<NetworkInstance>,
  sizes: SampleSizes,
  locate: (path: Path) => string = formatPath,
): void {
  const tooLarge = sizeIssue(instance);
  if (tooLarge) throw InputError.at(locate(tooLarge.path), tooLarge.message);
  checkSamples(instance, sizes);
}
