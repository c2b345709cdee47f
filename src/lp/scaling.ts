/** Units in which a model's numbers lie near 1. They are powers of two, so rescaling loses no digit. */
import type { Constraints } from './presolve/propagation.js';

/** Sweeps go on until no scale changes, which takes few unless units are far apart. */
const MOST_SWEEPS = 20;
/** Penalties and loose limits may be most of a model. They coarsen a unit by no more than this. */
const MOST_COARSENING = 2 ** 10;

export interface Scales {
  /** What each row is multiplied by. */
  rows: Float64Array;
  /** Each column's new unit in its old one; 1 for an integer. */
  columns: Float64Array;
}

type Flags = ArrayLike<number | boolean>;

export function nearestPowerOfTwo(value: number): number {
  return value > 0 && value < Infinity ? 2 ** Math.round(Math.log2(value)) : 1;
}

/** A cost that neither prohibitive prices nor a few tie-breaking ones move; 0 if there is none. */
export function typicalCost(costs: ArrayLike<number>): number {
  const sizes = sortedSizes(costs);
  return Math.min(median(sizes), (sizes.at(sizes.length / 10) ?? 0) * MOST_COARSENING);
}

/**
 * The matrix settles the units of continuous columns against each other, and then the limits of each
 * connected block settle its quantity. A big-M coefficient or a far bound has no say in either.
 */
export function chooseScales(program: Constraints, integer: Flags): Scales {
  const scales = balance(program, integer);
  const blockOf = blocks(program, integer);
  const quantities = blockQuantities(program, integer, scales, blockOf);
  const usual = nearestPowerOfTwo(median(sortedSizes([...quantities.values()])));
  const quantityOf = (block: number): number => (block < 0 ? 1 : (quantities.get(block) ?? usual));
  return {
    rows: scales.rows.map((scale, row) => scale / quantityOf(blockOf.rows[row])),
    columns: scales.columns.map((scale, j) => scale * quantityOf(blockOf.columns[j])),
  };
}

/** Rescales the rows and columns in place. */
export function applyScales(program: Constraints, { rows, columns }: Scales): void {
  const { starts, indices, values } = program.matrix;
  rows.forEach((scale, row) => {
    program.rowLower[row] *= scale;
    program.rowUpper[row] *= scale;
    for (let k = starts[row]; k < starts[row + 1]; k++) values[k] *= scale * columns[indices[k]];
  });
  columns.forEach((unit, j) => {
    program.lower[j] /= unit;
    program.upper[j] /= unit;
  });
}

/** Geometric scaling of the rows that join continuous columns; other rows follow the columns. */
function balance({ rows, columns, matrix }: Constraints, integer: Flags): Scales {
  const { starts, indices, values } = matrix;
  const scales = { rows: new Float64Array(rows), columns: new Float64Array(columns).fill(1) };
  const continuous = new Int32Array(rows);
  for (let row = 0; row < rows; row++) {
    for (let k = starts[row]; k < starts[row + 1]; k++) if (!integer[indices[k]]) continuous[row]++;
  }
  const scaleRows = (): void => {
    for (let row = 0; row < rows; row++) {
      let least = Infinity;
      let most = 0;
      for (let k = starts[row]; k < starts[row + 1]; k++) {
        if (integer[indices[k]] && continuous[row] > 0) continue;
        const size = Math.abs(values[k]) * scales.columns[indices[k]];
        least = Math.min(least, size);
        most = Math.max(most, size);
      }
      scales.rows[row] = nearestPowerOfTwo(1 / Math.sqrt(least * most));
    }
  };
  for (let sweep = 0, moved = true; moved && sweep < MOST_SWEEPS; sweep++) {
    scaleRows();
    const least = new Float64Array(columns).fill(Infinity);
    const most = new Float64Array(columns);
    for (let row = 0; row < rows; row++) {
      for (let k = starts[row]; k < starts[row + 1] && continuous[row] > 1; k++) {
        const size = Math.abs(values[k]) * scales.rows[row];
        least[indices[k]] = Math.min(least[indices[k]], size);
        most[indices[k]] = Math.max(most[indices[k]], size);
      }
    }
    const units = most.map((size, j) =>
      integer[j] ? 1 : nearestPowerOfTwo(1 / Math.sqrt(size * least[j])),
    );
    moved = units.some((unit, j) => unit !== scales.columns[j]);
    scales.columns = units;
  }
  scaleRows();
  return scales;
}

/** By row and column: a name for the continuous columns that rows join it to, or −1. */
type Blocks = Record<'rows' | 'columns', Int32Array>;

function blocks(
  { rows, columns, matrix: { starts, indices } }: Constraints,
  integer: Flags,
): Blocks {
  const parent = Int32Array.from({ length: columns }, (_, j) => j);
  const rootOf = (column: number): number => {
    let j = column;
    while (parent[j] !== j) j = parent[j] = parent[parent[j]];
    return j;
  };
  const firsts = new Int32Array(rows).fill(-1);
  for (let row = 0; row < rows; row++) {
    for (let k = starts[row]; k < starts[row + 1]; k++) {
      if (integer[indices[k]]) continue;
      if (firsts[row] < 0) firsts[row] = indices[k];
      else parent[rootOf(indices[k])] = rootOf(firsts[row]);
    }
  }
  return {
    rows: firsts.map((j) => (j < 0 ? -1 : rootOf(j))),
    columns: parent.map((_, j) => (integer[j] ? -1 : rootOf(j))),
  };
}

/**
 * The median side, bound or capacity, which a few stand-ins for infinity do not move. Too small a
 * unit only makes tolerances stricter, so the least of the three is taken. It exceeds the usual
 * coarsening only as far as the demands do: limits that exclude zero, and are sure to be felt.
 */
function blockQuantities(
  program: Constraints,
  integer: Flags,
  scales: Scales,
  blockOf: Blocks,
): Map<number, number> {
  type Evidence = Record<'sides' | 'bounds' | 'capacities' | 'demands', number[]>;
  const evidence = new Map<number, Evidence>();
  const note = (block: number, kind: keyof Evidence, size: number): void => {
    if (block < 0 || !(size > 0 && size < Infinity)) return;
    if (!evidence.has(block))
      evidence.set(block, { sides: [], bounds: [], capacities: [], demands: [] });
    evidence.get(block)![kind].push(size);
  };
  const noteLimits = (block: number, kind: keyof Evidence, least: number, most: number): void => {
    note(block, kind, Math.abs(least));
    if (most !== least) note(block, kind, Math.abs(most));
    note(block, 'demands', Math.max(least, -most));
  };
  const { starts, indices, values } = program.matrix;
  scales.rows.forEach((scale, row) => {
    const block = blockOf.rows[row];
    noteLimits(block, 'sides', program.rowLower[row] * scale, program.rowUpper[row] * scale);
    for (let k = starts[row]; k < starts[row + 1]; k++) {
      if (integer[indices[k]]) note(block, 'capacities', Math.abs(values[k]) * scale);
    }
  });
  scales.columns.forEach((unit, j) => {
    noteLimits(blockOf.columns[j], 'bounds', program.lower[j] / unit, program.upper[j] / unit);
  });
  const quantities = new Map<number, number>();
  for (const [block, { demands, ...limits }] of evidence) {
    const medians = Object.values(limits).map((sizes) => median(sortedSizes(sizes)) || Infinity);
    const felt = Math.max(MOST_COARSENING, median(sortedSizes(demands)));
    const least = Math.min(...medians, felt);
    // HiGHS's search is faster with the unit halfway to the capacities, unless those are big-M.
    const headroom = median(sortedSizes(limits.capacities)) / least;
    const stretch = headroom > 1 && headroom <= MOST_COARSENING ? Math.sqrt(headroom) : 1;
    quantities.set(block, nearestPowerOfTwo(least * stretch));
  }
  return quantities;
}

function sortedSizes(values: ArrayLike<number>): Float64Array {
  return Float64Array.from(values)
    .map(Math.abs)
    .filter((size) => size > 0 && size < Infinity)
    .sort();
}

function median(sorted: Float64Array): number {
  return sorted.length > 0 ? sorted[(sorted.length - 1) >> 1] : 0;
}
