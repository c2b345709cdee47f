/** The parts of a network's cost and risk, beside those of the designs planned for each alone. */
import type { NetworkDetails, Split } from '../../network/details/details.js';
import { PARTS, splitChart, totalOf } from '../charts/bars.js';
import { legend } from '../charts/plot.js';
import { capitalised, percent, scaleFor } from '../format.js';
import { type Column, type Content, figure, section, table } from '../html.js';
import type { SavedResult } from '../saved-result.js';
import { qualified, unitOf } from '../terms.js';
import { isSamePoint, tradeOffOf } from '../trade-off-designs.js';
import { extremeName } from './trade-off.js';

const OBJECTIVES = ['cost', 'risk'] as const;

interface Compared {
  name: string;
  split: Split;
  /** It was planned for one objective alone, but cannot be called the best in it. */
  isPlain?: boolean;
}

export function splitSection(result: SavedResult): Content {
  const { details } = result;
  if (!details) return undefined;
  const designs = comparedDesigns(result, details);
  const parts = PARTS.filter(({ key }) => details.split.cost[key] !== undefined);
  const charts = OBJECTIVES.map((objective) =>
    splitChart(
      designs.map(({ name, split }) => ({ name, parts: split[objective] })),
      objective,
      unitOf(result, objective),
    ),
  );
  const rows = OBJECTIVES.flatMap((objective) => {
    const scale = scaleFor([totalOf(details.split[objective])], unitOf(result, objective));
    return designs.map(({ name, split }) => ({ name, objective, own: split[objective], scale }));
  });
  const partColumns = parts.map(({ key, title }): Column<(typeof rows)[number]> => ({
    heading: title,
    numeric: true,
    cell: ({ objective, own, scale }) => {
      if (objective === 'risk' && key === 'fixed') return '–';
      const [value, total] = [own[key] ?? 0, totalOf(own)];
      // With a sale among the parts, shares of the total would mislead.
      const hasShares = total > 0 && parts.every((part) => (own[part.key] ?? 0) >= 0);
      return scale.text(value) + (hasShares ? ` (${percent(value / total, 0)})` : '');
    },
  }));
  return section(
    'split',
    'Where cost and risk come from',
    figure([legend(parts.map(({ colour, title }) => ['■', colour, title])), charts[0]]),
    figure(
      charts[1],
      'Risk is the amount of waste times the people exposed to it, along the routes and around the sites. A site that handles nothing carries none, so risk has no fixed part.',
      result.settings.cvar
        ? 'These are expected values, without the extra weight on the tail.'
        : designs.some(({ isPlain }) => isPlain) &&
            'A design that was planned for one objective need not be the best in it on the test scenarios.',
    ),
    table(rows, [
      {
        heading: 'Objective',
        cell: ({ objective, scale }) => `${capitalised(objective)}, ${scale.unit}`,
      },
      designs.length > 1 && { heading: 'Design', cell: ({ name }) => name },
      ...partColumns,
      { heading: 'Total', numeric: true, cell: ({ own, scale }) => scale.text(totalOf(own)) },
    ]),
  );
}

/** With CVaR the extremes are those of the blends, which a split of expected values would belie. */
function comparedDesigns(result: SavedResult, { split, compared }: NetworkDetails): Compared[] {
  const shown = tradeOffOf(result);
  const rivals = OBJECTIVES.flatMap((objective, i): Compared[] => {
    const own = compared?.[objective];
    if (!own) return [];
    const single = shown?.singles.at(i);
    const isExtreme = shown && single && isSamePoint(shown, single, shown.extremes[i]);
    const isPlain = !isExtreme || result.settings.cvar !== undefined;
    const name = isPlain ? `Planned for ${objective}` : extremeName(result, objective);
    return [{ name: qualified(name, [single?.letter]), split: own, isPlain }];
  });
  return [
    { name: result.command === 'evaluate' ? 'This design' : 'Recommended', split },
    ...rivals,
  ];
}
