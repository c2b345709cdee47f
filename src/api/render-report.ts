import { expected } from '../problem/arguments.js';
import type { EvaluateResult, FrontResult, SaaResult, SolveResult } from './solver.js';

/** One HTML page that works offline. The result may have been stored as JSON, by any release. */
export async function renderReport(
  result: SolveResult | SaaResult | EvaluateResult | FrontResult,
): Promise<string> {
  if (result instanceof Promise) throw expected('result', 'a result (await the study)', result);
  const [{ validateResult }, report] = await Promise.all([
    import('../formats/result/read.js'),
    import('../report/render.js'),
  ]);
  return report.renderReport(validateResult(result));
}
