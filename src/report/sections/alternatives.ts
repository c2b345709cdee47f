/** The runners-up: the other designs that the study tried, and how they compare with its choice. */
import { count, number, scaleFor } from '../format.js';
import { type Column, type Content, lines, html, paragraph, section, table } from '../html.js';
import type { SavedCandidate, SavedDesign, SavedResult, SavedSaa } from '../saved-result.js';
import {
  choiceOf,
  confidenceText,
  decisionName,
  designKey,
  designText,
  failuresText,
  inUnit,
  isGoal,
  measureName,
  someOf,
  unitOf,
} from '../terms.js';
import { intervalText } from './bounds.js';
import { expectedColumns } from './expected-columns.js';

/** Of the designs that did clearly worse, and of those that are ruled out. Every tie is listed. */
const MOST = { worse: 5, ruledOut: 3 };

export function alternativesSection(result: SavedResult): Content {
  if (result.command !== 'saa' || !result.objectives) return undefined;
  const { alternatives: ties = [], criterion } = result;
  const candidates = result.phases[criterion.objective]?.candidates ?? [];
  const withVerdict = (verdict: string): SavedCandidate[] =>
    candidates.filter((candidate) => candidate.verdict === verdict);
  const tied = new Set(ties.map(designKey));
  const worse = withVerdict('admitted')
    .filter((candidate) => candidate.excess && !tied.has(designKey(candidate)))
    .sort((a, b) => a.excess!.mean - b.excess!.mean);
  const ruledOut = withVerdict('ruled-out').sort(
    (a, b) => (a.failures?.rate ?? 1) - (b.failures?.rate ?? 1),
  );
  const others = [...ties, ...worse.slice(0, MOST.worse), ...ruledOut.slice(0, MOST.ruledOut)];
  if (others.length === 0) return undefined;
  const chosen = withVerdict('chosen').find(({ objectives }) => objectives);
  const rows = chosen ? [chosen, ...others] : others;
  const left = ties.length + worse.length + ruledOut.length - others.length;
  const verdict = (row: SavedCandidate): Content => {
    if (row.verdict !== 'ruled-out') {
      return html`<small>${ties.includes(row) ? 'May be as good' : 'Clearly worse'}</small>`;
    }
    const why = row.failures && `: cannot serve ${failuresText(row.failures)}`;
    return html`<small class="alarm">Ruled out${why}</small>`;
  };
  return section(
    'alternatives',
    'The runners-up',
    paragraph(
      'These other designs were tried on the scenarios that chose the recommended one.',
      chosen &&
        result.scoring !== 'listed' &&
        'Those are not the test scenarios, so its own figures differ a little from the ones above.',
      ties.length > 0 && [
        `${count(ties.length, 'design')} did not do clearly worse. `,
        result.scoring !== 'listed' && 'Another seed may recommend such a design. ',
        'Prefer whichever suits you on grounds that the model leaves out.',
      ],
      isGoal(result, criterion.objective) &&
        'The weighted deviation adds up how far each objective misses its goal, times its weight.',
    ),
    table(
      rows,
      [
        {
          heading: 'How it differs',
          cell: (row) =>
            row === chosen ? 'As recommended' : lines([change(result, row), verdict(row)]),
        },
        ...expectedColumns(result, rows),
        {
          heading: 'Best in',
          unit: 'samples',
          numeric: true,
          cell: (row) => number(row.proposals),
        },
        ...excessColumns(result, others),
      ],
      (row) => row === chosen,
    ),
    left > 0 && paragraph(`The saved result lists ${number(left)} more.`),
  );
}

function excessColumns(
  result: SavedSaa,
  others: readonly SavedCandidate[],
): Column<SavedCandidate>[] {
  if (!others.some(({ excess }) => excess)) return [];
  const { objective } = result.criterion;
  const value = (figure: number): number => inUnit(result, objective, figure);
  const ends = others.flatMap(({ excess }) =>
    excess ? [excess.mean, ...(excess.interval ?? [])] : [],
  );
  const scale = scaleFor(ends.map(value), unitOf(result, objective));
  const text = (figure: number): string => scale.text(value(figure));
  const excessOf = (row: SavedCandidate): SavedCandidate['excess'] =>
    others.includes(row) ? row.excess : undefined;
  const mean: Column<SavedCandidate> = {
    heading: `Worse in ${measureName(result, objective)} by`,
    unit: scale.unit,
    numeric: true,
    cell: (row) => {
      const excess = excessOf(row);
      return excess ? text(excess.mean) : '–';
    },
  };
  const interval: Column<SavedCandidate> = {
    heading: `${confidenceText(result)} interval`,
    numeric: true,
    cell: (row) => {
      const excess = excessOf(row);
      return excess ? intervalText(excess, text) : '–';
    },
  };
  return result.scoring === 'listed' ? [mean] : [mean, interval];
}

/** Yes-or-no decisions are named by what differs, and a design with amounts in full. */
function change(result: SavedSaa, design: SavedDesign): Content {
  const hasAmounts = [result, design].some(
    ({ open, variables }) => Object.keys(variables).length > open.length,
  );
  if (hasAmounts) return designText(result, design);
  const [added, dropped] = [
    [design, result],
    [result, design],
  ].map(([own, other]) => own.open.filter((name) => !other.open.includes(name)));
  const facilities = result.details?.facilities ?? [];
  const resized = facilities
    .filter(({ id }) => added.includes(id))
    .flatMap((to) => {
      const from = facilities.find((f) => dropped.includes(f.id) && choiceOf(f) === choiceOf(to));
      return from ? { from, to } : [];
    });
  const [more, fewer] = [added, dropped].map((names) =>
    someOf(
      names
        .filter((name) => !resized.some(({ from, to }) => name === from.id || name === to.id))
        .map((name) => decisionName(result, name)),
    ),
  );
  return lines([
    ...resized.map(
      ({ from, to }) => `${decisionName(result, choiceOf(to))}: ${to.size}, not ${from.size}`,
    ),
    more && fewer
      ? `${more} in place of ${fewer}`
      : (more && `Also ${more}`) || (fewer && `Without ${fewer}`),
  ]);
}
