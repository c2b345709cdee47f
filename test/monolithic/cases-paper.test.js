import { runs } from '../support/properties.js';
import { testReferenceSolves } from '../support/reference-solves.js';

// This formulation is slow, so a plain run takes a third of the solves.
testReferenceSolves({ method: 'monolithic', formulation: 'paper' }, Math.ceil(3 / runs(1)));
