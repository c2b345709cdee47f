/** The table of facilities: a row is a site, a technology at a site, or one size of either. */
import { listed } from '../../../network/diagnosis/explanation.js';
import { quote, suggestion } from '../../../network/instance/issues.js';
import { ECHELONS } from '../../../network/layout.js';
import { FAULTY } from './assembly.js';
import type { Entry } from './assembly.js';
import { isDash } from './cell-values.js';
import { NONE, fold } from './columns.js';
import { grouped } from './entities.js';
import type { Line, List } from './list.js';
import { fillPlace } from './places.js';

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

const SITE_FIELDS = ['population', 'riskFactor', 'maxTechnologies', 'massLoss'];
/** In a row with a size these are that size's own, and otherwise the facility's. */
const SIZE_FIELDS = ['fixedCost', 'capacity', 'minUtilization', 'unitCost'];
const SHARED_FIELDS = ['unitCostByWaste', 'availability'];
const SIZE_COLUMNS: Record<string, string> = { id: 'size', description: 'sizeDescription' };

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
  const table = new FacilityTable(list, technologies);
  grouped(list, (site, line, first) => table.add(site, line, first));
  table.finish();
  return table.sites;
}

class FacilityTable {
  readonly sites: Record<string, Entry[]> = { treatment: [] };
  private readonly echelons = new Map<Entry, string>();
  /** The facilities that have had their one row without a size. */
  private readonly described = new Set<Entry>();
  private readonly rows: { line: Line; facility: Entry; size?: Entry }[] = [];

  constructor(
    private readonly list: List,
    private readonly technologies: readonly string[],
  ) {}

  add(site: Entry, line: Line, first: boolean): void {
    const { list, echelons } = this;
    const { assembly } = list.context;
    const echelon = this.echelonOf(site, line, first);
    if (echelon === undefined) return;
    const size = choiceIn(line, 'size');
    const again = size === undefined && this.described.has(site);
    if (again || (echelons.get(site) ?? echelon) !== echelon) {
      return assembly.repeatedId(line, site.id as string, site);
    }
    if (!echelons.has(site)) (this.sites[echelon] ??= []).push(site);
    echelons.set(site, echelon);

    const belongs = (field: string): boolean => ONLY_AT[field]?.includes(echelon) ?? true;
    for (const field of Object.keys(ONLY_AT))
      if (!belongs(field)) refuseField(line, field, echelon);
    fillPlace(site, line);
    line.fill(site, SITE_FIELDS.filter(belongs));
    if (
      first &&
      belongs('population') &&
      site.density === undefined &&
      site.population === undefined
    ) {
      list.noteEmpty(line, line.isEmpty('density') ? 'density' : 'population', 'nobody is exposed');
    }
    const facility = echelon === 'treatment' ? this.optionOf(site, line, size) : site;
    if (!facility) return;
    const own = size === undefined ? undefined : this.addSize(facility, line, size);
    if (!own) this.described.add(facility);
    if (!own && choiceIn(line, 'sizeDescription') !== undefined) {
      assembly.fault(line.placeOf('sizeDescription'), 'this row has no size to describe');
    }
    line.fill(own ?? facility, SIZE_FIELDS);
    line.fill(facility, SHARED_FIELDS.filter(belongs));
    const status = choiceIn(line, 'status');
    assembly.set(facility, 'status', status && status.toLowerCase(), line);
    this.rows.push({ line, facility, size: own });
  }

  finish(): void {
    const facilities = new Set(this.rows.map(({ facility }) => facility));
    // Several rows for one facility make no sense unless they are its sizes.
    if (facilities.size < this.rows.length) this.list.context.planning.confirm();
    // Any row of a facility may give the unit cost that its sizes fall back on.
    const free = this.rows.filter(
      ({ facility, size }) =>
        !('unitCost' in facility || facility.unitCostByWaste || (facility.sizes && !size)),
    );
    const { list } = this;
    for (const { line } of free) list.noteEmpty(line, 'unitCost', 'processing costs nothing');
    if (free.length === 0 || list.parts.has('unitCost')) return;
    const ids = listed([...new Set(free.map(({ line }) => line.text('id') ?? ''))]);
    list.context.assembly.warn(
      list.table.place,
      `there is no column "unit cost", so processing costs nothing at ${ids}; give that heading ` +
        'to the cost of each unit of waste, or to a column of zeros',
    );
  }

  private echelonOf(site: Entry, line: Line, first: boolean): string | undefined {
    const type = first ? line.required('type') : line.text('type');
    if (type === undefined) return this.echelons.get(site);
    const echelon = ECHELON_NAMES.get(fold(type));
    if (echelon !== undefined) return echelon;
    const message = `unknown type ${quote(type)}${suggestion(type, ECHELONS)}`;
    this.list.context.assembly.fault(line.placeOf('type'), message);
    return undefined;
  }

  /** Undefined for a site that offers no technology. */
  private optionOf(site: Entry, line: Line, size: unknown): Entry | undefined {
    const { list, technologies } = this;
    const { assembly } = list.context;
    const options = (site.options ??= []) as Entry[];
    const implied = !list.parts.has('technology') && technologies.length === 1;
    const technology = implied ? technologies[0] : line.value('technology');
    if (technology === NONE && !technologies.includes(NONE)) return undefined;
    let option = options.find((known) => technology && known.technology === technology);
    // A second row without a size is a second option, which validation refuses.
    if (!option || (size === undefined && this.described.has(option))) {
      options.push((option = assembly.track<Entry>({}, line)));
      assembly.set(option, 'technology', technology, line);
    }
    assembly.set(
      option,
      'description',
      line.value('optionDescription'),
      line.as(() => 'optionDescription'),
    );
    return option;
  }

  private addSize(facility: Entry, line: Line, id: unknown): Entry {
    const { assembly } = this.list.context;
    const origin = line.as((field = 'id') => SIZE_COLUMNS[field] ?? field);
    const size = assembly.track<Entry>({ id }, origin);
    assembly.set(size, 'description', line.value('sizeDescription'), origin);
    ((facility.sizes ??= []) as Entry[]).push(size);
    return size;
  }
}

/** The text of a cell in which a dash, like a blank, chooses nothing. */
function choiceIn(line: Line, key: string): string | typeof FAULTY | undefined {
  const text = line.value(key) as string | typeof FAULTY | undefined;
  return text && isDash(text) ? undefined : text;
}

function refuseField(line: Line, field: string, echelon: string): void {
  const { list } = line;
  const keys = list.columns[field].byWaste
    ? list.wastesOf(field).map((waste) => `${field}:${waste}`)
    : [field];
  for (const key of keys) {
    const value = line.value(key);
    if (value === undefined || value === FAULTY || value === NONE || value === 0) continue;
    list.context.assembly.fault(
      line.placeOf(key),
      `this does not apply to a ${echelon} site; leave it empty`,
    );
  }
}
