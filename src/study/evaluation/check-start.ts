import { Stopped } from '../../jobs/stopping.js';
import { singleCriterion } from '../../problem/criterion.js';
import type { Sample } from '../../problem/sample.js';
import type { Incumbent, StudyContext } from '../context.js';
import { noTimeTo } from '../limit.js';
import { DesignEvaluator } from './design-evaluator.js';

/**
 * Warns if the user's start fails scenarios of the sample. If it serves them all, returns it with
 * objectives that it achieves, for a study that is stopped before it has a design of its own.
 */
export async function checkStart(
  context: StudyContext,
  sample: Sample,
): Promise<Incumbent | undefined> {
  const { config, problem } = context;
  const design = config.start;
  if (!design) return undefined;
  const index = problem.objectives.findIndex(({ name }) => name === config.objective);
  const criterion = singleCriterion(Math.max(index, 0), problem.objectives.length);
  const evaluator = new DesignEvaluator(context, sample, true);
  try {
    const request = { design, criterion, breakTies: false };
    const [{ failed, valuation, thresholds }] = await evaluator.evaluate('Checking the start', [
      request,
    ]);
    if (failed.length === 0)
      return (
        valuation && {
          design,
          objectives: valuation.objectives,
          means: valuation.tail?.means,
          thresholds: thresholds?.slice(),
        }
      );
    const [count, total] = [failed.length, evaluator.size].map((n) => n.toLocaleString('en-US'));
    context.warn(`The start is not feasible: it cannot serve ${count} of ${total} scenarios.`);
  } catch (error) {
    if (!(error instanceof Stopped)) throw error;
    context.warn(`${noTimeTo(error.reason, 'check the start')}.`);
  }
  return undefined;
}
