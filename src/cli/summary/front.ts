/** The trade-off front: on its own sample and, in a study, on the fresh one. */
import { isBlended } from '../../report/terms.js';
import type { Design, FreshScore, FrontPoint } from '../../study/results.js';
import { table } from '../columns.js';
import { figure, gapLimit, percent } from '../text.js';
import { against, brief } from './designs.js';
import type { Names } from './names.js';
import { objectiveNames, sampleOf, type Shown } from './parts.js';

type Scores = Pick<FreshScore, 'objectives' | 'tail'>;

/** @param chosen The recommended design, if there is one to compare with. */
export function frontLines(
  result: Shown,
  front: readonly FrontPoint[],
  names: Names,
  chosen?: Design,
): string[] {
  if (front.length === 0) return [];
  const common = front[0].open.filter((id) => front.every(({ open }) => open.includes(id)));
  const isShared = !chosen && front.length > 1 && common.length > 0;
  const designOf = (point: Design): string => {
    if (chosen) return against(chosen, point, names);
    if (!isShared) return brief(point, names);
    const open = point.open.filter((id) => !common.includes(id));
    const variables = Object.entries(point.variables).filter(([id]) => !common.includes(id));
    return brief({ open, variables: Object.fromEntries(variables) }, names);
  };
  const rows = front.map((point, k) => [
    `${k + 1}${point.supported ? '' : '*'}`,
    ...scoreCells(result, point),
    designOf(point) +
      (point.status === 'optimal' ? '' : ` (gap ${gapLimit(point.gap)})`) +
      (point.fresh?.ruledOut ? ' (ruled out)' : ''),
  ]);
  const heads = ['Point', ...scoreHeads(result), isShared ? 'Also open' : 'Design'];
  // A study's samples may have grown since, but the front keeps the size of the first.
  const { scenarios } = 'rounds' in result ? result.rounds[0] : result.sample;
  return [
    `Trade-off front on ${sampleOf({ ...result, sample: { ...result.sample, scenarios } })}:`,
    ...(isShared
      ? [`  Open at every point: ${names.list(common.map((id) => names.label(id)))}`]
      : []),
    ...scoreTable(heads, rows),
    ...(front.every(({ supported }) => supported)
      ? []
      : ['  * Inside the convex hull, where no weighted sum looks.']),
  ];
}

export function freshFrontLines(result: Shown, front: readonly FrontPoint[]): string[] {
  const scored = front.flatMap(({ fresh }, k) => (fresh ? { point: k + 1, ...fresh } : []));
  // On listed scenarios the front's own figures are exact already.
  if (scored.length === 0 || result.sample.sampling === 'listed') return [];
  const rows = scored.map(({ point, failures, ruledOut, ...scores }) => [
    String(point),
    ...scoreCells(result, scores),
    failures.count > 0 ? `${figure(failures.count)} (${percent(failures.rate)})` : '0',
    ruledOut ? 'ruled out' : '',
  ]);
  return [
    `The same designs on the ${figure(scored[0].failures.scenarios)} scenarios that scored the recommendation:`,
    ...scoreTable(['Point', ...scoreHeads(result), 'Fails', ''], rows),
    ...(scored.some(({ failures }) => failures.count > 0)
      ? ['  Figures leave out the scenarios that a design fails, which flatters it.']
      : []),
    ...(scored.some(({ ruledOut }) => ruledOut)
      ? [
          '  Ruled out: it fails more of these or of the reference scenarios than --max-failure-rate allows.',
        ]
      : []),
  ];
}

function scoreTable(heads: string[], rows: string[][]): string[] {
  return table(`l${'r'.repeat(heads.length - 2)}l`, [heads, ...rows]);
}

function scoreHeads(result: Shown): string[] {
  return objectiveNames(result).flatMap((name) =>
    isBlended(result, name) ? [`Blended ${name}`, `Mean ${name}`] : [name],
  );
}

function scoreCells(result: Shown, { objectives, tail }: Scores): string[] {
  return objectiveNames(result).flatMap((name) => {
    const mean = objectives?.[name];
    return (isBlended(result, name) ? [tail?.[name].blend ?? mean, mean] : [mean]).map(figure);
  });
}
