/**
 * Numbers of about 32 digits, each the sum of two doubles (Dekker). Each also remembers the largest
 * magnitude that went into it, so that a result can be told from its rounding in any units.
 */
import { grown } from '../row-builder.js';

/** Splits a double into two halves whose products are exact. */
const SPLITTER = 2 ** 27 + 1;
const [LOW, SIZE, STRIDE] = [1, 2, 3];

/** A number below this share of its size is the rounding of the wide arithmetic itself. */
export const WIDE_NOISE = 1e-28;

export class WideVector {
  private cells = new Float64Array(0);

  /** Makes room for `length` numbers, and keeps those that are there. */
  reserve(length: number): this {
    this.cells = grown(this.cells, STRIDE * length);
    return this;
  }

  clear(length: number): this {
    this.reserve(length).cells.fill(0, 0, STRIDE * length);
    return this;
  }

  /** The nearest double. */
  value(i: number): number {
    return this.cells[STRIDE * i];
  }

  size(i: number): number {
    return this.cells[STRIDE * i + SIZE];
  }

  /** The number less a double, or zero if the difference is below `noise` times its size. */
  excess(i: number, over: number, noise: number): number {
    const difference = this.value(i) - over + this.cells[STRIDE * i + LOW];
    return Math.abs(difference) <= noise * this.size(i) ? 0 : difference;
  }

  set(i: number, value: number): void {
    this.store(i, value, 0, Math.abs(value));
  }

  copy(i: number, from: WideVector, j: number): void {
    this.store(i, from.value(j), from.cells[STRIDE * j + LOW], from.size(j));
  }

  /** Makes a number that is mere rounding exactly zero, and says whether it is nonzero. */
  settle(i: number, noise = WIDE_NOISE): boolean {
    if (Math.abs(this.value(i)) > noise * this.size(i)) return true;
    this.set(i, 0);
    return false;
  }

  /** this[i] −= a[j] × b[k] */
  subtractProduct(i: number, a: WideVector, j: number, b: WideVector, k: number): void {
    const [x, y] = [a.value(j), b.value(k)];
    const product = x * y;
    const productLow =
      productError(x, y, product) + x * b.cells[STRIDE * k + LOW] + a.cells[STRIDE * j + LOW] * y;
    const before = this.value(i);
    const sum = before - product;
    const low = sumError(before, -product, sum) + (this.cells[STRIDE * i + LOW] - productLow);
    const size = Math.max(this.size(i), a.size(j) * Math.abs(y), Math.abs(x) * b.size(k));
    this.store(i, sum, low, size);
  }

  /** this[i] /= a[j] */
  divide(i: number, a: WideVector, j: number): void {
    const [x, y] = [this.value(i), a.value(j)];
    const quotient = x / y;
    const back = quotient * y;
    const rest =
      x -
      back -
      productError(quotient, y, back) +
      (this.cells[STRIDE * i + LOW] - quotient * a.cells[STRIDE * j + LOW]);
    const size = Math.max(this.size(i), Math.abs(quotient) * a.size(j)) / Math.abs(y);
    this.store(i, quotient, rest / y, size);
  }

  private store(i: number, high: number, low: number, size: number): void {
    const sum = high + low;
    this.cells[STRIDE * i] = sum;
    this.cells[STRIDE * i + LOW] = sumError(high, low, sum);
    this.cells[STRIDE * i + SIZE] = size;
  }
}

/** What rounding took from `sum` = a + b. */
function sumError(a: number, b: number, sum: number): number {
  const part = sum - a;
  return a - (sum - part) + (b - part);
}

/** What rounding took from `product` = a × b. */
function productError(a: number, b: number, product: number): number {
  const aHigh = SPLITTER * a - (SPLITTER * a - a);
  const bHigh = SPLITTER * b - (SPLITTER * b - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow;
}
