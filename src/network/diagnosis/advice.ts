/** Turns explanations into the sentences of a result, and says what would let the study go on. */
import type { Layout } from '../layout.js';
import { listed } from './explanation.js';
import type { Explanation } from './explanation.js';

export function sentencesOf(layout: Layout, found: readonly Explanation[]): string[] {
  const forRoom = found.filter(
    ({ kind, isForRoom }) =>
      isForRoom ?? (kind !== 'must-be-open' && kind !== 'minimum-utilisation'),
  );
  return [
    ...found.map(({ message }) => message),
    ...(forRoom.length > 0 ? overflowAdvice(layout, forRoom) : []),
  ];
}

/** @param found The shortages, if any are known. */
export function overflowAdvice(
  { wastes }: { wastes: readonly { id: string; overflow?: object }[] },
  found: readonly Explanation[] = [],
): string[] {
  // Residue does not say which waste it comes from.
  const isAnyWaste =
    found.length === 0 || found.some((one) => one.echelon !== 'treatment' || !one.wastes?.length);
  const named = new Set(found.flatMap((one) => one.wastes ?? []));
  const ids = wastes.flatMap(({ id, overflow }) =>
    !overflow && (isAnyWaste || named.has(id)) ? id : [],
  );
  if (ids.length === 0) return [];
  return [
    'To put a price on waste that finds no capacity or route, rather than rule it out, give ' +
      `${listed(ids)} an "overflow" with a unitCost and a unitRisk.`,
  ];
}
