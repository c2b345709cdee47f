/** A solver in exact rational arithmetic for tiny programs. It shares no code with the product. */

const gcd = (a, b) => {
  while (b) [a, b] = [b, a % b];
  return a < 0n ? -a : a;
};
const ratio = (n, d = 1n) => {
  const common = d < 0n ? -gcd(n, d) : gcd(n, d);
  return { n: n / common, d: d / common };
};
const [ZERO, ONE] = [ratio(0n), ratio(1n)];
const add = (a, b) => ratio(a.n * b.d + b.n * a.d, a.d * b.d);
const negative = ({ n, d }) => ({ n: -n, d });
const subtract = (a, b) => add(a, negative(b));
const times = (a, b) => ratio(a.n * b.n, a.d * b.d);
const over = (a, b) => ratio(a.n * b.d, a.d * b.n);
const less = (a, b) => a.n * b.d < b.n * a.d;
const floor = ({ n, d }) => ratio((n - (((n % d) + d) % d)) / d);

/** The decimal that a number is written as, or undefined for an infinite one. */
function rational(value) {
  if (!Number.isFinite(value)) return undefined;
  const [mantissa, exponent] = value.toExponential().split('e');
  const [whole, decimals = ''] = mantissa.split('.');
  const shift = BigInt(Number(exponent) - decimals.length);
  const digits = BigInt(whole + decimals);
  return shift < 0n ? ratio(digits, 10n ** -shift) : ratio(digits * 10n ** shift);
}

const toNumber = ({ n, d }) => Number((n * 10n ** 60n) / d) / 1e60;

/** A tableau whose rows give each basic variable in terms of the others, under Bland's rule. */
function simplex(cost, matrix, bounds) {
  const size = bounds.length;
  const head = matrix.map((_, row) => cost.length + row);
  const rows = matrix.map((row) => [...row, ...matrix.map(() => ZERO)]);
  const values = bounds.map(([lower, upper]) => lower ?? upper ?? ZERO);
  const miss = (j) => {
    const [lower, upper] = bounds[j];
    return lower && less(values[j], lower) ? -1 : upper && less(upper, values[j]) ? 1 : 0;
  };
  const dot = (row) => row.reduce((sum, a, j) => (a.n ? add(sum, times(a, values[j])) : sum), ZERO);
  head.forEach((j, row) => (values[j] = dot(rows[row])));
  for (;;) {
    const feasible = head.every((j) => miss(j) === 0);
    const price = (j) => (feasible ? (cost[j] ?? ZERO) : ratio(BigInt(miss(j))));
    let [entering, way] = [-1, ONE];
    for (let j = 0; j < size && entering < 0; j++) {
      if (head.includes(j)) continue;
      const slope = head.reduce((sum, b, row) => add(sum, times(price(b), rows[row][j])), price(j));
      const bound = bounds[j][slope.n < 0n ? 1 : 0];
      if (slope.n === 0n || (bound && subtract(bound, values[j]).n === 0n)) continue;
      [entering, way] = [j, slope.n < 0n ? ONE : negative(ONE)];
    }
    if (entering < 0) {
      return feasible ? { status: 'optimal', value: dot(cost), values } : { status: 'infeasible' };
    }
    const moves = [[entering, way], ...head.map((j, row) => [j, times(way, rows[row][entering])])];
    let block;
    for (const [j, rate] of moves.toSorted((a, b) => a[0] - b[0])) {
      const rises = rate.n > 0n;
      if (rate.n === 0n || miss(j) === (rises ? 1 : -1)) continue;
      const bound = bounds[j][rises === (miss(j) === 0) ? 1 : 0];
      const step = bound && over(subtract(bound, values[j]), rate);
      if (step && (!block || less(step, block.step))) block = { step, j };
    }
    if (!block) return { status: 'unbounded' };
    for (const [j, rate] of moves) values[j] = add(values[j], times(block.step, rate));
    if (block.j !== entering) exchange(rows, head, head.indexOf(block.j), entering);
  }
}

function exchange(rows, head, pivotRow, entering) {
  const pivot = rows[pivotRow][entering];
  const solved = rows[pivotRow].map((a) => over(negative(a), pivot));
  [solved[entering], solved[head[pivotRow]]] = [ZERO, over(ONE, pivot)];
  rows.forEach((row, r) => {
    const factor = row[entering];
    if (factor.n === 0n) return;
    rows[r] = row.map((a, j) => (solved[j].n ? add(a, times(factor, solved[j])) : a));
    rows[r][entering] = ZERO;
  });
  [rows[pivotRow], head[pivotRow]] = [solved, entering];
}

/**
 * Minimises over `columns` of { cost, range, integer } and `rows` of { entries, range }. The status
 * is `unknown` if the search of an unbounded lattice has not ended within its budget.
 */
export function solveExactly(columns, rows) {
  const cost = columns.map((column) => rational(column.cost));
  const matrix = rows.map(({ entries }) => columns.map((_, j) => rational(entries[j] ?? 0)));
  const open = [[...columns, ...rows].map(({ range }) => range.map(rational))];
  let best;
  for (const [count, bounds] of open.entries()) {
    if (count > 2000) return { status: 'unknown' };
    if (bounds.some(([lower, upper]) => lower && upper && less(upper, lower))) continue;
    const { status, value, values } = simplex(cost, matrix, bounds);
    if (status === 'unbounded') {
      const free = columns.map((column) => ({ ...column, cost: 0 }));
      const found = solveExactly(free, rows).status;
      return { status: found === 'optimal' ? 'unbounded' : found };
    }
    if (status === 'infeasible' || (best && !less(value, best))) continue;
    const j = columns.findIndex(({ integer }, k) => integer && values[k].d !== 1n);
    if (j < 0) best = value;
    else {
      const [[lower, upper], below] = [bounds[j], floor(values[j])];
      open.push(bounds.with(j, [lower, below]), bounds.with(j, [add(below, ONE), upper]));
    }
  }
  return best ? { status: 'optimal', value: toNumber(best) } : { status: 'infeasible' };
}
