/** Tells whether a network's scenarios must be drawn, before it is validated or built. */
import { isList } from '../../problem/arguments.js';
import { LEG_NAMES } from '../layout.js';
import { PLACE_LISTS } from './instance.js';
import type { NetworkInstance } from './instance.js';
import type { Sound } from './issues.js';

const DISTRIBUTIONS = new Set(['uniform', 'triangular', 'normal', 'lognormal', 'discrete']);

/** A distribution is a field of an entry, or stands in such a field, as under a waste's id. */
const DEEPEST = 2;

/** It is safe on any object, and stops at the first distribution. */
export function hasDistribution(instance: Sound<NetworkInstance>): boolean {
  const legs = LEG_NAMES.map((name) => instance.routes?.[name]);
  const sites = Array.isArray(instance.treatment) ? instance.treatment : [];
  const choices = [...sites.map((site) => site?.options), instance.recycling, instance.disposal];
  const lists: unknown[] = [
    instance.factors,
    instance.wasteTypes,
    ...PLACE_LISTS.map((list) => instance[list]),
    ...sites.map((site) => site?.options),
    ...choices.flatMap((list) => (Array.isArray(list) ? list.map((one) => one?.sizes) : [])),
    legs,
    ...legs.map((leg) => leg?.links),
  ];
  return lists.some((list) => Array.isArray(list) && list.some((entry) => holdsOne(entry, 0)));
}

function holdsOne(value: unknown, depth: number): boolean {
  if (typeof value !== 'object' || value === null || isList(value) || depth > DEEPEST) return false;
  for (const key in value) {
    const field = (value as Record<string, unknown>)[key];
    // A waste may be called "normal" too, but its amount is never a list.
    if ((DISTRIBUTIONS.has(key) && isList(field)) || holdsOne(field, depth + 1)) return true;
  }
  return false;
}
