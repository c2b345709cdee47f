/** Cuts from the scenarios' integer programs, at a design that the cuts of their LPs have not removed. */
import type { CutFamily } from '../strategies.js';

export const integerCuts: CutFamily = {
  acceleration: undefined,
  generator: ({ integerDesigns }) => ({
    separate: (_, { x }) => integerDesigns?.deepen(x) === true,
  }),
};
