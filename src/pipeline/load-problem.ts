/** Rebuilds a problem from plain data, on whichever thread needs it. */
import type { OracleModel } from '../general/custom-oracle.js';
import type { NetworkInstance } from '../network/instance/instance.js';
import { InputError } from '../problem/errors.js';
import type { ModelSpec, TwoStageProblem } from '../problem/problem.js';

export async function loadProblem({ kind, data }: ModelSpec): Promise<TwoStageProblem> {
  switch (kind) {
    case 'network': {
      const [{ layoutOf }, { networkProblem }] = await Promise.all([
        import('../network/instance/build-layout.js'),
        import('../network/problem.js'),
      ]);
      return networkProblem(layoutOf(data as NetworkInstance));
    }
    case 'matrix': {
      const [{ checkModel }, { generalProblem }] = await Promise.all([
        import('../general/check-model.js'),
        import('../general/problem.js'),
      ]);
      return generalProblem(checkModel(data));
    }
    case 'module':
      return (await import('../general/custom-oracle.js')).oracleProblem(data as OracleModel);
    default:
      throw InputError.at('model', `there is no kind of model called ${JSON.stringify(kind)}`);
  }
}
