/** The designs that the study cannot tell from the one that it recommends. */
import { count, list, number, scaleFor } from '../format.js';
import { type Content, paragraph, section, table } from '../html.js';
import type { SavedDesign, SavedResult, SavedSaa } from '../saved-result.js';
import { confidenceText, decisionName, designText, inUnit, nameOf, unitOf } from '../terms.js';
import { intervalText } from './bounds.js';

export function alternativesSection(result: SavedResult): Content {
  if (result.command !== 'saa' || !result.alternatives?.length) return undefined;
  const { alternatives, criterion } = result;
  const value = (figure: number): number => inUnit(result, criterion.objective, figure);
  const ends = alternatives.flatMap(({ excess }) => excess?.interval ?? []);
  const scale = scaleFor(ends.map(value), unitOf(result, criterion.objective));
  const text = (figure: number): string => scale.text(value(figure));
  return section(
    'alternatives',
    'Designs that may be as good',
    paragraph(
      `On the scenarios that chose the recommended design, ${count(alternatives.length, 'other')} did not do clearly worse.`,
      result.scoring !== 'listed' && 'Another seed may recommend one of them.',
      'Prefer whichever suits you on grounds that the model leaves out.',
    ),
    table(alternatives, [
      { heading: 'Instead of the recommendation', cell: (design) => change(result, design) },
      { heading: 'Best in', unit: 'samples', numeric: true, cell: (row) => number(row.proposals) },
      {
        heading: `Worse in ${nameOf(result, criterion.objective)} by`,
        unit: scale.unit,
        numeric: true,
        cell: ({ excess }) => (excess ? text(excess.mean) : '–'),
      },
      {
        heading: `${confidenceText(result)} interval`,
        numeric: true,
        cell: ({ excess }) => (excess ? intervalText(excess, text) : '–'),
      },
    ]),
  );
}

/** Yes-or-no decisions are named by what differs, and a design with amounts in full. */
function change(result: SavedSaa, design: SavedDesign): string {
  const hasAmounts = [result, design].some(
    ({ open, variables }) => Object.keys(variables).length > open.length,
  );
  if (hasAmounts) return designText(result, design);
  const [added, dropped] = [
    [design, result],
    [result, design],
  ].map(([own, other]) =>
    list(
      own.open
        .filter((name) => !other.open.includes(name))
        .map((name) => decisionName(result, name)),
    ),
  );
  if (added && dropped) return `${added} in place of ${dropped}`;
  return added ? `Also ${added}` : `Without ${dropped}`;
}
