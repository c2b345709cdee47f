/**
 * A capacity that may be exceeded at a price, Σ a·y − s ≤ u·x, switches nothing off, so a sliver of x
 * buys all of y. The same LP can be written with a hard capacity: each y gets a twin that bypasses the
 * row, and pays for its own excess. The implied bounds y ≤ ceiling · x then apply.
 */
import { Cells, type GeneralModel, type Links, shapeOf } from '../model.js';
import { findStructure, isGate, type Structure } from '../structure.js';

/** A column of the new recourse. It takes its numbers, random or not, from the column `source`. */
interface Column {
  source: number;
  /** For a twin: the row that it bypasses, and what a unit of it pays for that. */
  bypass?: { row: number; penalty: number };
  /** For a twin that stands for several: their bounds together. */
  upper?: number;
}

/**
 * Every solution of the model is one of the result, at the same cost or less. The two are the same LP
 * where other rows imply the bounds of y, and only such capacities are rewritten.
 */
export function withHardGates(model: GeneralModel): GeneralModel {
  if (model.objectives.length > 1) return model;
  const finder = new SoftGates(model);
  const gates = [...model.recourse.splits.keys()].flatMap((row) => finder.at(row) ?? []);
  if (gates.length === 0) return model;
  const slacks = new Set(gates.map(({ slack }) => slack));
  const own = [...model.recourse.columnNames.keys()].filter((column) => !slacks.has(column));
  const twins = finder.cheapest(gates.flatMap((gate) => gate.twins));
  return rebuilt(model, [...own.map((source) => ({ source })), ...twins], finder.structure);
}

class SoftGates {
  readonly structure: Structure;
  private readonly cells: Cells;
  private readonly random: Set<number>;
  /** A column gets one twin at most, since it would need one for each set of rows that it may bypass. */
  private readonly twinned = new Set<number>();

  constructor(private readonly model: GeneralModel) {
    this.structure = findStructure(model);
    this.cells = new Cells(shapeOf(model), model.recourse.cells);
    this.random = new Set(model.recourse.links.cells);
  }

  at(row: number): { slack: number; twins: Column[] } | undefined {
    const { cells, twinned } = this;
    const { recourse, firstStage } = this.model;
    const { starts, splits, indices } = recourse;
    const { entries, rhs, below, above, lower, upper } = cells;
    const [cost] = cells.costs;
    const [own, linking] = [range(starts[row], splits[row]), range(splits[row], starts[row + 1])];
    const isSwitch = (e: number): boolean =>
      firstStage.integer[indices[e]] && firstStage.lower[indices[e]] >= 0;
    const isOneSided = Number.isFinite(below[row]) !== Number.isFinite(above[row]);
    if (linking.length === 0 || !linking.every(isSwitch) || !isOneSided) return undefined;
    const sign = Number.isFinite(above[row]) ? 1 : -1;
    const [relief, ...others] = own.filter((e) => sign * entries[e] < 0);
    if (relief === undefined || others.length > 0) return undefined;
    const slack = indices[relief];
    const loads = own.filter((e) => e !== relief);
    const isCertain =
      [rhs, below, above].every((view) => this.isCertain(view, row)) &&
      own.every((e) => this.isCertain(entries, e) && this.isCertain(lower, indices[e])) &&
      [cost, upper].every((view) => this.isCertain(view, slack));
    const isSlack =
      this.entriesOf(slack).length === 1 && cost[slack] > 0 && upper[slack] === Infinity;
    const isFree = (e: number): boolean => !twinned.has(indices[e]) && this.isHeld(indices[e]);
    if (!isCertain || !isSlack || !loads.every(isFree)) return undefined;
    const reliefEntry = entries[relief];
    entries[relief] = 0;
    const isCapacity = isGate({ row, sign, integer: true }, recourse, cells);
    entries[relief] = reliefEntry;
    if (!isCapacity) return undefined;
    for (const e of loads) twinned.add(indices[e]);
    const price = cost[slack] / Math.abs(reliefEntry);
    const twins = loads.map((e) => ({
      source: indices[e],
      bypass: { row, penalty: price * Math.abs(entries[e]) },
    }));
    return { slack, twins };
  }

  /** Of twins that differ only in their certain cost, the cheapest stands for all. */
  cheapest(twins: readonly Column[]): Column[] {
    const { entries, upper, costs } = this.cells;
    const { entryRows } = this.structure;
    const costOf = ({ source, bypass }: Column): number => costs[0][source] + bypass!.penalty;
    const byKind = new Map<string | number, Column>();
    for (const twin of twins) {
      const { source, bypass } = twin;
      const kept = this.entriesOf(source).filter((e) => entryRows[e] !== bypass!.row);
      const isCertain =
        kept.every((e) => this.isCertain(entries, e)) &&
        [costs[0], upper].every((view) => this.isCertain(view, source));
      const kind = isCertain ? kept.map((e) => `${entryRows[e]}:${entries[e]}`).join() : source;
      const rival = byKind.get(kind);
      const both = rival && (rival.upper ?? upper[rival.source]) + upper[source];
      byKind.set(kind, { ...(rival && costOf(rival) <= costOf(twin) ? rival : twin), upper: both });
    }
    return [...byKind.values()];
  }

  /** Whether the column has no upper bound, or in the mean scenario a row that holds it there anyway. */
  private isHeld(column: number): boolean {
    const { starts, splits, indices } = this.model.recourse;
    const { entries, rhs, below, above, lower, upper } = this.cells;
    const holds = (entry: number): boolean => {
      const row = this.structure.entryRows[entry];
      const sign = Math.sign(entries[entry]);
      const side = rhs[row] + (sign > 0 ? above : below)[row];
      if (splits[row] < starts[row + 1] || !(side / entries[entry] <= upper[column])) return false;
      return range(starts[row], splits[row]).every(
        (e) => sign * entries[e] >= 0 && lower[indices[e]] >= 0,
      );
    };
    return upper[column] === Infinity || this.entriesOf(column).some(holds);
  }

  private entriesOf(column: number): number[] {
    const { columnStarts, columnEntries } = this.structure;
    return [...columnEntries.subarray(columnStarts[column], columnStarts[column + 1])];
  }

  private isCertain(view: Float64Array, index: number): boolean {
    return !this.random.has(Cells.position(view, index));
  }
}

function range(from: number, to: number): number[] {
  return Array.from({ length: to - from }, (_, k) => from + k);
}

/** The model with these recourse columns. */
function rebuilt(
  model: GeneralModel,
  columns: readonly Column[],
  structure: Structure,
): GeneralModel {
  const { recourse } = model;
  const { columnStarts, columnEntries, entryRows } = structure;
  const byRow = recourse.rowNames.map((): { entry: number; index: number }[] => []);
  columns.forEach(({ source, bypass }, index) => {
    for (const entry of columnEntries.subarray(columnStarts[source], columnStarts[source + 1]))
      if (entryRows[entry] !== bypass?.row) byRow[entryRows[entry]].push({ entry, index });
  });
  const [starts, splits] = [new Int32Array(byRow.length + 1), new Int32Array(byRow.length)];
  byRow.forEach((own, row) => {
    splits[row] = starts[row] + own.length;
    for (const entry of range(recourse.splits[row], recourse.starts[row + 1]))
      own.push({ entry, index: recourse.indices[entry] });
    starts[row + 1] = starts[row] + own.length;
  });
  const entries = byRow.flat();

  // Each new cell is an old one plus a shift, which carries the random ones over too.
  const old = new Cells(
    shapeOf(model),
    recourse.cells.map((_, cell) => cell),
  );
  const shape = { ...shapeOf(model), entries: entries.length, columns: columns.length };
  const [sources, shifts] = [new Cells(shape), new Cells(shape)];
  sources.entries.set(entries.map(({ entry }) => entry));
  for (const part of ['rhs', 'below', 'above', 'offsets'] as const) sources[part].set(old[part]);
  columns.forEach(({ source, bypass }, k) => {
    sources.lower[k] = old.lower[source];
    sources.upper[k] = old.upper[source];
    sources.costs[0][k] = old.costs[0][source];
    shifts.costs[0][k] = bypass?.penalty ?? 0;
  });
  const cells = new Cells(
    shape,
    sources.all.map((cell, k) => recourse.cells[cell] + shifts.all[k]),
  );
  columns.forEach(({ upper }, k) => (cells.upper[k] = upper ?? cells.upper[k]));
  return {
    ...model,
    recourse: {
      columnNames: columns.map(({ source }) => recourse.columnNames[source]),
      rowNames: recourse.rowNames,
      ...{ starts, splits, indices: Int32Array.from(entries, ({ index }) => index) },
      cells: cells.all,
      links: movedLinks(recourse.links, sources.all, shifts.all),
    },
  };
}

function movedLinks(links: Links, sources: Float64Array, shifts: Float64Array): Links {
  const linkOf = new Map(Array.from(links.cells, (cell, link) => [cell, link]));
  const cells = Int32Array.from(sources.keys()).filter((cell) => linkOf.has(sources[cell]));
  const old = Array.from(cells, (cell) => linkOf.get(sources[cell])!);
  return {
    cells,
    parameters: Int32Array.from(old, (link) => links.parameters[link]),
    bases: Float64Array.from(old, (link, k) => links.bases[link] + shifts[cells[k]]),
    factors: Float64Array.from(old, (link) => links.factors[link]),
  };
}
