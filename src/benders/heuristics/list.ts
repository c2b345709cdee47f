import type { Heuristic } from '../strategies.js';
import { diving, divingNearIncumbent } from './diving.js';
import { guidedRounding } from './guided-rounding.js';
import { localSearch } from './local-search.js';
import { roundingUp } from './rounding-up.js';

/** The first turns go in this order, and so does each proposal through every `improve`. */
export const HEURISTICS: readonly Heuristic[] = [
  roundingUp,
  diving,
  guidedRounding,
  divingNearIncumbent,
  localSearch,
];
