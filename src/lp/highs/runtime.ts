/** The thread's one HiGHS runtime, and the lifetime of its models. */

import type { Highs, InitOptions, Model, ModelData } from 'highs';
import type { LinearProgram } from '../program.js';

type Loader = (options: InitOptions) => Promise<Highs>;

let runtime: Highs | undefined;
let loading: Promise<Highs> | undefined;

export async function loadHighs(): Promise<void> {
  try {
    runtime = await (loading ??= instantiate());
  } catch (error) {
    loading = undefined;
    throw error;
  }
}

/** Each call gives a new instance with its own memory. A thread that solves nothing imports nothing. */
async function instantiate(): Promise<Highs> {
  // The package's types describe its CommonJS build, whose default export lies one level deeper.
  const { default: load } = (await import('highs')) as unknown as { default: Loader };
  const silent = (): void => {};
  return load({ print: silent, printErr: silent });
}

/** Ends work that was to do without HiGHS. It must be repeated where HiGHS is loaded. */
export class HighsNeeded extends Error {}

let isWithheld = false;

/** Runs synchronous work, which throws `HighsNeeded` where HiGHS would have had a part in it. */
export function withoutHighs<T>(work: () => T): T {
  isWithheld = true;
  try {
    return work();
  } finally {
    isWithheld = false;
  }
}

/** False sends a program to other methods, whose answer may differ from that of HiGHS. */
export function hasHighs(): boolean {
  if (isWithheld) throw new HighsNeeded();
  return runtime !== undefined;
}

/** After a trap its memory cannot be trusted. The thread does without until `loadHighs` runs again. */
export function abandonHighs(): void {
  runtime = loading = undefined;
}

export function highs(): Highs {
  if (!runtime) throw new Error('HiGHS is not loaded');
  return runtime;
}

/** Runs `use` on a quiet HiGHS model of the program, and frees the model whatever happens. */
export function withModel<T>(
  program: LinearProgram,
  extras: Pick<ModelData, 'integrality' | 'offset'>,
  use: (model: Model) => T,
): T {
  const { columns, rows, matrix } = program;
  const entries = matrix.starts[rows];
  const model = highs().createModel();
  try {
    model.options.set({ output_flag: false, small_matrix_value: 1e-12 });
    model.passModel({
      numCols: columns,
      numRows: rows,
      colCost: program.cost.subarray(0, columns),
      colLower: program.lower.subarray(0, columns),
      colUpper: program.upper.subarray(0, columns),
      rowLower: program.rowLower.subarray(0, rows),
      rowUpper: program.rowUpper.subarray(0, rows),
      matrix: {
        format: 'csr',
        numRows: rows,
        numCols: columns,
        starts: matrix.starts.subarray(0, rows + 1),
        indices: matrix.indices.subarray(0, entries),
        values: matrix.values.subarray(0, entries),
      },
      ...extras,
    });
    return use(model);
  } finally {
    model.dispose();
  }
}
