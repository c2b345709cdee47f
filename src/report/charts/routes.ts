/** What the map and the layered diagram have in common. */
import type { NetworkDetails } from '../../network/details/details.js';

export interface Route {
  from: number;
  to: number;
  amount: number;
}

/** Adds up the flows between the same two ends; the smallest come last, to be drawn on top. */
export function mergedRoutes(flows: readonly Route[]): Route[] {
  const routes = new Map<string, Route>();
  for (const { from, to, amount } of flows) {
    const key = `${from} ${to}`;
    routes.set(key, { from, to, amount: amount + (routes.get(key)?.amount ?? 0) });
  }
  return [...routes.values()].sort((a, b) => b.amount - a.amount);
}

/** By the square root of the amount, so that small flows still show beside a large one. */
export function routeWidth(
  widestFirst: readonly { amount: number }[],
  widest: number,
): (route: { amount: number }) => number {
  return ({ amount }) => Math.max(0.5, widest * Math.sqrt(amount / widestFirst[0].amount));
}

/** The sources from which any waste overflows. */
export function overflowingPlaces({ overflow }: NetworkDetails): Set<number> {
  return new Set(overflow?.sources.map(({ from }) => from));
}

/** The places that have an open facility. */
export function openPlaces({ facilities }: NetworkDetails): Set<number> {
  return new Set(facilities.filter(({ open }) => open).map(({ place }) => place));
}
