/** Makes a draft instance of a folder of CSV tables or a workbook. */
import { Notation } from '../../../io/tables/notation.js';
import { parseTables } from '../../../io/tables/table.js';
import type { CountedTable, Table } from '../../../io/tables/table.js';
import { PAPER_EXPOSURE } from '../../../network/instance/geography.js';
import { hasDistribution } from '../../../network/instance/has-distribution.js';
import { NETWORK_FORMAT, PLACE_LISTS } from '../../../network/instance/instance.js';
import { quote } from '../../../network/instance/issues.js';
import {
  LIMITS,
  type SampleSizes,
  checkDraws,
  overLimit,
} from '../../../network/instance/limits.js';
import { InputError } from '../../../problem/errors.js';
import type { Draft, FaultFinder, ReadOptions } from '../draft.js';
import { Conversions } from '../units/conversions.js';
import { Assembly, FAULTY } from './assembly.js';
import type { Entry } from './assembly.js';
import { COLUMNS, TABLE_NAMES, matrixField } from './columns.js';
import type { TableKind, Topic } from './columns.js';
import { readFactors, readSources, readTechnologies, readWasteTypes } from './entities.js';
import { readFacilities } from './facilities.js';
import { HEADER_DEPTH, Vocabulary } from './header.js';
import { List } from './list.js';
import type { ListContext } from './list.js';
import { exactKindOf, kindOf, openTables } from './open-tables.js';
import { settlePositions } from './places.js';
import { PlanningColumns, settlePlanningColumns } from './planning-columns.js';
import type { TableDraft } from './planning-columns.js';
import { type RouteCheck, Routes } from './routes.js';
import { Scenarios } from './scenarios.js';
import { readSettings } from './settings.js';
import { tidied } from './tidy.js';

/**
 * @param bytes The workbook at `path`; without them, `path` is a folder.
 * @param faultsOf Tells whether doubtful columns hold what the model expects.
 */
export async function readTables(
  path: string,
  bytes: Buffer | undefined,
  options: ReadOptions & SampleSizes,
  faultsOf: FaultFinder,
): Promise<Draft> {
  const counted = await openTables(path, bytes, options);
  const hasScenarios = counted.some(({ name }) => kindOf(name) === 'scenarios');
  let isCertain: boolean | undefined;
  const listed = (): boolean =>
    hasScenarios || (isCertain ??= !showsDistribution(path, counted, options));
  const checkRoutes: RouteCheck = (routes, place) => {
    checkRouteCount(routes, place);
    checkDraws(routes, options, listed);
  };
  for (const { name, size, place } of counted) {
    if (kindOf(name) === 'routes') checkRoutes(size.rows - 1, place);
  }
  const tables = parseTables(counted);
  const draft = await settlePlanningColumns(
    (ignored) => draftOf(path, tables, options, checkRoutes, ignored),
    faultsOf,
  );
  for (const warning of new Set(draft.warnings)) options.onWarning?.(warning);
  return draft;
}

function checkRouteCount(routes: number, place: string): void {
  if (routes > LIMITS.routes)
    throw InputError.at(place, overLimit(routes, 'routes', LIMITS.routes));
}

/** Routes tend to be alike, so a few rows below the header stand for millions. */
const FIRST_ROUTES = HEADER_DEPTH + 10;

/** A quick look, which misses a distribution that only later routes have. */
function showsDistribution(
  path: string,
  counted: readonly CountedTable[],
  { decimalMark }: ReadOptions,
): boolean {
  const tables = parseTables(counted, (name) =>
    kindOf(name) === 'routes' ? FIRST_ROUTES : undefined,
  );
  return hasDistribution(draftOf(path, tables, { decimalMark }, checkRouteCount).data as Entry);
}

function draftOf(
  path: string,
  tables: readonly Table[],
  options: ReadOptions,
  checkRoutes: RouteCheck,
  ignored: readonly Topic[] = [],
): TableDraft {
  const notations = new Map<string, Notation>();
  for (const { file, delimiter } of tables) {
    notations.set(file, new Notation(options.decimalMark, delimiter === ','));
  }
  const conversions = new Conversions();
  const assemble = (): [Entry, Assembly, PlanningColumns] => {
    const assembly = new Assembly(path, (table) => notations.get(table.file)!, conversions);
    const planning = new PlanningColumns(ignored);
    return [
      assembleInstance(
        path,
        tables.map((table) => tidied(table, assembly)),
        { assembly, planning },
        checkRoutes,
      ),
      assembly,
      planning,
    ];
  };
  let [data, assembly, planning] = assemble();
  // What comes late can settle how an early number is to be read, and in which unit.
  if ([...notations.values(), conversions].filter((one) => one.reconsider()).length > 0) {
    for (const notation of notations.values()) notation.restart();
    [data, assembly, planning] = assemble();
  }
  for (const [file, { inference }] of notations) if (inference) assembly.warn(file, inference);
  conversions.report(path, assembly);
  const units = Object.entries(conversions.units((data.units ?? {}) as Entry));
  for (const [field, label] of units) if (label) ((data.units ??= {}) as Entry)[field] = label;
  const { issues, warnings } = assembly;
  return {
    data,
    issues,
    warnings,
    planning,
    conversions: conversions.list(),
    hasPlanarUnit: assembly.hasPlanarUnit,
    locate: (at) => assembly.locate(data, at),
  };
}

const KEY_COLUMNS = {
  settings: ['setting', 'value'],
  facilities: ['id', 'type'],
  legs: ['leg'],
  routes: ['from', 'to'],
};

function assembleInstance(
  path: string,
  tables: readonly Table[],
  { assembly, planning }: Pick<ListContext, 'assembly' | 'planning'>,
  checkRoutes: RouteCheck,
): Entry {
  const only = (kind: TableKind): Table | undefined => {
    const isExact = ({ name }: Table): boolean => exactKindOf(name) === kind;
    const found = tables.filter(({ name }) => kindOf(name) === kind);
    const table = found.find(isExact) ?? found[0];
    for (const extra of found.filter((other) => other !== table)) {
      if (isExact(extra) === isExact(table)) {
        assembly.fault(extra.place, `this table is also in ${table.place}`);
      } else assembly.warn(extra.place, `ignored, since this table is also in ${table.place}`);
    }
    return table;
  };
  const scenarios = new Scenarios(only('scenarios'), assembly);
  const context: ListContext = { assembly, planning, wastes: [], series: scenarios.series };
  const instance: Entry = {};
  /** Gives undefined for a table that is absent, and FAULTY for one that cannot be used. */
  const read = <T>(
    kind: keyof typeof COLUMNS,
    use: (list: List) => T,
    required = true,
  ): T | null | undefined => {
    const table = only(kind);
    if (!table) {
      return required
        ? assembly.fault(path, `the table ${quote(TABLE_NAMES[kind][0])} is missing`)
        : undefined;
    }
    const keys = kind in KEY_COLUMNS ? KEY_COLUMNS[kind as keyof typeof KEY_COLUMNS] : ['id'];
    const list = List.open(table, COLUMNS[kind], keys, context);
    if (!list) return FAULTY;
    if (kind === 'facilities' && list.lines.length === 0) {
      return assembly.fault(table.place, 'there are no rows below the header');
    }
    const found = use(list);
    list.warnOfEmpty();
    return Array.isArray(found) ? assembly.track(found, { placeOf: () => table.place }) : found;
  };
  const put = (field: string, value: unknown): void => {
    if (value !== undefined) instance[field] = value;
  };
  const idsOf = (field: string): string[] =>
    ((instance[field] ?? []) as Entry[]).flatMap(({ id }) =>
      typeof id === 'string' && id !== '__proto__' ? [id] : [],
    );

  read('settings', (list) => readSettings(list, instance), false);
  assembly.conversions.declare((instance.units ?? {}) as Entry);
  instance.format ??= NETWORK_FORMAT;
  put('probabilities', scenarios.probabilities);
  put('factors', read('factors', readFactors, false));
  put('wasteTypes', read('wasteTypes', readWasteTypes));
  scenarios.wastes = context.wastes = [...new Set(idsOf('wasteTypes'))];
  if (context.wastes.length > LIMITS.wasteTypes) {
    throw InputError.at(path, overLimit(context.wastes.length, 'waste types', LIMITS.wasteTypes));
  }
  put('technologies', read('technologies', readTechnologies));
  put(
    'sources',
    read('sources', (list) => readSources(list, scenarios)),
  );
  const sites = read('facilities', (list) => readFacilities(list, idsOf('technologies')));
  Object.assign(instance, sites ?? { treatment: FAULTY });
  settlePositions(placesOf(instance), assembly, path);

  const routes = new Routes(instance, context, Boolean(instance.sources && sites), checkRoutes);
  const routeTables = tables.filter(({ name }) => kindOf(name) === 'routes');
  if (read('legs', (list) => routes.readLegs(list), routeTables.length === 0) === FAULTY) {
    instance.routes = FAULTY;
  }
  for (const table of routeTables) readRouteTable(table, routes, context);
  if (instance.routes !== FAULTY) instance.routes = routes.finish(path);

  scenarios.reportUnused();
  settleExposure(instance);
  return instance;
}

function readRouteTable(table: Table, routes: Routes, context: ListContext): void {
  const field = matrixField(table.name);
  const header = new Vocabulary(COLUMNS.routes, context.wastes).findHeader(table);
  const isList = KEY_COLUMNS.routes.every((key) =>
    header?.headings.some((found) => found.key === key),
  );
  if (field && !isList) return routes.readMatrix(table, field);
  const list = List.open(table, COLUMNS.routes, KEY_COLUMNS.routes, context);
  if (list) routes.readList(list);
}

function placesOf(instance: Entry): Entry[] {
  return PLACE_LISTS.flatMap((list) => (instance[list] ?? []) as Entry[]);
}

/** Tables with densities follow the paper unless their settings say otherwise; 0 turns a rule off. */
function settleExposure(instance: Entry): void {
  const places = placesOf(instance);
  const rule = (instance.exposure ?? {}) as Entry;
  for (const [field, km] of Object.entries(PAPER_EXPOSURE)) {
    if (rule[field] === 0) delete rule[field];
    else if (!(field in rule) && places.some((place) => 'density' in place)) rule[field] = km;
  }
  if (Object.keys(rule).length > 0) instance.exposure = rule;
  else delete instance.exposure;
}
