/** The two types under which a program holds a network. Every function takes either. */
import type * as network from '../network/instance/instance.js';

/** Any facility may have `sizes` in place of `fixedCost` and `capacity`. */
export type SizedNetworkInstance = network.NetworkInstance;

type Plain<Choice> = Choice & network.FacilityFields;

/** Every facility has its `fixedCost` and `capacity`, so a program can read them as numbers. */
export interface NetworkInstance extends SizedNetworkInstance {
  treatment: (Omit<network.TreatmentSite, 'options'> & {
    options: Plain<network.TreatmentOption>[];
  })[];
  recycling?: Plain<network.RecyclingSite>[];
  disposal?: Plain<network.DisposalSite>[];
}
