/** What a network's design does with the waste. */
import type { OverflowDetails, Place } from '../../network/details/details.js';
import { table } from '../columns.js';
import { figure, percent } from '../text.js';
import { distinctNames, type Names } from './names.js';
import type { Shown } from './parts.js';

const MOST_SOURCES = 5;

export function utilisationLines({ details }: Shown, names: Names): string[] {
  const open = details?.facilities.filter((facility) => facility.open) ?? [];
  if (open.length === 0) return [];
  const canFail = open.some(({ availability }) => availability !== undefined);
  const rows = open.map(({ id, capacity, availability = 1, load, utilization }) => [
    names.label(id),
    figure(capacity),
    canFail ? percent(availability) : '',
    ...[load.mean, load.max].map(figure),
    percent(utilization),
  ]);
  return table('lrrrrr', [
    ['Facility', 'Capacity', canFail ? 'Available' : '', 'Mean load', 'Peak load', 'Utilisation'],
    ...rows,
  ]);
}

export function overflowLines({ details, model }: Shown): string[] {
  if (!details?.overflow) return [];
  const { overflow, generation, scenarios, places } = details;
  const isPartial = scenarios.served < scenarios.total;
  if (overflow.sources.length === 0)
    return [
      `No waste overflows in ${isPartial ? 'the scenarios that it serves' : 'these scenarios'}.`,
    ];
  const rows = overflow.wastes.map(({ id, amount, probability, max }) => {
    const total = generation?.find(({ waste }) => waste === id)?.amount;
    return [
      id,
      figure(amount),
      percent(total && amount / total),
      percent(probability),
      figure(max),
    ];
  });
  const unit = model.units?.mass ? ` (amounts in ${model.units.mass})` : '';
  return [
    `${isPartial ? 'Where it serves, waste' : 'Waste'} overflows with a probability of ${percent(overflow.probability)}${unit}:`,
    ...table('lrrrr', [['Waste', 'Expected', 'Of all', 'How often', 'At worst'], ...rows]),
    '',
    ...sourceLines(overflow, places),
  ];
}

function sourceLines({ sources }: OverflowDetails, places: readonly Place[]): string[] {
  // The sources come first among the places.
  const names = distinctNames(places.filter(({ kind }) => kind === 'source'));
  const rows = sources
    .toSorted((a, b) => b.amount - a.amount)
    .slice(0, MOST_SOURCES)
    .map(({ from, waste, amount, probability }) => [
      names[from],
      waste,
      figure(amount),
      percent(probability),
    ]);
  const more = sources.length - rows.length;
  return [
    ...table('llrr', [['Overflow at', 'Waste', 'Expected', 'How often'], ...rows]),
    ...(more > 0 ? [`  and ${more} more; --flows and --json list all`] : []),
  ];
}
