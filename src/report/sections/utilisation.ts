/** The open facilities: what each costs, and its load against its capacity. */
import { type UtilisationBar, utilisationChart } from '../charts/bars.js';
import { capitalised, count, number, percent, scaleFor } from '../format.js';
import { type Content, figure, html, paragraph, section, table } from '../html.js';
import type { SavedResult } from '../saved-result.js';
import { decisionName, massUnit, qualified, unitOf } from '../terms.js';

/** A chart is never split in print, so a taller one would leave much of a page empty. */
const BARS_PER_CHART = 12;
/** With more, the table and the chart would push the map off the second printed page. */
const MOST_BARS_BEFORE_MAP = 4;
/** So would the table alone. Of more than `all` rows, only the `largest` stand before the map. */
const ROWS_BEFORE_MAP = { all: 18, largest: 14 };
const LOADS = 'How full the facilities run';

export function facilitiesSection(result: SavedResult): Content {
  const bars = barsOf(result);
  if (bars.length === 0) return undefined;
  const open = bars.map(({ facility }) => facility);
  const full = open.filter(({ load, capacity }) => load.max >= capacity * (1 - 1e-6));
  const [first, rest] = parted(bars);
  return section(
    'facilities',
    'The open facilities',
    paragraph(
      full.length === 0
        ? 'No open facility reaches its capacity in any scenario.'
        : `${number(full.length)} of the ${count(open.length, 'open facility', 'open facilities')} ${full.length === 1 ? 'runs' : 'run'} at capacity in at least one scenario.`,
      bars.some(hasOutages) &&
        'Capacity is that without an outage: a facility can also be full at the part that an outage leaves it.',
    ),
    facilityTable(result, first),
    rest.length > 0 &&
      paragraph(
        `These are the ${number(first.length)} with the largest loads. The other ${number(rest.length)} follow under "${LOADS}".`,
      ),
    bars.length <= MOST_BARS_BEFORE_MAP && loadFigures(bars),
  );
}

export function utilisationSection(result: SavedResult): Content {
  const bars = barsOf(result);
  const [, rest] = parted(bars);
  return (
    bars.length > MOST_BARS_BEFORE_MAP &&
    section(
      'utilisation',
      LOADS,
      loadFigures(bars),
      rest.length > 0 && [html`<h3>The other open facilities</h3>`, facilityTable(result, rest)],
    )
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

function parted(bars: UtilisationBar[]): [first: UtilisationBar[], rest: UtilisationBar[]] {
  if (bars.length <= ROWS_BEFORE_MAP.all) return [bars, []];
  const byLoad = bars.toSorted((a, b) => b.facility.load.mean - a.facility.load.mean);
  return [byLoad.slice(0, ROWS_BEFORE_MAP.largest), byLoad.slice(ROWS_BEFORE_MAP.largest)];
}

function hasOutages({ facility: { availability = 1 } }: UtilisationBar): boolean {
  return availability < 1 - 1e-9;
}

function facilityTable(result: SavedResult, bars: readonly UtilisationBar[]): Content {
  const open = bars.map(({ facility }) => facility);
  const mass = scaleFor(
    open.map(({ load }) => load.max),
    massUnit(result),
  );
  const money = scaleFor(
    open.map(({ fixedCost }) => fixedCost),
    unitOf(result, 'cost'),
  );
  return table(bars, [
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
    bars.some(hasOutages) && {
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
  ]);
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
