/**
 * Sets of facilities whose number open is worth branching on. Closing one site only moves its share
 * to a neighbour, which hardly raises the bound; limiting a whole echelon, technology or district does.
 */
import { ECHELONS, type Layout, LEG_NAMES } from './layout.js';
import { transportCost } from './unit-figures.js';

/** A district with fewer sites than this is not divided further. */
const SMALLEST_DIVIDED = 6;
const MOST_LEVELS = 3;

export function countGroups(layout: Layout): number[][] {
  const { facilities, sites } = layout;
  const where = (test: (j: number) => boolean): number[] => [...facilities.keys()].filter(test);
  const technologies = new Set(facilities.flatMap(({ technology }) => technology ?? []));
  const groups = [...technologies].map((id) => where((j) => facilities[j].technology === id));
  const profiles = costProfiles(layout);
  for (const echelon of ECHELONS) {
    const members = [...sites.keys()].filter((site) => sites[site].echelon === echelon);
    for (const district of districts(members, profiles, MOST_LEVELS)) {
      groups.push(district.flatMap((site) => sites[site].facilities));
    }
  }
  groups.push(...layout.choices.map((choice) => choice.facilities));
  const distinct = new Map(groups.map((group) => [group.join(), group]));
  return [...distinct.values()].filter((group) => group.length > 1);
}

/** By site: the mean cost of the route from each source and site, or NaN where there is none. */
function costProfiles(layout: Layout): Float32Array[] {
  const { sources, sites, legs } = layout;
  const values = layout.values({ kind: 'mean' });
  const profiles = sites.map(() => new Float32Array(sources.length + sites.length).fill(NaN));
  for (const leg of LEG_NAMES) {
    const first = leg.startsWith('source') ? 0 : sources.length;
    for (const route of legs[leg])
      profiles[route.to][first + route.from] = transportCost(route, -1, values);
  }
  return profiles;
}

/** The sites, then the halves around the two that are farthest apart, and so on. */
function districts(sites: number[], profiles: Float32Array[], levels: number): number[][] {
  if (sites.length < SMALLEST_DIVIDED || levels === 0) return [sites];
  const distancesFrom = (site: number): number[] =>
    sites.map((other) => distance(profiles[site], profiles[other]));
  const farthest = (distances: number[]): number =>
    sites[distances.indexOf(distances.reduce((a, b) => Math.max(a, b)))];
  const fromOne = distancesFrom(farthest(distancesFrom(sites[0])));
  const fromOther = distancesFrom(farthest(fromOne));
  const near = sites.filter((_, k) => fromOne[k] < fromOther[k]);
  const far = sites.filter((_, k) => !(fromOne[k] < fromOther[k]));
  if (near.length === 0 || far.length === 0) return [sites];
  return [sites, ...[near, far].flatMap((half) => districts(half, profiles, levels - 1))];
}

/** Sites are near when the same places reach both at about the same cost. */
function distance(a: Float32Array, b: Float32Array): number {
  let [sum, shared] = [0, 0];
  for (let k = 0; k < a.length; k++) {
    const difference = Math.abs(a[k] - b[k]);
    if (!Number.isNaN(difference)) [sum, shared] = [sum + difference, shared + 1];
  }
  return shared > 0 ? sum / shared : Infinity;
}
