import type { Heuristic } from '../strategies.js';
import { guidedRounding } from './guided-rounding.js';
import { localSearch } from './local-search.js';
import { roundingUp } from './rounding-up.js';

/** Each proposal goes through every `improve`, in this order. */
export const HEURISTICS: readonly Heuristic[] = [roundingUp, guidedRounding, localSearch];
