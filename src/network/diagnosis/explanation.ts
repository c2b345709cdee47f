import type { Echelon } from '../layout.js';

/** One reason why no design serves a sample. */
export interface Explanation {
  kind:
    | 'untreated-waste'
    | 'no-route'
    | 'capacity'
    | 'minimum-utilisation'
    | 'technology-limit'
    /** The budget or `maxOpen` leaves too little capacity. */
    | 'limit'
    /** What must be open breaks a rule, whatever the waste. */
    | 'must-be-open'
    | 'conflict';
  /** A whole sentence, in the planner's terms. */
  message: string;
  /** The scenario that suffers most, counted from 1. */
  scenario?: number;
  wastes?: string[];
  echelon?: Echelon;
  /** The capacity, or for a minimum utilisation the waste, that is missing in that scenario. */
  amount?: number;
  /** A minimum utilisation that is a fault only because it leaves too little capacity. */
  isForRoom?: boolean;
}

export function figure(value: number): string {
  // A budget of millions may be short by a few units.
  const digits =
    Math.abs(value) < 1e6 ? { maximumSignificantDigits: 6 } : { maximumFractionDigits: 0 };
  return value.toLocaleString('en-US', digits);
}

const NAMES_SHOWN = 6;

export function listed(names: readonly string[]): string {
  return joined(names.map((name) => JSON.stringify(name)));
}

export function joined(phrases: readonly string[]): string {
  const shown = phrases.slice(0, NAMES_SHOWN);
  if (phrases.length > NAMES_SHOWN) shown.push(`${phrases.length - NAMES_SHOWN} more`);
  return shown.length > 1 ? `${shown.slice(0, -1).join(', ')} and ${shown.at(-1)}` : shown[0];
}

export function sum<T>(items: readonly T[], amount: (item: T) => number): number {
  return items.reduce((total, item) => total + amount(item), 0);
}

/** Such as " Capacity is short in 3 of the 20 scenarios."; nothing for a single scenario. */
export function howOften(what: string, count: number, scenarios: number): string {
  return scenarios > 1 ? ` ${what} in ${count} of the ${scenarios} scenarios.` : '';
}
