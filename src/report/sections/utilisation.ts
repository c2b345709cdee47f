/** The load of each open facility against its capacity. */
import { utilisationChart } from '../charts/bars.js';
import { capitalised, count, number, percent, scaleFor } from '../format.js';
import { type Content, figure, paragraph, section, table } from '../html.js';
import type { SavedResult } from '../saved-result.js';
import { decisionName, massUnit, qualified, unitOf } from '../terms.js';

/** A chart is never split in print, so a taller one would leave much of a page empty. */
const BARS_PER_CHART = 12;

export function utilisationSection(result: SavedResult): Content {
  const { details } = result;
  const open = details?.facilities.filter((facility) => facility.open) ?? [];
  if (!details || open.length === 0) return undefined;
  const bars = open.map((facility) => ({
    name: decisionName(result, facility.id),
    kind: details.places[facility.place].kind,
    facility,
  }));
  const full = open.filter(({ load, capacity }) => load.max >= capacity * (1 - 1e-6));
  const hasOutages = open.some(({ availability = 1 }) => availability < 1 - 1e-9);
  const caption = [
    'A bar is the expected load. The thin line runs from the lowest load in any scenario to the highest.',
    open.some(({ minLoad }) => minLoad > 0) && 'A white notch marks the minimum utilisation.',
  ];
  const figures: Content[] = [];
  for (let first = 0; first < bars.length; first += BARS_PER_CHART) {
    figures.push(
      figure(
        utilisationChart(bars.slice(first, first + BARS_PER_CHART)),
        ...(first === 0 ? caption : []),
      ),
    );
  }
  const mass = scaleFor(
    open.map(({ load }) => load.max),
    massUnit(result),
  );
  const money = scaleFor(
    open.map(({ fixedCost }) => fixedCost),
    unitOf(result, 'cost'),
  );
  return section(
    'utilisation',
    'How full the facilities run',
    paragraph(
      full.length === 0
        ? 'No open facility reaches its capacity in any scenario.'
        : `${number(full.length)} of the ${count(open.length, 'open facility', 'open facilities')} ${full.length === 1 ? 'runs' : 'run'} at capacity in at least one scenario.`,
      hasOutages &&
        'Capacity is that without an outage: a facility can also be full at the part that an outage leaves it.',
    ),
    figures,
    table(bars, [
      { heading: 'Facility', cell: ({ name }) => name },
      {
        heading: 'Kind',
        cell: ({ kind, facility }) =>
          qualified(capitalised(kind), [facility.status === 'open' && 'existing']),
      },
      {
        heading: 'Fixed cost',
        unit: money.unit,
        numeric: true,
        cell: (bar) => money.text(bar.facility.fixedCost),
      },
      {
        heading: 'Capacity',
        unit: mass.unit,
        numeric: true,
        cell: (bar) => mass.text(bar.facility.capacity),
      },
      hasOutages && {
        heading: 'Available',
        unit: 'on average',
        numeric: true,
        cell: ({ facility }) => percent(facility.availability ?? 1),
      },
      {
        heading: 'Expected load',
        unit: mass.unit,
        numeric: true,
        cell: (bar) => mass.text(bar.facility.load.mean),
      },
      {
        heading: 'Highest load',
        unit: mass.unit,
        numeric: true,
        cell: (bar) => mass.text(bar.facility.load.max),
      },
    ]),
  );
}
