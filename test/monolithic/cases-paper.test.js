import { testReferenceSolves } from '../support/reference-solves.js';

// This formulation is slow, so a plain run takes only some of the solves.
testReferenceSolves({ method: 'monolithic', formulation: 'paper' }, { cases: 3, planning: 7 });
