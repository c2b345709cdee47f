/** The value of the stochastic solution (equation 30, Table 9) and of perfect information. */
import { capitalised, list, number, percent, quantity, scaleFor } from '../format.js';
import { type Column, type Content, html, paragraph, section, table } from '../html.js';
import type { SavedResult, SavedSaa, SavedSavings, SavedSweepPoint } from '../saved-result.js';
import {
  confidenceText,
  decisionName,
  designKey,
  designText,
  failuresText,
  fullMeasureName,
  measureName,
  objectiveNames,
  unitOf,
} from '../terms.js';
import { intervalText } from './bounds.js';

export function uncertaintySection(result: SavedResult): Content {
  if (result.command !== 'saa') return undefined;
  const { vss, evpi } = result;
  const sweep = (result.sweep ?? []).filter((point) => point.vss);
  if (!vss && !evpi && sweep.length === 0) return undefined;
  return section(
    'uncertainty',
    'What planning for uncertainty is worth',
    vss && paragraph(...meanValueStory(result, vss)),
    evpi &&
      paragraph(
        `If the scenario were known before anything is built, the best design for it would ${effect(result, evpi)}.`,
        'That is the expected value of perfect information: no forecast is worth more.',
      ),
    savingsTable(result),
    sweep.length > 0 && [html`<h3>By weight</h3>`, sweepTable(result, sweep)],
  );
}

function meanValueStory(
  result: SavedSaa,
  { meanValue, repaired, savings }: NonNullable<SavedSaa['vss']>,
): Content[] {
  const planned = 'Planning for the average scenario alone';
  if (!meanValue) return [`${planned} gives no design at all.`];
  if (designKey(meanValue) === designKey(result)) {
    return [
      `${planned} gives the same design, so here the value of the stochastic solution is zero.`,
    ];
  }
  const fails = meanValue.failures.count > 0;
  const added = repaired?.added.map((name) => decisionName(result, name)) ?? [];
  return [
    `${planned} would choose ${designText(result, meanValue)}.`,
    fails && `That design cannot serve ${failuresText(meanValue.failures)}.`,
    repaired === null && 'Nothing that could be added to it would mend that.',
    added.length > 0 && `The best way to mend it is to add ${list(added)}.`,
    !!repaired?.failures.count && `Even then it cannot serve ${failuresText(repaired.failures)}.`,
    savings !== null &&
      `Against ${repaired ? 'the mended design' : 'it'}, the recommended design would ${effect(result, savings)}. This is the value of the stochastic solution.`,
  ];
}

/** "improve expected cost by 5.2 million yuan (12.1%) and worsen …" */
function effect(result: SavedSaa, { objectives }: SavedSavings): string {
  return list(
    Object.entries(objectives).map(([objective, { mean, relative }]) => {
      const name = fullMeasureName(result, objective);
      if (mean === 0 || Math.abs(relative ?? 1) < 1e-9) return `leave ${name} as it is`;
      const share = relative === null ? '' : ` (${percent(Math.abs(relative))})`;
      const size = quantity(Math.abs(mean), unitOf(result, objective));
      return `${mean > 0 ? 'improve' : 'worsen'} ${name} by ${size}${share}`;
    }),
  );
}

function savingsTable(result: SavedSaa): Content {
  const measures = [
    ['Stochastic solution', result.vss?.savings],
    ['Perfect information', result.evpi],
  ] as const;
  const rows = measures
    .filter(([, savings]) =>
      Object.values(savings?.objectives ?? {}).some(({ mean }) => mean !== 0),
    )
    .flatMap(([measure, savings]) =>
      Object.entries(savings?.objectives ?? {}).map(([objective, saving]) => {
        const scale = scaleFor(
          [saving.mean, ...(saving.interval ?? [])],
          unitOf(result, objective),
        );
        return { measure, name: capitalised(measureName(result, objective)), saving, scale };
      }),
    );
  return (
    rows.length > 0 &&
    table(rows, [
      { heading: 'Value of', cell: ({ measure }) => measure },
      { heading: 'Objective', cell: ({ name, scale }) => `${name}, ${scale.unit}` },
      { heading: 'Gain', numeric: true, cell: ({ saving, scale }) => scale.text(saving.mean) },
      {
        heading: 'Interval',
        unit: `${confidenceText(result)} confidence`,
        numeric: true,
        cell: ({ saving, scale }) => intervalText(saving, scale.text),
      },
      { heading: 'Share', numeric: true, cell: ({ saving }) => shareText(saving.relative) },
    ])
  );
}

function sweepTable(result: SavedSaa, sweep: readonly SavedSweepPoint[]): Content {
  const names = objectiveNames(result);
  const rival = (point: SavedSweepPoint): string => {
    const { meanValue, repaired } = point.vss ?? {};
    if (!meanValue) return 'None';
    if (designKey(meanValue) === designKey(point)) return 'The same design';
    const added = repaired?.added.map((name) => decisionName(result, name)) ?? [];
    return designText(result, meanValue) + (added.length > 0 ? `; mended with ${list(added)}` : '');
  };
  return table(sweep, [
    {
      heading: `Weight on ${names[0]}`,
      numeric: true,
      cell: ({ weights }) => number(weights[0], 3),
    },
    { heading: 'Design for the average scenario', cell: rival },
    {
      heading: 'Unserved scenarios',
      unit: 'before mending',
      numeric: true,
      cell: ({ vss }) => shareText(vss?.meanValue?.failures.rate),
    },
    ...names.map((name): Column<SavedSweepPoint> => ({
      heading: `Gain in ${measureName(result, name)}`,
      numeric: true,
      cell: ({ vss }) => shareText(vss?.savings?.objectives[name]?.relative),
    })),
  ]);
}

function shareText(share: number | null | undefined): string {
  return typeof share === 'number' ? percent(share) : '–';
}
