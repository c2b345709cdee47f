import type { Conversion } from '../formats/network/draft.js';
import type { NetworkInstance } from '../network/instance/instance.js';
import type { ModelSpec, TwoStageProblem } from '../problem/problem.js';
import type { SampleMember } from '../problem/sample.js';

/** A model as the pipeline takes it, whether it was read from files or built by a program. */
export interface PreparedModel {
  spec: ModelSpec;
  problem: TwoStageProblem;
  name?: string;
  /** The base name of the file or folder that it was read from; for SMPS, of each file. */
  file?: string;
  warnings: string[];
  network?: NetworkInstance;
  conversions?: Conversion[];
  smps?: {
    /** Infinite if a distribution is continuous. */
    scenarios: number;
    relaxedRecourse: boolean;
    /** `integer` counts the integer columns, and is absent if there is none. */
    recourse: { columns: number; integer?: number; rows: number; randomValues: number };
  };
  /**
   * For scenarios that only the host's thread can draw: the model with just these, listed.
   * @param check Called every few milliseconds. It throws to end the drawing.
   */
  listing?(members: Iterable<SampleMember>, check: () => void): Promise<ModelSpec>;
}
