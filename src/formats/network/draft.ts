import type { TextOptions } from '../../io/text.js';
import type { Path } from '../../network/instance/issues.js';
import type { InputIssue } from '../../problem/errors.js';

export interface ReadOptions extends TextOptions {
  /** Settles numbers in tables, such as 1,234, that could be read in two ways. */
  decimalMark?: 'point' | 'comma';
  /** These replace the instance's own rule for deriving exposure from densities. */
  corridorKm?: number;
  siteRadiusKm?: number;
}

/** Numbers that a table gives in one unit and the network holds in another. */
export interface Conversion {
  place: string;
  from: string;
  to: string;
  factor: number;
}

export function conversionText({ place, from, to, factor }: Conversion): string {
  return `${place}: ${from} to ${to}, × ${Number(factor.toPrecision(7))}`;
}

/** What a reader made of its files, before validation. */
export interface Draft {
  data: unknown;
  /** Faults that only the reader could see. */
  issues: InputIssue[];
  conversions?: Conversion[];
  /** The files say which unit of length x and y are in. */
  hasPlanarUnit?: boolean;
  /** Where the value at a path stands in the files; undefined if its fault is among `issues`. */
  locate(path: Path): string | undefined;
}

/** Every fault of a draft, those that validation finds included. */
export type FaultFinder = (draft: Draft) => Promise<InputIssue[]>;
