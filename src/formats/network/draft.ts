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

/** What a reader made of its files, before validation. */
export interface Draft {
  data: unknown;
  /** Faults that only the reader could see. */
  issues: InputIssue[];
  /** Where the value at a path stands in the files; undefined if its fault is among `issues`. */
  locate(path: Path): string | undefined;
}

/** Every fault of a draft, those that validation finds included. */
export type FaultFinder = (draft: Draft) => Promise<InputIssue[]>;
