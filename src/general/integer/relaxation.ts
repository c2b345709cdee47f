/** The linear recourse whose cuts bound an integer one. */
import type { GeneralModel } from '../model.js';
import { type ScaledRecourse, scaleRecourse } from '../scaling.js';
import { findStructure, type Structure } from '../structure.js';
import { withHardGates } from './soft-gates.js';

export interface Relaxation {
  model: GeneralModel;
  scaled: ScaledRecourse;
  structure: Structure;
}

export function relaxationOf(given: GeneralModel): Relaxation {
  const linear = { ...given, recourse: { ...given.recourse, integer: undefined } };
  const model = withHardGates(linear);
  return { model, scaled: scaleRecourse(model), structure: findStructure(model) };
}
