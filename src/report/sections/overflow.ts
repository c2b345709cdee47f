/** The waste that the network does not take: how much, how often and where. */
import { count, number, percent, quantity, scaleFor } from '../format.js';
import { type Column, type Content, html, paragraph, section, table } from '../html.js';
import type { SavedResult } from '../saved-result.js';
import { massUnit, placeName, totalWaste, unitOf } from '../terms.js';

const MOST_ROWS = 15;

/** For the recommendation. Undefined unless some waste may overflow. */
export function overflowText(result: SavedResult): string | undefined {
  const { details } = result;
  if (!details?.overflow) return undefined;
  const { probability, wastes } = details.overflow;
  const amount = wastes.reduce((sum, waste) => sum + waste.amount, 0);
  if (!(amount > 0))
    return 'Waste may leave outside the network at a penalty, but in no scenario does any overflow.';
  const total = totalWaste(details);
  const share = total > 0 ? `, or ${percent(amount / total)} of all waste` : '';
  return `In ${percent(probability)} of scenarios some waste overflows: it leaves outside the network, at a penalty. Over all scenarios that averages ${quantity(amount, massUnit(result))}${share}.`;
}

export function overflowSection(result: SavedResult): Content {
  const { details } = result;
  if (!details?.overflow || details.overflow.sources.length === 0) return undefined;
  const { wastes, sources, probability } = details.overflow;
  const figures = <Row>(
    rows: readonly Row[],
    heading: string,
    unit: string,
    of: (row: Row) => number,
  ): Column<Row> => {
    const scale = scaleFor(rows.map(of), unit);
    return { heading, unit: scale.unit, numeric: true, cell: (row) => scale.text(of(row)) };
  };
  const often: Column<{ probability: number }> = {
    heading: 'How often',
    unit: 'share of scenarios',
    numeric: true,
    cell: (row) => percent(row.probability),
  };
  const mass = massUnit(result);
  const largest = sources.toSorted((a, b) => b.amount - a.amount).slice(0, MOST_ROWS);
  const places = new Set(sources.map(({ from }) => from)).size;
  return section(
    'overflow',
    'Overflow',
    paragraph(
      `Waste overflows in ${percent(probability)} of scenarios, at ${count(places, 'source')} in all.`,
      'That happens when the open facilities cannot take it, or when the penalty is the better choice. The penalty is part of the cost and risk in this report.',
    ),
    table(wastes, [
      { heading: 'Waste', cell: ({ id }) => id },
      often,
      figures(wastes, 'Expected amount', mass, ({ amount }) => amount),
      figures(wastes, 'In the worst scenario', mass, ({ max }) => max),
    ]),
    html`<h3>Where</h3>`,
    table(largest, [
      { heading: 'Source', cell: ({ from }) => placeName(details, from) },
      wastes.length > 1 && { heading: 'Waste', cell: ({ waste }) => waste },
      often,
      figures(largest, 'Expected amount', mass, ({ amount }) => amount),
      figures(largest, 'Expected cost', unitOf(result, 'cost'), ({ cost }) => cost),
      figures(largest, 'Expected risk', unitOf(result, 'risk'), ({ risk }) => risk),
    ]),
    sources.length > largest.length &&
      paragraph(`These are the largest ${number(largest.length)} of ${number(sources.length)}.`),
  );
}
