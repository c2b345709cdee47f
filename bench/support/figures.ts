/** Of an even number, the median is the greater middle one, so that it is always an actual run. */
export const medianBy = <T>(items: readonly T[], key: (item: T) => number): T =>
  items.toSorted((a, b) => key(a) - key(b) || 0)[items.length >> 1];

export const median = (values: readonly number[]): number => medianBy(values, Number);

export const sum = (values: readonly number[]): number => values.reduce((a, b) => a + b, 0);

export const figure = (value: number): string => value.toFixed(value >= 10 ? 0 : 1);

export const percent = (share: number): string => `${(100 * share).toFixed(share < 0.1 ? 2 : 0)}%`;
