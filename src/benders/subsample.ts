/** A small part of a large sample, as a task of its own. */
import { hasLargeRecourse } from '../problem/large-recourse.js';
import { sampleMembers } from '../problem/sample.js';
import type { SampleEvaluator } from '../problem/sample-evaluator.js';
import { ScenarioTable } from '../problem/scenario-table.js';
import type { SolveTask } from '../problem/solver.js';
import { spreadPlaces } from '../problem/spread.js';

/** One scenario in this many is taken, if that makes enough of them. */
const SHARE = 16;
const FEWEST = 30;
/** With a large recourse a few pay, in any sample of eight times as many. */
const LARGE = { fewest: 2, share: 8 };

/** The task on some of its scenarios, which its threads solve. Undefined if the sample is too small. */
export function subsampled(task: SolveTask): SolveTask | undefined {
  const { problem, sample, evaluator } = task;
  const members = sampleMembers(problem, { ...sample, mustServe: undefined });
  const least = hasLargeRecourse(problem) ? LARGE.share * LARGE.fewest : SHARE * FEWEST;
  if (members.length < least) return undefined;
  const count = Math.max(LARGE.fewest, Math.floor(members.length / SHARE));
  const picks = spreadPlaces(count, members.length);
  const taken = new Set(picks.filter((place) => members[place].probability > 0));
  if (taken.size < count / 2) return undefined;
  const others = members.filter((_, place) => !taken.has(place)).map(({ index }) => index);
  const places = [...taken].sort((a, b) => a - b);
  return {
    ...task,
    sample: { ...sample, mustServe: undefined, except: [...(sample.except ?? []), ...others] },
    evaluator: partOf(evaluator, places, problem.firstStage.names.length),
  };
}

function partOf(
  whole: SampleEvaluator,
  places: readonly number[],
  variables: number,
): SampleEvaluator {
  const table = new ScenarioTable(places.length, variables);
  return {
    summaries: () => whole.summaries(),
    evaluate(pass) {
      const lines = pass.only ?? [...places.keys()];
      const source = whole.evaluate({ ...pass, only: lines.map((line) => places[line]) });
      for (const line of lines) table.copyLine(line, source, places[line]);
      return table;
    },
  };
}
