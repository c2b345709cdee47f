import { testReferenceSolves } from '../support/reference-solves.js';

testReferenceSolves({ method: 'monolithic', formulation: 'tight' }, { planning: 5 });
