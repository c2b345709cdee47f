/** Small random programs, as lists of columns and rows. */
import fc from 'fast-check';
import { RowBuilder } from '../../src/lp/row-builder.ts';

export function programOf(columns, rows) {
  const builder = new RowBuilder();
  for (const { entries, range } of rows) {
    entries.forEach((value, j) => builder.entry(j, value));
    builder.endRow(...range);
  }
  return {
    ...builder.finish(),
    columns: columns.length,
    cost: Float64Array.from(columns, ({ cost }) => cost),
    lower: Float64Array.from(columns, ({ range }) => range[0]),
    upper: Float64Array.from(columns, ({ range }) => range[1]),
  };
}

export const small = (min, max) => fc.integer({ min, max });
const range = fc.tuple(small(-6, 1), small(1, 12), small(0, 9)).map(
  ([low, width, kind]) =>
    [
      [low, low],
      [low, Infinity],
      [low, Infinity],
      [-Infinity, low + width],
      [-Infinity, Infinity],
    ][kind] ?? [low, low + width],
);
const entry = fc.oneof(fc.constant(0), small(-4, 4));
export const descriptions = small(1, 12).chain((size) =>
  fc.tuple(
    fc.array(fc.record({ cost: small(-3, 3), range }), { minLength: size, maxLength: size }),
    fc.array(fc.record({ entries: fc.array(entry, { minLength: size, maxLength: size }), range }), {
      maxLength: 10,
    }),
  ),
);
