/** The public API. Everything else in the package may change between releases. */
import './parallel/refuse-bundle.js';

export { ModelBuilder } from './api/builder.js';
export type {
  Coefficient,
  FirstStageVariable,
  Limits,
  ModelSettings,
  RecourseVariable,
  Terms,
} from './api/builder.js';
export type {
  Oracle,
  OracleAnswer,
  OracleFactory,
  OracleRequest,
} from './general/custom-oracle.js';
export { exportModel } from './api/export-model.js';
export type { ExportOptions, SmpsTexts } from './api/export-model.js';
export { matrixModel } from './api/matrix-model.js';
export type { MatrixDefinition, SparseMatrix } from './api/matrix-model.js';
export { loadModel } from './api/model.js';
export type { Model } from './api/model.js';
export type { ReadModelOptions as LoadOptions } from './pipeline/read-model.js';
export { renderReport } from './api/render-report.js';
export { createSolver, evaluate, front, saa, solve } from './api/solver.js';
export type {
  EvaluateResult,
  FrontResult,
  SaaResult,
  Solver,
  SolveResult,
  SolverSettings,
} from './api/solver.js';
export type {
  ParameterDistribution,
  Random,
  Sampler,
  Scenario,
  ScenarioValues,
} from './api/uncertainty.js';
export type { NetworkInstance, SizedNetworkInstance } from './api/network-instance.js';
export { InputError, LshapedError, NumericalError } from './problem/errors.js';
export type { InputIssue } from './problem/errors.js';
export type { StudyOptions as Options } from './study/options/options.js';
export type { StudyProgress as Progress } from './study/progress.js';
