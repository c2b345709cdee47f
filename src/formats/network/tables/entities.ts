/** The tables of factors, waste types, technologies and sources. */
import { quote } from '../../../network/instance/issues.js';
import type { Entry } from './assembly.js';
import { COLUMNS, NONE } from './columns.js';
import type { Line, List } from './list.js';
import { fillPlace } from './places.js';
import type { Scenarios } from './scenarios.js';

/** One object to a row. */
function readPlain(list: List, fill: (entry: Entry, line: Line) => void): Entry[] {
  return list.lines
    .filter((line) => !refusedAsTotals(line))
    .map((line) => {
      const entry = list.context.assembly.track({}, line);
      fill(entry, line);
      return entry;
    });
}

export function readFactors(list: List): Entry[] {
  return readPlain(list, (factor, line) => line.fill(factor, ['id', 'value', 'description']));
}

const OVERFLOW_COLUMNS: Record<string, string> = {
  unitCost: 'overflowCost',
  unitRisk: 'overflowRisk',
};

export function readWasteTypes(list: List): Entry[] {
  const { assembly } = list.context;
  return readPlain(list, (waste, line) => {
    line.fill(waste, ['id', 'riskFactor', 'recyclableFraction', 'description']);
    const origin = line.as((field = 'unitCost') => OVERFLOW_COLUMNS[field]);
    for (const [field, key] of Object.entries(OVERFLOW_COLUMNS)) {
      const rate = line.value(key);
      if (rate === undefined) continue;
      assembly.set(assembly.child(waste, 'overflow', origin), field, rate, origin);
    }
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
export function grouped(
  list: List,
  add: (entry: Entry, line: Line, first: boolean) => void,
): Entry[] {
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
    fillPlace(source, line);
    list.noteEmpty(line, 'density', 'nobody is taken to live');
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
        const unit = list.parts.get(key)?.value?.reader.unit;
        amount = { values: scenarios.series(series, COLUMNS.sources.generation, unit) };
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
