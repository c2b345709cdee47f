/** The table of legs, and the lists and matrices of routes. */
import type { Row, Table } from '../../../io/tables/table.js';
import { joined } from '../../../network/diagnosis/explanation.js';
import { LEGS, PLACE_LISTS } from '../../../network/instance/instance.js';
import type { PlaceList } from '../../../network/instance/instance.js';
import { quote, suggestion } from '../../../network/instance/issues.js';
import { LEG_NAMES } from '../../../network/layout.js';
import type { LegName } from '../../../network/layout.js';
import { cellPlace } from './assembly.js';
import type { Entry, Origin } from './assembly.js';
import { openMatrixReader } from './cell-units.js';
import { isNone } from './cell-values.js';
import { NONE, NameIndex, fold, legLabel } from './columns.js';
import type { MatrixField } from './columns.js';
import type { Line, List, ListContext } from './list.js';
import { type Matrix, openMatrix } from './matrix.js';

const ROUTE_FIELDS = ['unitCost', 'unitCostByWaste', 'costPerKm', 'population', 'corridorKm'];

/** Where an id stands in each list of places. A source and a site may share one. */
interface Stop {
  id: string;
  index: Partial<Record<PlaceList, number>>;
  /** The legs that may start and end here, as indices into `LEG_SETS`. */
  starts: number;
  ends: number;
}

/** Every set of legs, with one bit per leg. */
const LEG_SETS = Array.from({ length: 2 ** LEG_NAMES.length }, (_, bits) =>
  LEG_NAMES.filter((_name, k) => bits & (1 << k)),
);

interface LegDraft {
  entry: Entry;
  pairs?: 'all' | 'listed';
  /** By the pair's number, origin by origin. */
  links: Map<number, Entry>;
  /** A list keeps the order of its rows. The layout of a matrix has no effect. */
  ordered: boolean;
  barred: Set<number>;
}

/** A cell without a value. What that means is known only once every table has been read. */
interface Gap {
  leg: LegName;
  pair: number;
  field: string;
  origin: Origin;
  /** It holds a dash: there is no such route. */
  barred?: boolean;
  /** With spaces around it, which is also how the accounting format shows 0. */
  isPadded?: boolean;
}

/** Throws if a network with this many routes, or more, is too large. */
export type RouteCheck = (routes: number, place: string) => void;

/** Later unknown ids get no suggestion, which costs a pass over all ids. */
const MOST_SUGGESTIONS = 100;

export class Routes {
  private readonly legs = new Map<LegName, LegDraft>();
  private readonly stops = new Map<string, Stop>();
  private readonly headings = new NameIndex<Stop>();
  private readonly ids = {} as Record<PlaceList, string[]>;
  private readonly gaps: Gap[] = [];
  /** The links whose cost is a dash. */
  private readonly meantFree = new Set<Entry>();
  private declared = false;
  private suggestions = 0;

  /** @param complete Every place was read, so an id that is not among them is unknown. */
  constructor(
    instance: Entry,
    private readonly context: ListContext,
    private readonly complete: boolean,
    private readonly checkCount: RouteCheck,
  ) {
    for (const list of PLACE_LISTS) {
      this.ids[list] = ((instance[list] ?? []) as Entry[]).map(({ id }) => id as string);
      this.ids[list].forEach((id, index) => {
        const stop = this.stops.get(id) ?? { id, index: {}, starts: 0, ends: 0 };
        stop.index[list] = index;
        LEG_NAMES.forEach((name, k) => {
          if (LEGS[name].from === list) stop.starts |= 1 << k;
          if (LEGS[name].to === list) stop.ends |= 1 << k;
        });
        this.stops.set(id, stop);
        this.headings.add(id, stop);
      });
    }
  }

  readLegs(list: List): void {
    const { assembly } = this.context;
    this.declared = true;
    for (const line of list.lines) {
      const name = this.legNamed(line, line.required('leg'));
      if (!name) continue;
      const earlier = this.legs.get(name);
      if (earlier) assembly.repeated(line, 'leg', 'this leg', earlier.entry);
      const leg = this.leg(name, line);
      line.fill(leg.entry, [...ROUTE_FIELDS, 'detour', 'maxKm', 'description']);
      const pairs = line.text('pairs')?.toLowerCase();
      if (pairs === undefined || pairs === 'all' || pairs === 'listed') leg.pairs = pairs;
      else assembly.fault(line.placeOf('pairs'), 'expected "all" or "listed"');
    }
  }

  readList(list: List): void {
    const { assembly } = this.context;
    const seen = new Set<Entry>();
    const hasCostColumn = [...list.parts.keys()].some((key) => /^(unitCost|costPerKm)/.test(key));
    for (const line of list.lines) {
      const [from, to] = ['from', 'to'].map((key) =>
        this.stop(line.required(key), () => line.placeOf(key)),
      );
      const label = line.text('leg');
      const named = this.legNamed(line, label);
      if (!from || !to || (label !== undefined && !named)) continue;
      const names = this.legsBetween(from, to).filter((name) => name === (named ?? name));
      if (names.length !== 1) {
        const pair = `from ${quote(from.id)} to ${quote(to.id)}`;
        const message =
          names.length === 0
            ? `no leg runs ${pair}: waste goes from sources to treatment or recycling, and on to disposal`
            : `two legs run ${pair}; name one in a column "leg"`;
        assembly.fault(line.placeOf(), message);
        continue;
      }
      const [link, pair] = this.link(names[0], from, to, line);
      if (seen.has(link)) {
        assembly.repeated(
          line,
          undefined,
          `the link from ${quote(from.id)} to ${quote(to.id)}`,
          link,
        );
        continue;
      }
      seen.add(link);
      this.leg(names[0], line).ordered = true;
      line.fill(link, ['km', ...ROUTE_FIELDS, 'description']);
      if (hasCostColumn && !hasCost(link)) this.meantFree.add(link);
      for (const field of ['unitCost', 'costPerKm', 'population']) {
        if (line.isEmpty(field)) this.gaps.push({ leg: names[0], pair, field, origin: line });
      }
    }
  }

  readMatrix(table: Table, named: MatrixField): void {
    const { assembly, series } = this.context;
    const matrix = openMatrix(table, assembly, this.headings, (id, place) => this.stop(id, place));
    if (!matrix) {
      const message = 'expected the columns "from" and "to", or a matrix with ids across the top';
      if (this.complete) assembly.fault(table.place, message);
      return;
    }
    const { field, reader } = openMatrixReader(assembly, table, matrix, named);
    const skipped = new Set<LegName>();
    const isRead = (name: LegName): boolean => {
      if (field === 'km' && this.declared && !this.legs.has(name)) skipped.add(name);
      return !skipped.has(name) && (field !== 'population' || LEGS[name].risky);
    };
    let filled = 0;
    this.forEachRoute(matrix, (name, _from, _to, row, column) => {
      const cell = row.cells[column];
      if (isRead(name) && cell !== undefined && !isNone(cell)) filled++;
    });
    this.checkCount(filled, table.place);
    this.forEachRoute(matrix, (name, from, to, row, column, heading) => {
      if (!isRead(name)) return;
      const cell = row.cells[column];
      const origin = { placeOf: () => cellPlace(table, row, column, heading.id) };
      if (cell === undefined || isNone(cell)) {
        // A matrix that leaves a pair out lists the others, even if there are none.
        this.leg(name, origin).pairs ??= 'listed';
        const pair = this.pair(name, from, to);
        const isPadded = row.paddedDashes?.includes(column);
        this.gaps.push({ leg: name, pair, field, origin, barred: !!cell, isPadded });
        return;
      }
      const value = assembly.attempt(origin.placeOf, () =>
        field === 'km' ? reader.number(cell) : reader.quantity(cell, series),
      );
      assembly.set(this.link(name, from, to, origin)[0], field, value, origin);
    });
    for (const name of skipped) {
      assembly.warn(table.place, `ignored "${legLabel(name)}", which the legs table does not list`);
    }
  }

  finish(place: string): Entry {
    this.reportGaps();
    const routes: Entry = {};
    for (const [name, { entry, pairs, links, ordered, barred }] of this.legs) {
      routes[name] = entry;
      const [origins, ends] = [this.ids[LEGS[name].from], this.ids[LEGS[name].to]];
      if (pairs === 'all' && links.size + barred.size > 0) {
        this.checkCount(origins.length * ends.length, place);
        entry.links = origins
          .flatMap((from, i) => ends.map((to, j) => links.get(i * ends.length + j) ?? { from, to }))
          .filter((_, pair) => !barred.has(pair));
      } else if (pairs === 'listed' || links.size > 0) {
        entry.links = ordered
          ? [...links.values()]
          : [...links].sort(([a], [b]) => a - b).map(([, link]) => link);
      }
      const used = pairs !== 'listed' || links.size > 0;
      if (used && !hasCost(entry)) this.warnOfFreeRoutes(name, entry, place);
    }
    return routes;
  }

  private warnOfFreeRoutes(name: LegName, entry: Entry, place: string): void {
    const links = (entry.links ?? []) as Entry[];
    const leg = `the leg "${legLabel(name)}"`;
    const { assembly } = this.context;
    if (!links.some(hasCost)) {
      const advice = 'give it a "cost per km" or a "unit cost"';
      return assembly.warn(place, `${leg} has no cost, so its transport is free; ${advice}`);
    }
    const free = links.filter((link) => !hasCost(link) && !this.meantFree.has(link));
    if (free.length === 0) return;
    const routes = joined(free.map(({ from, to }) => `${quote(`${from}`)} to ${quote(`${to}`)}`));
    assembly.warn(
      place,
      `${leg} has no cost for ${free.length} of its ${links.length} routes, so they are free: ` +
        `${routes}; write 0 where that is meant`,
    );
  }

  private forEachRoute(
    { down, across }: Matrix<Stop>,
    visit: (leg: LegName, from: Stop, to: Stop, row: Row, column: number, heading: Stop) => void,
  ): void {
    for (const [start, row] of down) {
      for (const [end, column] of across) {
        // Destinations may stand down the side; a square matrix holds both directions.
        const mirrored = !(start.starts & end.ends) && !(down.has(end) && across.has(start));
        const [from, to] = [mirrored ? end : start, mirrored ? start : end];
        for (const name of this.legsBetween(from, to)) visit(name, from, to, row, column, end);
      }
    }
  }

  private reportGaps(): void {
    const { assembly } = this.context;
    const absent: Origin[] = [];
    const filled = new Map<string, boolean>();
    for (const { leg: name, pair, field, origin, barred } of this.gaps) {
      const leg = this.legs.get(name);
      if (!leg) continue;
      if (barred) {
        leg.links.delete(pair);
        leg.barred.add(pair);
        continue;
      }
      const link = leg.links.get(pair);
      if (!link && !leg.barred.has(pair) && leg.pairs !== 'all') absent.push(origin);
      const has = field === 'population' ? hasExposure : hasCost;
      if (!link || field === 'km' || has(link) || has(leg.entry)) continue;
      // A column that is empty for a whole leg is simply not used there.
      const key = `${name} ${field}`;
      if (!filled.has(key))
        filled.set(
          key,
          [...leg.links.values()].some((other) => field in other),
        );
      if (filled.get(key)) {
        assembly.fault(
          origin.placeOf(field),
          'the cell is empty; write the value, or 0 if there is none',
        );
      }
    }
    const padded = this.gaps.flatMap(({ isPadded, origin }) => (isPadded ? origin : []));
    assembly.warnOfAll(absent, 'this empty cell', `read as no route; write "${NONE}" to say so`);
    assembly.warnOfAll(
      padded,
      'this padded dash',
      'read as no route; if it is the zero of the accounting format, write 0',
    );
  }

  private leg(name: LegName, origin: Origin): LegDraft {
    let leg = this.legs.get(name);
    if (leg) return leg;
    leg = {
      entry: this.context.assembly.track({}, origin),
      links: new Map(),
      ordered: false,
      barred: new Set(),
    };
    this.legs.set(name, leg);
    return leg;
  }

  private pair(name: LegName, from: Stop, to: Stop): number {
    const ends = LEGS[name];
    return from.index[ends.from]! * this.ids[ends.to].length + to.index[ends.to]!;
  }

  private link(name: LegName, from: Stop, to: Stop, origin: Origin): [link: Entry, pair: number] {
    const { links } = this.leg(name, origin);
    const pair = this.pair(name, from, to);
    const link =
      links.get(pair) ?? this.context.assembly.track({ from: from.id, to: to.id }, origin);
    links.set(pair, link);
    return [link, pair];
  }

  private legsBetween(from: Stop, to: Stop): LegName[] {
    return LEG_SETS[from.starts & to.ends];
  }

  private legNamed(line: Line, label: string | undefined): LegName | undefined {
    if (label === undefined) return undefined;
    const typed = fold(label.replace(/[-=]*>|→/, 'to')).replace(/^sources/, 'source');
    const name = LEG_NAMES.find(
      (leg) => typed === fold(leg) || typed === fold(leg.replace('To', '')),
    );
    if (name) return name;
    const hint = suggestion(label, LEG_NAMES.map(legLabel));
    this.context.assembly.fault(line.placeOf('leg'), `unknown leg ${quote(label)}${hint}`);
    return undefined;
  }

  private stop(id: string | undefined, place: () => string): Stop | undefined {
    const stop = id === undefined ? undefined : this.stops.get(id);
    if (stop || id === undefined || !this.complete) return stop;
    const hint = suggestion(
      id,
      this.suggestions++ < MOST_SUGGESTIONS ? [...this.stops.keys()] : [],
    );
    this.context.assembly.fault(place(), `unknown source or site ${quote(id)}${hint}`);
    return undefined;
  }
}

function hasCost(entry: Entry): boolean {
  return 'unitCost' in entry || 'costPerKm' in entry || 'unitCostByWaste' in entry;
}

function hasExposure(entry: Entry): boolean {
  return 'population' in entry || 'corridorKm' in entry;
}
