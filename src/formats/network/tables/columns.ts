/** The tables of an instance, and their columns. Reading and writing both follow this file. */
import { ECHELONS } from '../../../network/layout.js';
import type { LegName } from '../../../network/layout.js';

export interface Column {
  /** The first is the one that is written. Case, spaces and punctuation do not matter. */
  names: readonly string[];
  /** A quantity may be uncertain; a number may not. */
  kind: 'text' | 'number' | 'quantity';
  /** A share may be typed as a percentage; so may a ratio, which can exceed 1. */
  scale?: 'share' | 'ratio' | 'degrees' | 'km' | 'mass';
  /** The column comes once per waste type, as in "generation: solvent". */
  byWaste?: true;
  topic?: Topic;
}

/**
 * What a planning column is about. Tables may hold notes of their own under the same headings, so
 * the columns of a topic are read or ignored together: see planning-columns.ts.
 */
export const TOPICS = ['overflow', 'status', 'size', 'availability', 'maxKm'] as const;

export type Topic = (typeof TOPICS)[number];

const about = (topic: Topic, column: Column): Column => ({ ...column, topic });

const text = (...names: string[]): Column => ({ names, kind: 'text' });
const number = (scale: Column['scale'], ...names: string[]): Column => ({
  names,
  kind: 'number',
  scale,
});
const quantity = (scale: Column['scale'], ...names: string[]): Column => ({
  names,
  kind: 'quantity',
  scale,
});

const description = text('description');
const riskFactor = number('ratio', 'risk factor');
const massLoss = number('share', 'mass loss');
const RECYCLABLE = ['recyclable fraction', 'recyclable share', 'recyclable'];
const population = quantity(undefined, 'population', 'exposed population', 'exposure');
const unitCost = quantity(undefined, 'unit cost', 'cost per unit');
const unitCostByWaste: Column = { ...unitCost, byWaste: true };
const generation = quantity('mass', 'generation', 'amount', 'quantity', 'waste generated');

const place = {
  name: text('name'),
  x: number('km', 'x'),
  y: number('km', 'y'),
  lat: number('degrees', 'lat', 'latitude'),
  lon: number('degrees', 'lon', 'longitude', 'lng', 'long'),
  density: number(undefined, 'density', 'population density'),
};

const route = {
  unitCost: quantity(undefined, ...unitCost.names, 'cost', 'route cost'),
  unitCostByWaste,
  costPerKm: quantity(undefined, 'cost per km', 'unit cost per km'),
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
      quantity(undefined, 'overflow cost', 'overflow unit cost', 'overflow cost per unit'),
    ),
    overflowRisk: about(
      'overflow',
      quantity(undefined, 'overflow risk', 'overflow unit risk', 'overflow risk per unit'),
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
    fixedCost: number(undefined, 'fixed cost'),
    capacity: number('mass', 'capacity'),
    minUtilization: number(
      'share',
      'min utilisation',
      'min utilization',
      'minimum utilisation',
      'minimum utilization',
    ),
    unitCost,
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
      number('km', 'max km', 'maximum km', 'max distance', 'maximum distance', 'longest haul'),
    ),
    pairs: text('pairs'),
    description,
  },
  routes: {
    from: text('from', 'origin'),
    to: text('to', 'destination'),
    leg: text('leg'),
    km: number('km', 'km', 'distance', 'length'),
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
  { column: number(undefined, 'budget'), path: ['limits', 'budget'] },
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
