import type { CutFamily } from '../strategies.js';
import { aggregateRows } from './aggregate-rows.js';
import { designCuts } from './design-cuts.js';
import { integerCuts } from './integer-cuts.js';
import { mixedCuts } from './mixed-cuts.js';
import { nodeCuts } from './node-cuts.js';
import { pathRows } from './path-rows.js';
import { roundedRows } from './rounded-rows.js';

/** A family sees only the solutions that those before it let pass, so the cheaper ones come first. */
export const CUT_FAMILIES: readonly CutFamily[] = [
  aggregateRows,
  designCuts,
  integerCuts,
  mixedCuts,
  roundedRows,
  nodeCuts,
  pathRows,
];
