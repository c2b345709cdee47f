/** Numbers and names for a terminal. */
import { percentLimit } from '../report/format.js';

/** Keeps a name from a model file from moving the cursor or recolouring the terminal. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, ' ');
}

/** Whole and grouped from 100,000 up, else six significant digits. */
export function figure(value: number | null | undefined): string {
  if (value === null || value === undefined) return '-';
  const size = Math.abs(value);
  if (size >= 1e15 || (size < 1e-6 && size > 0)) return value.toExponential(5);
  const [whole, fraction] = String(
    size >= 1e5 ? Math.round(value) : Number(value.toPrecision(6)),
  ).split('.');
  return whole.replace(/\B(?=(\d{3})+$)/g, ',') + (fraction ? `.${fraction}` : '');
}

export function percent(share: number | null | undefined): string {
  if (share === null || share === undefined) return '-';
  const size = Math.abs(share);
  const digits = size < 1e-4 && size >= 5e-7 ? 4 : 2;
  return `${(size < 5e-7 ? 0 : 100 * share).toFixed(digits)}%`;
}

/** Rounded up, as in the report. */
export function gapLimit(share: number | null | undefined): string {
  return share === null || share === undefined ? '-' : percentLimit(share);
}

export function counted(count: number, noun: string): string {
  return `${figure(count)} ${noun}${count === 1 ? '' : 's'}`;
}
