/** Who ships where: each source's waste and each facility's residue, by name. */
import type { Flow, NetworkDetails } from '../../network/details/details.js';
import { count, list, number, percent, type Scale, scaleFor } from '../format.js';
import { type Content, html, lines, paragraph, section, table } from '../html.js';
import type { SavedResult } from '../saved-result.js';
import { choiceOf, decisionName, massUnit, placeName, totalWaste } from '../terms.js';

/** Up to `all` rows are listed in full. Of more, only the `largest`. */
const ROWS = { all: 40, largest: 15 };
const MOST_PARTNERS = 5;
const OVERFLOW = { key: 'overflow', name: (): string => 'overflow' };

/** A source or a facility. Its name is worked out only if it is shown. */
interface Party {
  key: string;
  name(): string;
}

interface Shipment {
  from: Party;
  to: Party;
  waste?: string;
  amount: number;
}

interface Group {
  party: Party;
  amount: number;
  shipments: Shipment[];
}

export function shipmentsSection(result: SavedResult): Content {
  const { details } = result;
  if (!details) return undefined;
  const shipments = shipmentsOf(result, details);
  const waste = shipments.filter((shipment) => shipment.waste !== undefined);
  if (waste.length === 0) return undefined;
  const residue = shipments.filter((shipment) => shipment.waste === undefined);
  const sources = grouped(waste, 'from');
  const namesWastes = new Set(waste.map((shipment) => shipment.waste)).size > 1;
  const scaleOf = (groups: readonly Group[]): Scale =>
    scaleFor([groups[0].amount], massUnit(result));
  const listing = (
    groups: readonly Group[],
    headings: string[],
    cell: (group: Group) => Content,
  ): Content => {
    const [scale, shown] = [scaleOf(groups), listed(groups)];
    return [
      table(shown, [
        { heading: headings[0], cell: ({ party }) => party.name() },
        {
          heading: 'Amount',
          unit: scale.unit,
          numeric: true,
          cell: (row) => scale.text(row.amount),
        },
        { heading: headings[1], cell },
      ]),
      shown.length < groups.length &&
        paragraph(`These are the largest ${number(shown.length)} of ${number(groups.length)}.`),
    ];
  };
  const isLong = sources.length > ROWS.all;
  const delivered = grouped(waste, 'to');
  return section(
    'shipments',
    'Who ships where',
    paragraph(
      `${count(sources.length, 'source makes', 'sources make')} ${number(totalWaste(details))} ${massUnit(result)} on average.`,
      'A share is an average over the scenarios too: in any one of them the split can differ.',
      isLong && 'The file that --flows writes has every route.',
    ),
    isLong && [
      listing(delivered, ['Destination', 'Where it comes from'], (row) =>
        partners(row.shipments, 'from'),
      ),
      html`<h3>The largest sources</h3>`,
    ],
    listing(sources, ['Source', 'Where it goes'], (row) =>
      namesWastes ? byWaste(row.shipments) : partners(row.shipments, 'to'),
    ),
    residue.length > 0 && [
      html`<h3>Residue</h3>`,
      listing(grouped(residue, 'from'), ['Facility', 'Where it goes'], (row) =>
        partners(row.shipments, 'to'),
      ),
    ],
  );
}

function listed(groups: readonly Group[]): readonly Group[] {
  return groups.length > ROWS.all ? groups.slice(0, ROWS.largest) : groups;
}

function shipmentsOf(result: SavedResult, details: NetworkDetails): Shipment[] {
  const party = (place: number, technology?: string): Party => ({
    key: `${place} ${technology ?? ''}`,
    name: () => {
      const name = placeName(details, place);
      const namesakes = details.facilities.filter(
        (each) => each.open && placeName(details, each.place) === name,
      );
      const own = namesakes.find((each) => each.place === place && each.technology === technology);
      return own && namesakes.length > 1 ? decisionName(result, choiceOf(own)) : name;
    },
  });
  const carried = ({ from, to, fromTechnology, toTechnology, waste, amount }: Flow): Shipment => ({
    from: party(from, fromTechnology),
    to: party(to, toTechnology),
    waste,
    amount,
  });
  return [
    ...details.flows.map(carried),
    ...(details.overflow?.sources ?? [])
      .filter(({ amount }) => amount > 0)
      .map(({ from, waste, amount }) => ({ from: party(from), to: OVERFLOW, waste, amount })),
  ];
}

/** The largest first. */
function grouped(shipments: readonly Shipment[], end: 'from' | 'to'): Group[] {
  const groups = new Map<string, Group>();
  for (const shipment of shipments) {
    const party = shipment[end];
    const group = groups.get(party.key) ?? { party, amount: 0, shipments: [] };
    group.amount += shipment.amount;
    group.shipments.push(shipment);
    groups.set(party.key, group);
  }
  return [...groups.values()].sort((a, b) => b.amount - a.amount);
}

function byWaste(shipments: readonly Shipment[]): Content {
  const wastes = [...new Set(shipments.map(({ waste }) => waste))].sort();
  return lines(
    wastes.map((waste) => {
      const own = shipments.filter((shipment) => shipment.waste === waste);
      return html`<b>${waste}:</b> ${partners(own, 'to')}`;
    }),
  );
}

/** "70% to North, 20% to South and 10% to 3 others" */
function partners(shipments: readonly Shipment[], end: 'from' | 'to'): string {
  const groups = grouped(shipments, end);
  if (groups.length === 1) return groups[0].party.name();
  const sum = (some: readonly Group[]): number => some.reduce((a, { amount }) => a + amount, 0);
  const total = sum(groups);
  const named = groups.length > MOST_PARTNERS ? groups.slice(0, MOST_PARTNERS - 1) : groups;
  const rest = groups.slice(named.length);
  const part = (name: string, amount: number): string =>
    `${percent(amount / total, 0)} ${name === OVERFLOW.name() ? 'overflows' : `${end} ${name}`}`;
  return list([
    ...named.map(({ party, amount }) => part(party.name(), amount)),
    ...(rest.length > 0 ? [part(`${number(rest.length)} others`, sum(rest))] : []),
  ]);
}
