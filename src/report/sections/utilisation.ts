/** The open facilities: what each costs, and its load against its capacity. */
import { type UtilisationBar, utilisationChart } from '../charts/bars.js';
import { capitalised, count, number, percent, scaleFor } from '../format.js';
import { type Content, figure, paragraph, section, table } from '../html.js';
import type { SavedResult } from '../saved-result.js';
import { decisionName, massUnit, qualified, unitOf } from '../terms.js';

/** A chart is never split in print, so a taller one would leave much of a page empty. */
const BARS_PER_CHART = 12;
/** With more, the table and the chart would push the map off the second printed page. */
const MOST_BARS_BEFORE_MAP = 6;

export function facilitiesSection(result: SavedResult): Content {
  const bars = barsOf(result);
  if (bars.length === 0) return undefined;
  const open = bars.map(({ facility }) => facility);
  const full = open.filter(({ load, capacity }) => load.max >= capacity * (1 - 1e-6));
  const hasOutages = open.some(({ availability = 1 }) => availability < 1 - 1e-9);
  const mass = scaleFor(
    open.map(({ load }) => load.max),
    massUnit(result),
  );
  const money = scaleFor(
    open.map(({ fixedCost }) => fixedCost),
    unitOf(result, 'cost'),
  );
  return section(
    'facilities',
    'The open facilities',
    paragraph(
      full.length === 0
        ? 'No open facility reaches its capacity in any scenario.'
        : `${number(full.length)} of the ${count(open.length, 'open facility', 'open facilities')} ${full.length === 1 ? 'runs' : 'run'} at capacity in at least one scenario.`,
      hasOutages &&
        'Capacity is that without an outage: a facility can also be full at the part that an outage leaves it.',
    ),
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
    bars.length <= MOST_BARS_BEFORE_MAP && loadFigures(bars),
  );
}

export function utilisationSection(result: SavedResult): Content {
  const bars = barsOf(result);
  return (
    bars.length > MOST_BARS_BEFORE_MAP &&
    section('utilisation', 'How full the facilities run', loadFigures(bars))
  );
}

function barsOf(result: SavedResult): UtilisationBar[] {
  const { facilities = [], places = [] } = result.details ?? {};
  return facilities
    .filter(({ open }) => open)
    .map((facility) => ({
      name: decisionName(result, facility.id),
      kind: places[facility.place].kind,
      facility,
    }));
}

function loadFigures(bars: readonly UtilisationBar[]): Content {
  const caption = [
    'A bar is the expected load. The thin line runs from the lowest load in any scenario to the highest.',
    bars.some(({ facility }) => facility.minLoad > 0) &&
      'A white notch marks the minimum utilisation.',
  ];
  const charts = Math.ceil(bars.length / BARS_PER_CHART);
  const size = Math.ceil(bars.length / charts);
  return Array.from({ length: charts }, (_, k) =>
    figure(utilisationChart(bars.slice(k * size, (k + 1) * size)), ...(k === 0 ? caption : [])),
  );
}
