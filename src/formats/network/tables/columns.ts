/** The tables of an instance, and their columns. Reading and writing both follow this file. */
import { ECHELONS } from '../../../network/layout.js';
import type { LegName } from '../../../network/layout.js';
import type { Measure } from '../units/unit-table.js';

export interface Column {
  /** The first is the one that is written. Case, spaces and punctuation do not matter. */
  names: readonly string[];
  /** A quantity may be uncertain; a number may not. */
  kind: 'text' | 'number' | 'quantity';
  /** A share may be typed as a percentage; so may a ratio, which can exceed 1. */
  measure?: Measure | 'share' | 'ratio' | 'degrees';
  /**
   * Names that people's own records use. They may hold notes as well, so such a column is read only
   * if it holds numbers and no column has one of `names`.
   */
  aliases?: readonly string[];
  /** Aliases that mean this column only with a unit such as "per t". */
  rateAliases?: readonly string[];
  /** The column comes once per waste type, as in "generation: solvent". */
  byWaste?: true;
  topic?: Topic;
}

/** Undefined for a column whose numbers, if it has any, are in no unit that could be converted. */
export function measureOf({ measure }: Column): Measure | undefined {
  return measure === 'share' || measure === 'ratio' || measure === 'degrees' ? undefined : measure;
}

/**
 * What a planning column is about. Tables may hold notes of their own under the same headings, so
 * the columns of a topic are read or ignored together: see planning-columns.ts.
 */
export const TOPICS = ['overflow', 'status', 'size', 'availability', 'maxKm'] as const;

export type Topic = (typeof TOPICS)[number];

const about = (topic: Topic, column: Column): Column => ({ ...column, topic });

const text = (...names: string[]): Column => ({ names, kind: 'text' });
const number = (measure: Column['measure'], ...names: string[]): Column => ({
  names,
  kind: 'number',
  measure,
});
const quantity = (measure: Column['measure'], ...names: string[]): Column => ({
  names,
  kind: 'quantity',
  measure,
});
const also = (column: Column, ...aliases: string[]): Column => ({ ...column, aliases });
const inDegrees = (...names: string[]): Column =>
  also(number('degrees', ...names), ...names.flatMap((name) => [`${name} dd`, `${name} wgs84`]));
/** "operating cost", "operating costs" and so on. */
const costs = (kinds: string, noun = 'cost'): string[] =>
  kinds.split(', ').flatMap((kind) => [`${kind} ${noun}`, `${kind} ${noun}s`]);

const description = text('description');
const riskFactor = number('ratio', 'risk factor');
const massLoss = number('share', 'mass loss');
const RECYCLABLE = ['recyclable fraction', 'recyclable share', 'recyclable'];
const population = quantity('people', 'population', 'exposed population', 'exposure');
const unitCost: Column = {
  ...quantity('unitCost', 'unit cost', 'cost per unit'),
  rateAliases: [
    'cost',
    'costs',
    'price',
    'rate',
    'fee',
    'charge',
    'tariff',
    'haulage',
    'transport',
    'O&M',
  ],
};
const unitCostByWaste: Column = { ...quantity('unitCost', ...unitCost.names), byWaste: true };
const generation = quantity('amount', 'generation', 'amount', 'quantity', 'waste generated');

const place = {
  name: text('name'),
  x: also(
    number('km', 'x'),
    'point x',
    'x coord',
    'x coordinate',
    'coord x',
    'easting',
    'eastings',
  ),
  y: also(
    number('km', 'y'),
    'point y',
    'y coord',
    'y coordinate',
    'coord y',
    'northing',
    'northings',
  ),
  lat: inDegrees('lat', 'latitude'),
  lon: inDegrees('lon', 'longitude', 'lng', 'long'),
  /** A point in well-known text, as in "POINT (8.54 47.38)". */
  point: also(text(), 'wkt', 'geometry', 'geom', 'the geom', 'wkt geom'),
  density: also(number('density', 'density', 'population density'), 'pop density'),
};

const route = {
  unitCost: also(
    { ...unitCost, names: [...unitCost.names, 'cost', 'route cost'] },
    ...costs(
      'unit, transport, unit transport, transportation, haulage, hauling, shipping, freight',
    ),
    ...['transport rate', 'haulage rate', 'freight rate'],
  ),
  unitCostByWaste,
  costPerKm: quantity('costPerKm', 'cost per km', 'unit cost per km'),
  population,
  corridorKm: quantity('km', 'corridor km', 'corridor'),
};

/** The keys are the instance's own fields, but for those that only tables have. */
export const COLUMNS = {
  settings: { setting: text('setting', 'key'), value: text('value') },
  wasteTypes: {
    id: text('id', 'waste', 'waste type', 'waste id'),
    riskFactor,
    recyclableFraction: quantity('share', ...RECYCLABLE),
    overflowCost: about(
      'overflow',
      quantity('unitCost', 'overflow cost', 'overflow unit cost', 'overflow cost per unit'),
    ),
    overflowRisk: about(
      'overflow',
      quantity('people', 'overflow risk', 'overflow unit risk', 'overflow risk per unit'),
    ),
    description,
  },
  technologies: {
    id: text('id', 'technology', 'technology id'),
    waste: text('waste', 'waste type', 'treats'),
    massLoss,
    recyclableFraction: number('share', ...RECYCLABLE),
    riskFactor,
    description,
  },
  sources: {
    id: text('id', 'source', 'source id'),
    ...place,
    waste: text('waste', 'waste type'),
    amount: generation,
    generation: { ...generation, byWaste: true },
    description,
  },
  facilities: {
    id: text('id', 'site', 'facility', 'site id', 'facility id'),
    type: text('type', 'echelon', 'kind', 'facility type'),
    technology: text('technology'),
    size: about('size', text('size', 'size id', 'sizes')),
    status: about('status', text('status')),
    ...place,
    fixedCost: also(
      number('money', 'fixed cost'),
      ...costs('fixed, opening, setup, investment, capital, construction, installation'),
      ...['investment', 'capex'],
    ),
    capacity: number('amount', 'capacity'),
    minUtilization: number(
      'share',
      'min utilisation',
      'min utilization',
      'minimum utilisation',
      'minimum utilization',
    ),
    unitCost: also(
      unitCost,
      ...costs('unit, variable, operating, operation, operational, running, processing, handling'),
      ...costs('unit operating, unit processing, unit treatment, unit disposal'),
      ...costs('treatment, recycling, disposal, O&M'),
      ...costs('gate, tipping, tip, treatment, processing, disposal', 'fee'),
      ...['unit price', 'opex', 'variable O&M'],
    ),
    unitCostByWaste,
    availability: about('availability', quantity('share', 'availability')),
    massLoss,
    population,
    riskFactor,
    maxTechnologies: number(undefined, 'max technologies', 'maximum technologies'),
    description,
    optionDescription: text('option description'),
    sizeDescription: about('size', text('size description')),
  },
  legs: {
    leg: text('leg'),
    ...route,
    detour: number('ratio', 'detour', 'detour factor'),
    maxKm: about(
      'maxKm',
      also(
        number('km', 'max km', 'maximum km', 'max distance', 'maximum distance', 'longest haul'),
        'max miles',
      ),
    ),
    pairs: text('pairs'),
    description,
  },
  routes: {
    from: text('from', 'origin'),
    to: text('to', 'destination'),
    leg: text('leg'),
    km: also(
      number('km', 'km', 'distance', 'length'),
      ...['miles', 'mi', 'mileage', 'metres', 'meters', 'kilometres', 'kilometers'],
      ...['road km', 'road miles', 'road distance', 'driving distance', 'dist'],
    ),
    ...route,
    description,
  },
  factors: {
    id: text('id', 'factor'),
    value: quantity('ratio', 'value'),
    description,
  },
} satisfies Record<string, Record<string, Column>>;

export type TableKind = keyof typeof COLUMNS | 'scenarios';

/** The first name of each is the one that is written. */
export const TABLE_NAMES: Record<TableKind, readonly string[]> = {
  settings: ['settings'],
  wasteTypes: ['waste types', 'wastes'],
  technologies: ['technologies'],
  sources: ['sources'],
  facilities: ['facilities', 'sites'],
  legs: ['legs'],
  routes: ['routes', 'links'],
  factors: ['factors'],
  scenarios: ['scenarios'],
};

/** How the name of a table of routes begins, and the field that it holds if it is a matrix. */
export const MATRIX_NAMES = {
  distance: 'km',
  'route cost': 'unitCost',
  'transport cost': 'unitCost',
  'route population': 'population',
} as const;

export type MatrixField = (typeof MATRIX_NAMES)[keyof typeof MATRIX_NAMES];

export function matrixField(table: string): MatrixField | undefined {
  return Object.entries(MATRIX_NAMES).find(([start]) => fold(table).startsWith(fold(start)))?.[1];
}

/** The setting that says whether the columns with a topic are meant for the model. */
export const PLANNING_SETTING = 'planning columns';

export interface Setting {
  column: Column;
  /** Where its value goes in the instance. */
  path: readonly string[];
}

/** The rows of the settings table. */
export const SETTINGS: readonly Setting[] = [
  { column: text('name'), path: ['name'] },
  { column: description, path: ['description'] },
  { column: text('cost unit'), path: ['units', 'cost'] },
  { column: text('mass unit'), path: ['units', 'mass'] },
  { column: number('km', 'corridor km', 'corridor'), path: ['exposure', 'corridorKm'] },
  { column: number('km', 'site radius km', 'site radius'), path: ['exposure', 'siteRadiusKm'] },
  { column: number('money', 'budget'), path: ['limits', 'budget'] },
  ...ECHELONS.map((echelon) => ({
    column: number(undefined, `max open ${echelon}`, `maximum open ${echelon}`),
    path: ['limits', 'maxOpen', echelon],
  })),
  { column: text('schema'), path: ['$schema'] },
  { column: text('format'), path: ['format'] },
];

/** In a cell of numbers: left empty on purpose. */
export const NONE = '-';

export function legLabel(name: LegName): string {
  return name.replace(/[A-Z]/g, ' $&').toLowerCase();
}

/** A name without what people vary: case, spaces and punctuation. */
export function fold(name: string): string {
  return name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/\+\/?-/g, '±')
    .replace(/[^\p{L}\p{N}±]/gu, '');
}

/** Finds a name as typed, else in any case or spacing if that leaves only one. */
export class NameIndex<T> {
  private readonly exact = new Map<string, T>();
  private readonly folded = new Map<string, T | undefined>();

  add(name: string, value: T): void {
    this.exact.set(name, value);
    const key = fold(name);
    const clash = key === '' || (this.folded.has(key) && this.folded.get(key) !== value);
    this.folded.set(key, clash ? undefined : value);
  }

  get(name: string): T | undefined {
    return this.exact.get(name) ?? this.folded.get(fold(name));
  }
}
