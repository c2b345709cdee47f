/** The tables of settings, factors, waste types, technologies, sources and facilities. */
import { textOf } from '../../../io/tables/table.js';
import { quote, suggestion } from '../../../network/instance/issues.js';
import { FAULTY } from './assembly.js';
import type { Entry } from './assembly.js';
import { CellReader } from './cell-values.js';
import { COLUMNS, NONE, NameIndex, SETTINGS, fold } from './columns.js';
import { splitUnit } from './header.js';
import type { Line, List } from './list.js';
import type { Scenarios } from './scenarios.js';

const PLACE_FIELDS = ['name', 'x', 'y', 'lat', 'lon', 'density', 'description'];

export function readSettings(list: List, instance: Entry): void {
  const { assembly } = list.context;
  const index = new NameIndex<(typeof SETTINGS)[number]>();
  for (const entry of SETTINGS) for (const name of entry.column.names) index.add(name, entry);
  for (const line of list.lines) {
    const label = line.required('setting');
    if (label === undefined) continue;
    const [name, unit] = splitUnit(label.slice(0, 100));
    const setting = index.get(name);
    if (!setting) {
      const known = SETTINGS.map(({ column }) => column.names[0]);
      assembly.fault(line.placeOf('setting'), `unknown setting${suggestion(name, known)}`);
      continue;
    }
    const cell = line.row.cells[list.parts.get('value')!.value!.index];
    if (cell === undefined) continue;
    const origin = line.as(() => 'value');
    const reader = new CellReader(setting.column, unit, assembly.notationOf(list.table));
    const value = assembly.attempt(origin.placeOf, () =>
      setting.column.kind === 'text' && textOf(cell) ? textOf(cell) : reader.number(cell),
    );
    const [field, inner] = setting.path;
    assembly.set(
      inner ? assembly.child(instance, field, origin) : instance,
      inner ?? field,
      value,
      origin,
    );
  }
}

/** One object to a row. */
export function readPlain(list: List): Entry[] {
  return list.lines
    .filter((line) => !refusedAsTotals(line))
    .map((line) => {
      const entry = list.context.assembly.track({}, line);
      line.fill(entry, Object.keys(list.columns));
      return entry;
    });
}

const TOTALS = /^((grand |sub)?totals?|sum|[合总]计):?$/i;

/** Read as one more source, a last row of totals would double the waste. */
function refusedAsTotals(line: Line): boolean {
  const { lines, context } = line.list;
  if (line !== lines.at(-1) || lines.length === 1 || !TOTALS.test(line.text('id') ?? ''))
    return false;
  if ((line.text('name') ?? line.text('description')) !== undefined) return false;
  const advice = 'delete the row, or give it a name or description if it is a real entry';
  context.assembly.fault(line.placeOf('id'), `this looks like a row of totals; ${advice}`);
  return true;
}

/** Gathers the rows that share an id into one object. */
function grouped(list: List, add: (entry: Entry, line: Line, first: boolean) => void): Entry[] {
  const entries = new Map<string, Entry>();
  for (const line of list.lines) {
    const id = line.required('id');
    if (id === undefined) continue;
    if (refusedAsTotals(line)) continue;
    const known = entries.get(id);
    const entry = known ?? list.context.assembly.track({ id }, line);
    entries.set(id, entry);
    add(entry, line, !known);
  }
  return [...entries.values()];
}

/** The waste of a row. With one waste type, the column may be left out. */
function wasteOf(line: Line): string | undefined {
  const { parts, context } = line.list;
  const waste =
    !parts.has('waste') && context.wastes.length === 1 ? context.wastes[0] : line.required('waste');
  if (waste !== '__proto__') return waste;
  context.assembly.fault(line.placeOf('waste'), 'this id is reserved; choose another');
  return undefined;
}

export function readTechnologies(list: List): Entry[] {
  const { assembly } = list.context;
  return grouped(list, (technology, line) => {
    line.fill(technology, ['riskFactor', 'description']);
    const treats = assembly.child(technology, 'treats', line);
    const yields = assembly.track(
      {},
      line.as((field = 'waste') => field),
    );
    line.fill(yields, ['massLoss', 'recyclableFraction']);
    if (Object.keys(yields).length === 0 && line.text('waste') === NONE) return;
    const waste = wasteOf(line);
    if (waste === undefined) return;
    if (!Object.hasOwn(treats, waste)) treats[waste] = yields;
    else
      assembly.repeated(line, 'id', `this technology for ${quote(waste)}`, treats[waste] as Entry);
  });
}

export function readSources(list: List, scenarios: Scenarios): Entry[] {
  const { assembly, wastes } = list.context;
  const long = list.parts.has('amount');
  if (long && list.wastesOf('generation').length > 0) {
    assembly.fault(list.table.place, 'give one column of amounts, or one per waste type, not both');
  }
  const supplied = new Set<string>();
  const sources = grouped(list, (source, line, first) => {
    const id = source.id as string;
    if (!first && !(long && list.parts.has('waste'))) return assembly.repeatedId(line, id, source);
    line.fill(source, PLACE_FIELDS);
    list.noteEmpty(line, 'density', 'nobody is taken to live there');
    const generation = assembly.child(source, 'generation', line);
    for (const waste of long ? [wasteOf(line)] : wastes) {
      if (waste === undefined) continue;
      const key = long ? 'amount' : `generation:${waste}`;
      const origin = line.as(() => (wastes.includes(waste) ? key : 'waste'));
      if (Object.hasOwn(generation, waste)) {
        assembly.repeated(line, 'id', `this source of ${quote(waste)}`, source);
        continue;
      }
      let amount = line.value(key);
      const series = [`${id}: ${waste}`, ...(wastes.length === 1 ? [id] : [])].find((name) =>
        scenarios.has(name),
      );
      if (series !== undefined && (line.isEmpty(key) || !list.parts.has(key))) {
        amount = { values: scenarios.series(series, COLUMNS.sources.generation) };
      } else if (line.isEmpty(key)) {
        amount = assembly.fault(
          origin.placeOf(),
          `the cell is empty; write the amount, or "${NONE}" for none`,
        );
      }
      if (amount !== undefined || list.parts.has(key)) supplied.add(waste);
      assembly.set(generation, waste, amount, origin);
    }
  });
  const lacking =
    long || sources.length === 0 ? [] : wastes.filter((waste) => !supplied.has(waste));
  for (const waste of lacking) {
    assembly.fault(
      list.table.place,
      `there is no column ${quote(waste)} for the amounts of that waste`,
    );
  }
  return sources;
}

const ECHELON_NAMES = new Map(
  Object.entries({
    treatment: [
      'treatment',
      'treatment site',
      'treatment plant',
      'treatment centre',
      'treatment center',
    ],
    recycling: [
      'recycling',
      'recycling site',
      'recycling plant',
      'recycling centre',
      'recycling center',
    ],
    disposal: ['disposal', 'disposal site', 'landfill', 'disposal centre', 'disposal center'],
  }).flatMap(([echelon, names]) => names.map((name) => [fold(name), echelon] as const)),
);

const FACILITY_FIELDS = ['fixedCost', 'capacity', 'minUtilization', 'unitCost', 'unitCostByWaste'];
const SITE_FIELDS = [...PLACE_FIELDS, 'population', 'riskFactor', 'maxTechnologies', 'massLoss'];

/** Which kinds of site have each of the columns that not all have. */
const ONLY_AT: Record<string, readonly string[]> = {
  technology: ['treatment'],
  maxTechnologies: ['treatment'],
  unitCostByWaste: ['treatment'],
  optionDescription: ['treatment'],
  massLoss: ['recycling'],
  population: ['treatment', 'disposal'],
  riskFactor: ['treatment', 'disposal'],
};

/** @param technologies With only one, the column may be left out. */
export function readFacilities(
  list: List,
  technologies: readonly string[],
): Record<string, Entry[]> {
  const { assembly } = list.context;
  const lists: Record<string, Entry[]> = { treatment: [] };
  const echelons = new Map<Entry, string>();
  grouped(list, (site, line, first) => {
    const type = first ? line.required('type') : line.text('type');
    const echelon = type === undefined ? echelons.get(site) : ECHELON_NAMES.get(fold(type));
    if (echelon === undefined) {
      if (type === undefined) return;
      const hint = suggestion(type, ['treatment', 'recycling', 'disposal']);
      return void assembly.fault(line.placeOf('type'), `unknown type ${quote(type)}${hint}`);
    }
    if (echelons.has(site) && (echelon !== 'treatment' || echelons.get(site) !== echelon)) {
      return assembly.repeatedId(line, site.id as string, site);
    }
    if (!echelons.has(site)) (lists[echelon] ??= []).push(site);
    echelons.set(site, echelon);

    const belongs = (field: string): boolean => ONLY_AT[field]?.includes(echelon) ?? true;
    for (const field of Object.keys(ONLY_AT).filter((name) => !belongs(name))) {
      const keys = list.columns[field].byWaste
        ? list.wastesOf(field).map((waste) => `${field}:${waste}`)
        : [field];
      for (const key of keys) {
        const value = line.value(key);
        if (value === undefined || value === FAULTY || value === NONE || value === 0) continue;
        assembly.fault(
          line.placeOf(key),
          `this does not apply to a ${echelon} site; leave it empty`,
        );
      }
    }
    line.fill(site, SITE_FIELDS.filter(belongs));
    if (echelon !== 'recycling' && site.density === undefined && site.population === undefined) {
      for (const key of ['density', 'population'])
        list.noteEmpty(line, key, 'nobody is exposed there');
    }
    const facility = echelon === 'treatment' ? optionOf(site, line, technologies) : site;
    if (!facility) return;
    line.fill(facility, FACILITY_FIELDS.filter(belongs));
    if (!facility.unitCostByWaste) list.noteEmpty(line, 'unitCost', 'processing costs nothing');
  });
  return lists;
}

/** Undefined for a site that offers no technology. */
function optionOf(site: Entry, line: Line, technologies: readonly string[]): Entry | undefined {
  const { assembly } = line.list.context;
  const options = (site.options ??= []) as Entry[];
  const implied = !line.list.parts.has('technology') && technologies.length === 1;
  const technology = implied ? technologies[0] : line.value('technology');
  if (technology === NONE && !technologies.includes(NONE)) return undefined;
  const option = assembly.track({}, line);
  assembly.set(option, 'technology', technology, line);
  assembly.set(option, 'description', line.value('optionDescription'), line);
  options.push(option);
  return option;
}
