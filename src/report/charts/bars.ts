import * as Plot from '@observablehq/plot';
import type { FacilityDetails, Parts, PlaceKind } from '../../network/details/details.js';
import { percent, scaleFor } from '../format.js';
import type { Html } from '../html.js';
import { atBothWidths, axis, COLOUR, KIND_STYLE } from './plot.js';
import { drawRows } from './rows.js';

/** Neighbours differ in lightness, so that the parts can be told apart in grey. */
export const PARTS = [
  { key: 'fixed', title: 'Fixed', colour: '#14395c' },
  { key: 'processing', title: 'Processing', colour: '#4a90c4' },
  { key: 'transport', title: 'Transport', colour: '#f0c27b' },
  { key: 'overflow', title: 'Overflow', colour: COLOUR.alarm },
] as const;

export function totalOf(parts: Parts): number {
  return PARTS.reduce((sum, { key }) => sum + (parts[key] ?? 0), 0);
}

export function splitChart(
  designs: readonly { name: string; parts: Parts }[],
  objective: string,
  unit: string,
): Html {
  const totals = designs.map(({ parts }) => totalOf(parts));
  const scale = scaleFor(totals, unit);
  const pieces = designs.flatMap(({ parts }, row) =>
    PARTS.map(({ key, colour }) => ({ row, colour, value: scale.of(parts[key] ?? 0) })),
  );
  const isEmpty = pieces.every(({ value }) => value === 0);
  const layout = { names: designs.map(({ name }) => name), pitch: 28 };
  return atBothWidths((width) =>
    drawRows(`Expected ${objective} by part`, layout, {
      width,
      x: axis(`Expected ${objective}`, scale.unit, {
        nice: true,
        ...(isEmpty && { domain: [0, 1] }),
      }),
      marks: [Plot.barX(pieces, { x: 'value', y: 'row', fill: 'colour' }), Plot.ruleX([0])],
    }),
  );
}

export interface UtilisationBar {
  name: string;
  kind: PlaceKind;
  facility: FacilityDetails;
}

export function utilisationChart(bars: readonly UtilisationBar[]): Html {
  const rows = bars.map(({ kind, facility: { capacity, load, minLoad, utilization } }, row) => {
    const share = (amount: number): number => (capacity > 0 ? (100 * amount) / capacity : 0);
    const [mean, min, max, least] = [load.mean, load.min, load.max, minLoad].map(share);
    return { row, mean, min, max, least, colour: KIND_STYLE[kind].colour, utilization };
  });
  const layout = { names: bars.map(({ name }) => name), pitch: 24 };
  return atBothWidths((width) =>
    drawRows('Utilisation of the open facilities', layout, {
      width,
      marginRight: 52,
      x: axis('Load', '% of capacity', { domain: [0, 100], grid: false }),
      marks: [
        Plot.barX(rows, { x1: 0, x2: 100, y: 'row', fill: COLOUR.wash }),
        Plot.barX(rows, { x1: 0, x2: 'mean', y: 'row', fill: 'colour', fillOpacity: 0.7 }),
        Plot.tickX(
          rows.filter(({ least }) => least > 0),
          { x: 'least', y: 'row', stroke: 'white', strokeWidth: 2.5 },
        ),
        Plot.ruleY(rows, { x1: 'min', x2: 'max', y: 'row', stroke: COLOUR.ink, marker: 'tick' }),
        Plot.text(rows, {
          y: 'row',
          text: ({ utilization }: (typeof rows)[number]) => percent(utilization, 0),
          frameAnchor: 'right',
          textAnchor: 'end',
          dx: 46,
        }),
      ],
    }),
  );
}
