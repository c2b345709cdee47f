/** What the compiler alone can check: the fields and words that no single run shows. */
import type { EvaluateResult, FrontResult, NetworkInstance, SaaResult, SolveResult } from 'lshaped';
import type { Filled, Fits } from './checks.js';
import type { NetworkInstance as ReleasedNetwork } from './released-network.js';
import type * as Released from './released-results.js';

export type Results = [
  Fits<SolveResult, Released.SolveResult>,
  Fits<SaaResult, Released.SaaResult>,
  Fits<EvaluateResult, Released.EvaluateResult>,
  Fits<FrontResult, Released.FrontResult>,
  Fits<Filled<SolveResult>, Filled<Released.SolveResult>>,
  Fits<Filled<SaaResult>, Filled<Released.SaaResult>>,
  Fits<Filled<EvaluateResult>, Filled<Released.EvaluateResult>>,
  Fits<Filled<FrontResult>, Filled<Released.FrontResult>>,
];

/** An old network is still a network, and none of its fields has left the type. */
export type Networks = [
  Fits<ReleasedNetwork, NetworkInstance>,
  Fits<Paths<ReleasedNetwork>, Paths<NetworkInstance>>,
];

type Paths<T> = T extends readonly (infer Item)[]
  ? Paths<Item>
  : T extends object
    ? string extends keyof T
      ? Paths<T[string & keyof T]>
      : { [Key in keyof T & string]-?: Key | `${Key}.${Paths<T[Key]>}` }[keyof T & string]
    : never;

type Stop = 'infeasible' | 'unbounded' | 'time-limit' | 'interrupted';
type Candidate = SaaResult['phases'][string]['candidates'][number];
type Place = NonNullable<SolveResult['details']>['places'][number];

export type Words = [
  Fits<Stop | 'optimal' | 'stalled', SolveResult['status']>,
  Fits<Stop | 'optimal' | 'stalled', EvaluateResult['status']>,
  Fits<Stop | 'optimal' | 'stalled', FrontResult['status']>,
  Fits<Stop | 'converged' | 'sample-limit' | 'unserved', SaaResult['status']>,
  Fits<'chosen' | 'admitted' | 'ruled-out' | 'screened-out', Candidate['verdict']>,
  Fits<'listed' | 'monte-carlo' | 'latin-hypercube', SolveResult['sample']['sampling']>,
  Fits<'source' | 'treatment' | 'recycling' | 'disposal', Place['kind']>,
];
