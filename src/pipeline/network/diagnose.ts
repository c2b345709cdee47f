import { loadLpSolver } from '../../lp/solver.js';
import { explainInfeasibility, type Explanation } from '../../network/diagnosis/explain.js';
import { layoutOf } from '../../network/instance/build-layout.js';
import type { NetworkInstance } from '../../network/instance/instance.js';
import type { StudyConfig } from '../../study/options/config.js';
import type { Study } from '../../study/results.js';

/** Why no design serves the study's sample or, for `evaluate`, why the given one does not. */
export async function diagnose(
  network: NetworkInstance,
  { result, infeasibleSample }: Study,
  config: StudyConfig,
  onTotals: (sentences: string[]) => void,
): Promise<string[]> {
  const layout = layoutOf(network);
  const open = new Set(result.command === 'evaluate' ? result.open : []);
  const fixed =
    result.command === 'evaluate'
      ? layout.facilities.map(({ name }, index) => ({ index, value: Number(open.has(name)) }))
      : config.settings.fixed;
  const sample = infeasibleSample ?? config.sample;
  const lp = await loadLpSolver();
  const request = { layout, sample, fixed, lp };
  return messages(explainInfeasibility(request, (found) => onTotals(messages(found))));
}

function messages(found: readonly Explanation[]): string[] {
  return found.map(({ message }) => message);
}
