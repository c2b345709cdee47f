/** What went in: the file, its totals, and what the run assumed. */
import { capitalised, count, number, percent, quantity, scaleFor } from '../format.js';
import { type Content, facts, type Html, html, lines, section, table } from '../html.js';
import type { SavedInputs, SavedResult } from '../saved-result.js';
import { aimOf, massUnit, measureName, unitOf } from '../terms.js';
import { blendText, forcedDecisions } from './aims.js';
import { type Fact, legName, networkAssumptions } from './assumptions.js';

const SAMPLING = {
  'monte-carlo': 'drawn by Monte Carlo sampling',
  'latin-hypercube': 'drawn by Latin hypercube sampling',
  listed: 'as given in the model',
};

export function inputsSection(result: SavedResult): Html {
  const { file, inputs, recourseSize, conversions = [], readingWarnings = [] } = result.model;
  const integers = recourseSize?.integer ? ` (${count(recourseSize.integer, 'integer')})` : '';
  const warnings = readingWarnings.map((text) => html`<p>${text}</p>`);
  return section(
    'inputs',
    'The inputs',
    facts([
      ['File', file],
      ['Converted', lines(conversions.map(({ place, from, to }) => `${place}: ${from} to ${to}`))],
      ...(inputs ? networkTotals(result, inputs) : []),
      [
        'Second stage',
        recourseSize &&
          `${count(recourseSize.columns, 'variable')}${integers}, ${count(recourseSize.rows, 'constraint')} and ${count(recourseSize.randomValues, 'random number')} in each scenario`,
      ],
    ]),
    inputs && wasteTable(result, inputs),
    warnings.length > 0 && [
      html`<h3>Warnings from reading the model</h3>`,
      html`<div class="caution">${warnings}</div>`,
    ],
    html`<h3>What was assumed</h3>`,
    facts([
      ...aims(result),
      ...forcedDecisions(result),
      ...(inputs ? networkAssumptions(result, inputs) : []),
      ...sampling(result),
    ]),
  );
}

function networkTotals(
  result: SavedResult,
  { sources, wastes, echelons, legs }: SavedInputs,
): Fact[] {
  const mass = (amount: number): string => quantity(amount, massUnit(result));
  const total = wastes.reduce((sum, { generation }) => sum + generation, 0);
  return [
    ['Sources', `${number(sources)}, with ${mass(total)} on average`],
    ...echelons.map(({ echelon, facilities, capacity }): Fact => [
      capitalised(echelon),
      `${count(facilities, 'facility', 'facilities')}, with a capacity of up to ${mass(capacity)} in all`,
    ]),
    ['Routes', lines(legs.map(({ leg, routes }) => `${number(routes)} ${legName(leg)}`))],
  ];
}

function wasteTable(result: SavedResult, { wastes }: SavedInputs): Content {
  const scale = scaleFor(
    wastes.map(({ generation }) => generation),
    massUnit(result),
  );
  const hasOverflow = wastes.some(({ overflow }) => overflow);
  return table(wastes, [
    { heading: 'Waste', cell: ({ id }) => id },
    {
      heading: 'Mean amount',
      unit: scale.unit,
      numeric: true,
      cell: (row) => scale.text(row.generation),
    },
    { heading: 'Recyclable', numeric: true, cell: (row) => percent(row.recyclableFraction) },
    { heading: 'Risk factor', numeric: true, cell: (row) => number(row.riskFactor) },
    hasOverflow && {
      heading: 'Cost of overflow',
      unit: `${unitOf(result, 'cost')} / ${massUnit(result)}`,
      numeric: true,
      cell: ({ overflow }) => (overflow ? number(overflow.unitCost) : 'Not allowed'),
    },
    hasOverflow && {
      heading: 'Risk of overflow',
      unit: 'people exposed',
      numeric: true,
      cell: ({ overflow }) => (overflow ? number(overflow.unitRisk) : '–'),
    },
  ]);
}

function aims(result: SavedResult): Fact[] {
  const tail: Fact = [
    'Bad scenarios',
    lines(blendText(result)) || 'Each counts by its probability, and no more',
  ];
  if (result.command === 'front') return [tail];
  const goals = Object.entries(result.goals ?? {}).map(
    ([name, goal]) =>
      `${capitalised(measureName(result, name))} ${quantity(goal, unitOf(result, name))}`,
  );
  return [['Aim', capitalised(aimOf(result))], ['Goals', lines(goals)], tail];
}

function sampling(result: SavedResult): Fact[] {
  const { sample } = result;
  const scenarios = `${count(sample.scenarios, 'scenario')}, ${SAMPLING[sample.sampling]}`;
  if (result.command !== 'saa') return [['Sample', scenarios]];
  const { replications, reference, scoring, maxFailureRate } = result;
  const use =
    scoring === 'listed'
      ? 'of the whole list, to choose the design and to test it'
      : 'to choose the design, and as many to test it';
  return [
    ['Sample', `${count(replications, 'replication')} of ${scenarios}`],
    ['Reference', `${count(reference, 'scenario')} ${use}`],
    [
      'Rare outcomes',
      scoring === 'stratified' && 'Drawn on purpose, and weighted by their probabilities',
    ],
    [
      'Unserved scenarios',
      maxFailureRate !== undefined &&
        `A design may fail ${maxFailureRate > 0 ? `up to ${percent(maxFailureRate)}` : 'none'} of those that choose it`,
    ],
  ];
}
