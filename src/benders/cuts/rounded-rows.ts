/** Rounds the first stage's rows and the feasibility cuts that nearly bind at a fractional node. */
import { valueAt } from '../../problem/cut-sum.js';
import type { Affine } from '../../problem/problem.js';
import { NO_GROUP, riseAt, sidesOf } from '../cut-pool.js';
import type { Search } from '../search.js';
import type { CutFamily } from '../strategies.js';
import { Backoff } from './backoff.js';
import { type RoundedRow, roundRow } from './row-rounding.js';

const ROOT_ROUNDS = 30;
const NODE_ROUNDS = 1;
/** So many of the tightest rows are tried, and so many of the deepest cuts kept. */
const ROWS_TRIED = 30;
const CUTS_KEPT = 10;
const LEAST_DEPTH = 0.02;
/** Rows are scaled to a largest entry of about 1, and rounding seldom closes a wider slack. */
const MOST_SLACK = 1;
/** The work of trying one row, per variable, in the master's units. */
const ROW_WORK = 40;
/** The first stage's own rows are written out in full, up to this many cells. */
const MOST_CELLS = 2e6;

export const roundedRows: CutFamily = {
  acceleration: 'rounded-rows',
  generator(search) {
    const { rows, integer } = search.firstStage;
    const own = rows
      .filter(({ indices }) => indices.some((j) => integer[j]))
      .slice(0, MOST_CELLS / integer.length)
      .flatMap((row) => sidesOf(row, integer.length));
    const backoff = new Backoff();
    return {
      separate(node, relaxation, round) {
        if (round >= (node.depth === 0 ? ROOT_ROUNDS : NODE_ROUNDS)) return false;
        const x = search.firstStagePart(relaxation.x);
        if (search.isDesign(x) || !backoff.isDue()) return false;
        const cuts = deepestCuts(search, own, x);
        if (node.depth > 0) backoff.note(cuts.length > 0);
        for (const { cut } of cuts) search.separator.pool.add(cut).isRounded = true;
        return cuts.length > 0;
      },
    };
  },
};

function deepestCuts(search: Search, own: readonly Affine[], x: Float64Array): RoundedRow[] {
  const { firstStage, separator, master } = search;
  const rows = own.map((row) => ({ row, slack: -valueAt(row, x) }));
  for (const row of separator.pool.cuts) {
    if (row.group !== NO_GROUP || row.isRounded) continue;
    rows.push({ row, slack: -row.constant - riseAt(row, x) });
  }
  const tightest = rows
    .filter(({ slack }) => slack < MOST_SLACK)
    .sort((a, b) => a.slack - b.slack)
    .slice(0, ROWS_TRIED);
  master.work += (ROW_WORK * tightest.length + rows.length) * x.length;
  return tightest
    .flatMap(({ row }) => roundRow(row, x, firstStage) ?? [])
    .filter(({ depth }) => depth >= LEAST_DEPTH)
    .sort((a, b) => b.depth - a.depth)
    .slice(0, CUTS_KEPT);
}
