/** A network's totals, as `check` and a result both give them. */
import type { Echelon, Layout } from '../layout.js';

/** Mean figures over all sources. */
export interface WasteTotal {
  id: string;
  generation: number;
  recyclableFraction: number;
  overflow?: { unitCost: number; unitRisk: number };
}

/** @param mean The mean scenario's numbers, by slot. */
export function wasteTotals({ wastes, sources }: Layout, mean: Float64Array): WasteTotal[] {
  return wastes.map(({ id, recyclableFraction, overflow }, waste) => ({
    id,
    generation: sources.reduce(
      (sum, { generation }) => sum + (mean[generation[waste] ?? -1] ?? 0),
      0,
    ),
    recyclableFraction: mean[recyclableFraction],
    ...(overflow && {
      overflow: { unitCost: mean[overflow.unitCost], unitRisk: mean[overflow.unitRisk] },
    }),
  }));
}

/** The capacity counts each choice in its largest size, and none that is closed. */
export function echelonTotals(
  { choices, facilities }: Layout,
  echelon: Echelon,
): { all: number; usable: number; capacity: number } {
  const own = choices.filter((choice) => facilities[choice.facilities[0]].echelon === echelon);
  const largest = own
    .filter(({ status }) => status !== 'closed')
    .map((choice) => Math.max(...choice.facilities.map((j) => facilities[j].capacity)));
  return { all: own.length, usable: largest.length, capacity: largest.reduce((a, b) => a + b, 0) };
}
