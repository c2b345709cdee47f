/** Numbers and lists in words. The page is in English whatever the machine's locale. */

const MAGNITUDES = [
  [1e12, 'trillion'],
  [1e9, 'billion'],
  [1e6, 'million'],
] as const;

/** Never rounds the whole part, and never shows a negative zero. */
export function number(value: number, significantDigits = 4): string {
  if (value === 0) return '0';
  const size = Math.abs(value);
  if (size < 1e-6 || size >= 1e18) return withMinus(value.toExponential(2));
  const decimals = Math.max(0, significantDigits - 1 - Math.floor(Math.log10(size)));
  return withMinus(value.toLocaleString('en-US', { maximumFractionDigits: decimals }));
}

export function fixed(value: number, decimals: number): string {
  const digits = { minimumFractionDigits: decimals, maximumFractionDigits: decimals };
  return withMinus(value.toLocaleString('en-US', { ...digits, signDisplay: 'negative' }));
}

/** A share that is not quite none or all is never shown as 0% or 100%. */
export function percent(share: number, decimals = 1): string {
  const step = 10 ** -decimals;
  const noise = 1e-9;
  if (share > noise && share * 100 < step / 2) return `<${fixed(step, decimals)}%`;
  if (share < 1 - noise && share * 100 >= 100 - step / 2) return `>${fixed(100 - step, decimals)}%`;
  return `${fixed(share * 100, decimals)}%`;
}

/** An upper limit is rounded up, so that it stays true. Sampling error can put one below zero. */
export function percentLimit(share: number | null | undefined): string {
  if (share === null || share === undefined) return '–';
  // The terminal uses this too, and the first use of Intl would add 20 ms to a small solve.
  return `${(Math.max(0, Math.ceil(share * 1e4 - 1e-4)) / 100).toFixed(2)}%`;
}

/** One way to write a set of figures, so that they can be compared in a column or on an axis. */
export interface Scale {
  /** "million yuan" */
  unit: string;
  /** The figure in that unit. */
  of(value: number): number;
  text(value: number): string;
}

export function scaleFor(values: readonly number[], unit: string): Scale {
  const largest = values.reduce((most, v) => (isFinite(v) ? Math.max(most, Math.abs(v)) : most), 0);
  const [divisor, word] = MAGNITUDES.find(([size]) => largest >= size) ?? [1, ''];
  const wholeDigits = largest > 0 ? Math.floor(Math.log10(largest / divisor)) + 1 : 4;
  const decimals = Math.min(Math.max(0, 4 - wholeDigits), 12);
  return {
    unit: `${word} ${unit}`.trim(),
    of: (value) => value / divisor,
    text: (value) => fixed(value / divisor, decimals),
  };
}

/** "45.31 million yuan" */
export function quantity(value: number, unit: string): string {
  const scale = scaleFor([value], unit);
  return `${number(scale.of(value))} ${scale.unit}`.trim();
}

export function count(n: number, singular: string, plural = `${singular}s`): string {
  return `${number(n)} ${n === 1 ? singular : plural}`;
}

export function list(items: readonly string[]): string {
  return new Intl.ListFormat('en-GB').format(items);
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

function withMinus(text: string): string {
  return text.replace(/^-/, '−');
}
