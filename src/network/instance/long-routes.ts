/** The routes that an instance describes, and that a leg's `maxKm` takes out of its layout. */
import { LEG_NAMES } from '../layout.js';
import type { Layout, LegName, Route } from '../layout.js';
import { buildLayout } from './build-layout.js';
import type { NetworkInstance } from './instance.js';

export interface LongRoutes {
  leg: LegName;
  maxKm: number;
  routes: Pick<Route, 'from' | 'to' | 'km'>[];
}

/** One entry for each leg that has a `maxKm`. */
export function longRoutes(instance: NetworkInstance, layout: Layout): LongRoutes[] {
  return LEG_NAMES.flatMap((leg) => {
    const { maxKm, ...unlimited } = instance.routes[leg] ?? {};
    if (maxKm === undefined) return [];
    const longestKept = layout.legs[leg].reduce((most, { km }) => Math.max(most, km), -Infinity);
    const all = buildLayout({ ...instance, routes: { [leg]: unlimited } }).legs[leg];
    return { leg, maxKm, routes: all.filter(({ km }) => km > longestKept) };
  });
}
