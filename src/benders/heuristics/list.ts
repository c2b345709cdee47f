import type { Heuristic } from '../strategies.js';
import { allOpen } from './all-open.js';
import { diving, divingNearIncumbent } from './diving.js';
import { guidedRounding } from './guided-rounding.js';
import { localSearch } from './local-search.js';
import { roundingUp } from './rounding-up.js';

/** The first turns go in this order, and so does each proposal through every `improve`. */
export const HEURISTICS: readonly Heuristic[] = [
  allOpen,
  roundingUp,
  diving,
  guidedRounding,
  divingNearIncumbent,
  localSearch,
];
