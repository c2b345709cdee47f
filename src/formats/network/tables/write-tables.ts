/** Lays an instance out as tables that read back as the same instance. */
import { cleanText } from '../../../io/tables/table.js';
import type { Sheet } from '../../../io/tables/table.js';
import { LEGS, PLACE_LISTS, entryOf } from '../../../network/instance/instance.js';
import type {
  FacilityChoice,
  NetworkInstance,
  Quantity,
} from '../../../network/instance/instance.js';
import { formatPath, quote } from '../../../network/instance/issues.js';
import type { Path } from '../../../network/instance/issues.js';
import { LEG_NAMES } from '../../../network/layout.js';
import { InputError } from '../../../problem/errors.js';
import type { InputIssue } from '../../../problem/errors.js';
import { facilitiesOf } from '../validation/check-facilities.js';
import { formatQuantity, isDash } from './cell-values.js';
import {
  COLUMNS,
  NONE,
  PLANNING_SETTING,
  SETTINGS,
  TABLE_NAMES,
  fold,
  legLabel,
} from './columns.js';
import type { Column } from './columns.js';

/** A row's values, by the keys of its columns. */
interface Values extends Record<string, unknown> {
  /** What to call its series of scenario values, if not by its id. */
  subject?: string;
  /** It adds a technology or a size to the site of the row above. */
  continued?: boolean;
}

/** More series than this are easier to read, and fit a sheet, as rows. */
const MOST_SERIES_ACROSS = 100;

/** Left empty, these would be taken for an oversight. */
const NEVER_EMPTY = {
  sources: ['density', 'generation'],
  facilities: ['density', 'population', 'unitCost'],
  routes: ['unitCost', 'costPerKm', 'population'],
};

const ALWAYS_WRITTEN = ['id', 'type', 'leg', 'setting', 'value', 'generation', 'waste'];

export function instanceSheets(instance: NetworkInstance): Sheet[] {
  checkIds(instance);
  const series = new SeriesTable();
  const wastes = instance.wasteTypes.map(({ id }) => id);
  let hasPlanningColumns = false;
  const sheet = (kind: keyof typeof COLUMNS, rows: readonly object[]): Sheet => {
    const lines = rows as Values[];
    const dashed: string[] = entryOf(NEVER_EMPTY, kind) ?? [];
    const columns = Object.entries<Column>(COLUMNS[kind]).flatMap(([key, column]) =>
      (column.byWaste ? wastes : [undefined]).flatMap((waste) => {
        const title = waste === undefined ? column.names[0] : `${column.names[0]}: ${waste}`;
        const valueOf = (line: Values): unknown =>
          waste === undefined ? line[key] : entryOf(line[key] as Values | undefined, waste);
        const always =
          (kind === 'facilities' && key === 'unitCost') ||
          (ALWAYS_WRITTEN.includes(key) &&
            !(kind === 'routes' || (kind === 'sources' && key === 'waste')));
        if (!always && lines.every((line) => valueOf(line) === undefined)) return [];
        if (column.topic) hasPlanningColumns = true;
        const cell = (line: Values): string | number | undefined => {
          const value = valueOf(line);
          const isGap = dashed.includes(key) && (!line.continued || key === 'unitCost');
          if (value === undefined) return isGap ? NONE : undefined;
          if (typeof value === 'string') return value;
          const name = `${line.subject ?? line.id} ${title.replace(':', '')}`;
          return formatQuantity(value as Quantity, (values) => series.add(name, values));
        };
        return [{ title, cell }];
      }),
    );
    const body = lines.map((line) => columns.map(({ cell }) => cell(line)));
    return { name: TABLE_NAMES[kind][0], rows: [columns.map(({ title }) => title), ...body] };
  };

  const links = linkRows(instance);
  const sheets = [
    sheet('wasteTypes', wasteRows(instance)),
    sheet('technologies', technologyRows(instance)),
    sheet('sources', instance.sources),
    sheet('facilities', facilityRows(instance)),
    sheet('legs', legRows(instance)),
    ...(links.length > 0 ? [sheet('routes', links)] : []),
    ...(instance.factors ? [sheet('factors', instance.factors)] : []),
  ];
  if (instance.probabilities || series.size > 0)
    sheets.push(series.sheet(instance.probabilities ?? [1]));
  const confirmation = hasPlanningColumns ? [{ setting: PLANNING_SETTING, value: 'yes' }] : [];
  return [sheet('settings', [...settingRows(instance), ...confirmation]), ...sheets];
}

function checkIds(instance: NetworkInstance): void {
  const lists = ['factors', 'wasteTypes', 'technologies', ...PLACE_LISTS] as const;
  const issues: InputIssue[] = [];
  const check = (id: string, path: Path, meansNone = id === NONE): void => {
    if (cleanText(id) === id && !/\p{Cc}/u.test(id) && !meansNone && id.length <= 200) return;
    const advice = 'take out its outer spaces or unusual characters';
    const message = `a table cannot keep the id ${quote(id)} as it is; ${advice}`;
    issues.push({ place: formatPath([...path, 'id']), message });
  };
  for (const list of lists) instance[list]?.forEach(({ id }, k) => check(id, [list, k]));
  for (const { facility, path } of facilitiesOf(instance)) {
    (facility as FacilityChoice).sizes?.forEach(({ id }, k) =>
      check(id, [...path, 'sizes', k], isDash(id)),
    );
  }
  if (issues.length > 0) throw new InputError(issues);
}

function settingRows(instance: NetworkInstance): Values[] {
  const dense = PLACE_LISTS.some((list) => instance[list]?.some((place) => 'density' in place));
  return SETTINGS.flatMap(({ column, path }) => {
    const stored = path.reduce<unknown>(
      (node, step) => (node as Values | undefined)?.[step],
      instance,
    );
    // Left unsaid, the reader would derive exposure from the densities.
    const value = stored ?? (path[0] === 'exposure' && dense ? 0 : undefined);
    return value === undefined ? [] : [{ setting: column.names[0], value }];
  });
}

function wasteRows({ wasteTypes }: NetworkInstance): Values[] {
  return wasteTypes.map(({ overflow, ...waste }) => ({
    ...waste,
    overflowCost: overflow?.unitCost,
    overflowRisk: overflow?.unitRisk,
  }));
}

function technologyRows({ technologies }: NetworkInstance): Values[] {
  return technologies.flatMap(({ treats, ...technology }) => {
    const rows = Object.entries(treats).map(([waste, yields]) => ({
      ...technology,
      waste,
      ...yields,
    }));
    return rows.length > 0 ? rows : [{ ...technology, waste: NONE }];
  });
}

function facilityRows(instance: NetworkInstance): Values[] {
  const treatment = instance.treatment.flatMap(({ options, ...site }): Values[] => {
    if (options.length === 0) return [{ ...site, type: 'treatment', technology: NONE }];
    // What belongs to the site stands once, so that there is one cell to change.
    return options.flatMap(({ description, ...option }, k) =>
      sizeRows({
        ...(k === 0 ? site : { id: site.id, continued: true }),
        ...option,
        type: 'treatment',
        optionDescription: description,
        subject: options.length > 1 ? `${site.id} ${option.technology}` : site.id,
      }),
    );
  });
  const others = (['recycling', 'disposal'] as const).flatMap((type) =>
    (instance[type] ?? []).flatMap((site) => sizeRows({ ...site, type })),
  );
  return [...treatment, ...others];
}

/** What all sizes share stands in the first row. That has no size if it holds their defaults. */
function sizeRows({ sizes, ...facility }: Values & FacilityChoice): Values[] {
  if (!sizes) return [facility];
  const { id, type, technology, subject = id as string } = facility;
  const rows = sizes.map(({ id: size, description, ...figures }) => ({
    id,
    type,
    technology,
    continued: true,
    size,
    ...figures,
    sizeDescription: description,
  }));
  const named = rows.map((row) => ({ ...row, subject: `${subject} ${row.size}` }));
  if ((facility.unitCost ?? facility.minUtilization) !== undefined) return [facility, ...named];
  return [{ ...facility, ...rows[0], continued: facility.continued }, ...named.slice(1)];
}

function legRows({ routes }: NetworkInstance): Values[] {
  return LEG_NAMES.flatMap((name) => {
    const [leg, label] = [routes[name], legLabel(name)];
    const pairs = leg?.links?.length === 0 ? 'listed' : undefined;
    return leg ? [{ ...leg, leg: label, subject: label, pairs }] : [];
  });
}

function linkRows(instance: NetworkInstance): Values[] {
  // Only the id of a source that is also that of a site leaves the leg in doubt.
  const sources = new Set(instance.sources.map(({ id }) => id));
  const shared = instance.treatment.some(({ id }) => sources.has(id));
  return LEG_NAMES.flatMap((name) =>
    (instance.routes[name]?.links ?? []).map((link) => ({
      ...link,
      leg: shared && LEGS[name].to === 'recycling' ? legLabel(name) : undefined,
      subject: `${link.from} to ${link.to}`,
    })),
  );
}

class SeriesTable {
  private readonly series = new Map<string, { name: string; values: number[] }>();

  get size(): number {
    return this.series.size;
  }

  add(wanted: string, values: number[]): string {
    const plain = wanted.replace(/[[\]\s]+/g, ' ').trim();
    const name = this.series.has(fold(plain)) ? `${plain} no. ${this.size}` : plain;
    if (this.series.has(fold(name))) return this.add(`${name} b`, values);
    this.series.set(fold(name), { name, values });
    return name;
  }

  sheet(probabilities: readonly number[]): Sheet {
    const rows = [
      ['scenario', ...probabilities.map((_, k) => k + 1)],
      ['probability', ...probabilities],
      ...[...this.series.values()].map(({ name, values }) => [name, ...values]),
    ];
    const down = (): Sheet['rows'] => rows[0].map((_, k) => rows.map((row) => row[k]));
    return { name: TABLE_NAMES.scenarios[0], rows: this.size > MOST_SERIES_ACROSS ? rows : down() };
  }
}
