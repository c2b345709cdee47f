/** One objective against the other: the weight sweep (Figure 5, Table 8) and the exact front. */
import { atBothWidths, COLOUR, legend } from '../charts/plot.js';
import { tradeOffChart, type TradeOffPoint } from '../charts/trade-off.js';
import { capitalised, list, number, percent, percentLimit } from '../format.js';
import { type Column, type Content, figure, html, paragraph, section, table } from '../html.js';
import type { SavedDesign, SavedResult, SavedSaa } from '../saved-result.js';
import {
  confidenceText,
  decisionName,
  designText,
  isNetwork,
  measureName,
  nameOf,
  someOf,
  titleOf,
  unitOf,
} from '../terms.js';
import { isSamePoint, type Shown, type TradeOff, tradeOffOf } from '../trade-off-designs.js';

const RULED_OUT = 'Ruled out';

export function tradeOffSection(result: SavedResult): Content {
  const shown = tradeOffOf(result);
  if (!shown) return undefined;
  const study = result.command === 'saa' ? result : undefined;
  return section(
    'trade-off',
    `The trade-off between ${list(shown.names.map((name) => nameOf(result, name)))}`,
    comparison(result, shown),
    landmarkTable(result, shown),
    study && ruledOutText(study, shown),
    chartFigure(result, shown),
    designTable(result, shown),
    study && shown.sweep.length > 0 && [html`<h3>By weight</h3>`, sweepTable(study, shown)],
    shown.front.length > 0 && [html`<h3>The exact front</h3>`, frontTable(result, shown)],
  );
}

/** "Cheapest" */
export function extremeName(result: SavedResult, objective: string): string {
  if (!isNetwork(result)) return `Best in ${nameOf(result, objective)}`;
  return objective === 'cost' ? 'Cheapest' : 'Safest';
}

function comparison(result: SavedResult, shown: TradeOff): Content {
  const { names, chosen, extremes } = shown;
  if (!chosen) return undefined;
  const proviso = shown.front.some(({ ruledOut }) => ruledOut) ? ' that is not ruled out' : '';
  const sentences = extremes.map((extreme, i) => {
    if (!extreme) return false;
    const label = extremeName(result, names[i]).replace(/^./, (first) => first.toLowerCase());
    if (isSamePoint(shown, chosen, extreme)) return `It is the ${label}${proviso}.`;
    const changes = [i, 1 - i].map((k) => {
      const change = (extreme.values[k] - chosen.values[k]) / Math.abs(chosen.values[k]);
      const name = measureName(result, names[k]);
      if (!isFinite(change) && change > 0) return `more ${name}`;
      if (!isFinite(change) && change < 0) return `less ${name}`;
      if (!(Math.abs(change) >= 5e-4)) return `about the same ${name}`;
      return `${percent(Math.abs(change))} ${change < 0 ? 'less' : 'more'} ${name}`;
    });
    const which =
      extreme.letter === chosen.letter ? 'the same design operated otherwise' : extreme.letter;
    return `The ${label}${proviso}, ${which}, would give ${list(changes)}.`;
  });
  return (
    sentences.some(Boolean) &&
    paragraph(`The recommended design is ${chosen.letter}.`, ...sentences)
  );
}

/** The points that have a name of their own. */
function landmarks(result: SavedResult, shown: TradeOff): (Shown & { name: string })[] {
  const { names, chosen, extremes } = shown;
  return [
    ...(chosen ? [{ ...chosen, name: 'Recommended' }] : []),
    ...extremes.flatMap((point, i) =>
      point ? { ...point, name: extremeName(result, names[i]) } : [],
    ),
  ];
}

function landmarkTable(result: SavedResult, shown: TradeOff): Content {
  const rows = landmarks(result, shown);
  return (
    rows.length > 1 &&
    table(
      rows,
      [
        { heading: 'Choice', cell: ({ name }) => name },
        ...scoreColumns(result, shown),
        rows.some(({ failures }) => failures?.count) && unservedColumn(),
      ],
      (row) => shown.chosen !== undefined && row === rows[0],
    )
  );
}

function chartFigure(result: SavedResult, shown: TradeOff): Content {
  const { names, chosen, sweep, front } = shown;
  const singles = shown.singles.filter((one) => !sweep.some((s) => isSamePoint(shown, one, s)));
  const named = landmarks(result, shown);
  const point = (one: Shown, role: TradeOffPoint['role']): TradeOffPoint[] => {
    const [x, y] = one.values;
    const rank = named.some((landmark) => isSamePoint(shown, one, landmark)) ? 0 : 1;
    return one.values.length > 0 ? [{ x, y, role, rank, label: one.letter }] : [];
  };
  const points = [
    ...(chosen ? point(chosen, 'chosen') : []),
    ...sweep.flatMap((one) => point(one, 'sweep')),
    ...singles.flatMap((one) => point(one, 'single')),
    ...front.flatMap((one) =>
      point(one, one.ruledOut ? 'ruled-out' : one.design.supported ? 'front' : 'hidden'),
    ),
  ];
  if (points.length === 0) return undefined;
  const has = (role: TradeOffPoint['role']): boolean => points.some((one) => one.role === role);
  const [across, up] = names.map((name) => ({
    name: titleOf(result, name),
    unit: unitOf(result, name),
  }));
  const key = legend([
    has('chosen') && ['◉', COLOUR.contrast, 'Recommended'],
    has('sweep') && ['●', COLOUR.accent, 'Chosen for some weights'],
    !has('sweep') && has('single') && ['●', COLOUR.accent, 'Chosen for one objective alone'],
    has('front') && ['■', COLOUR.muted, 'Exact front'],
    has('hidden') && ['□', COLOUR.muted, 'On the front, but reached by no weights'],
    has('ruled-out') && ['✕', COLOUR.alarm, `${RULED_OUT}: fails scenarios`],
  ]);
  return figure(
    [key, atBothWidths((width) => tradeOffChart(points, across, up, width))],
    'Each letter is a design. One design can appear at several points, because it can be operated more for one objective or for the other.',
    (sweep.length > 1 || front.length > 1) && 'The lines only guide the eye.',
    result.command === 'saa' &&
      front.length > 0 &&
      (front.every(({ comparable }) => comparable)
        ? 'The front was found on one sample. Every point here is scored on the same test scenarios, so all can be compared.'
        : 'The front was found on one sample and not tested on others, so it cannot be compared with the round points: a design on it may look better only because it cannot serve scenarios that they must.'),
  );
}

function ruledOutText({ maxFailureRate }: SavedSaa, { front }: TradeOff): Content {
  const letters = ruledOutLetters(front);
  if (letters.length === 0) return undefined;
  const allowed = maxFailureRate ? `more than ${percent(maxFailureRate)}` : 'some';
  return paragraph(
    `The study rules out ${list(letters)}, for failing to serve ${allowed} of the scenarios that chose or tested the designs.`,
    'Such a design can look better than it is: it saves on capacity, and its figures leave out the scenarios that it fails.',
  );
}

function ruledOutLetters(points: readonly Shown[]): string[] {
  return [...new Set(points.filter(({ ruledOut }) => ruledOut).map(({ letter }) => letter))];
}

function designTable(result: SavedResult, { all, chosen }: TradeOff): Content {
  const designs = all.filter(
    (one, k) => all.findIndex(({ letter }) => letter === one.letter) === k,
  );
  const ruledOut = ruledOutLetters(all);
  const isShared = (name: string): boolean =>
    designs.every(({ design }) => design.open.includes(name));
  const shared =
    isNetwork(result) && designs.length > 1 ? designs[0].design.open.filter(isShared) : [];
  const own = ({ open }: SavedDesign): SavedDesign => ({
    open: open.filter((name) => !shared.includes(name)),
    variables: {},
  });
  const heading = shared.length > 0 ? 'Also open' : 'Open facilities';
  return [
    shared.length > 0 &&
      paragraph(`Every design has ${someOf(shared.map((name) => decisionName(result, name)))}.`),
    table(
      designs,
      [
        { heading: 'Design', key: true, cell: ({ letter }) => letter },
        {
          heading: isNetwork(result) ? heading : 'Decisions',
          cell: ({ design, letter }) => [
            ruledOut.includes(letter) && html`<b class="alarm">${RULED_OUT}:</b> `,
            designText(result, shared.length > 0 ? own(design) : design),
          ],
        },
      ],
      ({ letter }) => letter === chosen?.letter,
    ),
  ];
}

function scoreColumns(result: SavedResult, { names, scales }: TradeOff): Column<Shown>[] {
  return [
    { heading: 'Design', key: true, cell: ({ letter }) => letter },
    ...names.map((name, i): Column<Shown> => ({
      heading: capitalised(measureName(result, name)),
      unit: scales[i].unit,
      numeric: true,
      cell: ({ values }) => (values.length > 0 ? scales[i].text(values[i]) : '–'),
    })),
  ];
}

function unservedColumn(): Column<Shown> {
  return {
    heading: 'Unserved scenarios',
    numeric: true,
    cell: ({ failures }) => {
      if (!failures) return '–';
      const { count, scenarios, rate } = failures;
      return count > 0 ? `${number(count)} of ${number(scenarios)} (${percent(rate)})` : 'None';
    },
  };
}

function sweepTable(study: SavedSaa, shown: TradeOff): Content {
  const { names, sweep } = shown;
  return table(sweep, [
    {
      heading: `Weight on ${names[0]}`,
      numeric: true,
      cell: ({ design }) => number(design.weights[0], 3),
    },
    ...scoreColumns(study, shown),
    ...names.map((name): Column<(typeof sweep)[number]> => ({
      heading: `${capitalised(name)} off goal`,
      numeric: true,
      cell: ({ design: { deviations } }) => (deviations ? percent(deviations[name]) : '–'),
    })),
    {
      heading: 'Gap, at most',
      unit: `${confidenceText(study)} confidence`,
      numeric: true,
      cell: ({ design }) => percentLimit(design.gap?.relativeLimit),
    },
    sweep.some(({ failures }) => failures?.count) && unservedColumn(),
  ]);
}

function frontTable(result: SavedResult, shown: TradeOff): Content {
  // Two caps can lead to one way of operating a design on the test scenarios.
  const front = shown.front.filter(
    (one, k) => !one.failures || !isSamePoint(shown, one, shown.front[k - 1]),
  );
  const yesOrNo = (is: boolean): string => (is ? 'Yes' : 'No');
  return table(front, [
    ...scoreColumns(result, shown),
    front.some(({ failures }) => failures) && unservedColumn(),
    front.some(({ ruledOut }) => ruledOut) && {
      heading: RULED_OUT,
      numeric: true,
      cell: ({ ruledOut }) => (ruledOut ? html`<b class="alarm">Yes</b>` : 'No'),
    },
    {
      heading: 'Reached by weights',
      numeric: true,
      cell: ({ design }) => yesOrNo(design.supported),
    },
    front.some(({ design }) => design.status !== 'optimal') && {
      heading: 'Proven',
      numeric: true,
      cell: ({ design }) => yesOrNo(design.status === 'optimal'),
    },
  ]);
}
