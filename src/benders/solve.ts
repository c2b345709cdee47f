import { type Criterion, criterionValue } from '../problem/criterion.js';
import { InputError } from '../problem/errors.js';
import type { FirstStage } from '../problem/problem.js';
import type { Doubt, SolveOutcome, Solver, SolveStatus, SolveTask } from '../problem/solver.js';
import { presolveFirstStage, presolveStarts } from '../problem/tighten.js';
import { CUT_FAMILIES } from './cuts/list.js';
import { inBinaries } from './integer/binaries.js';
import { Journal, solutionOf } from './journal.js';
import { COLD } from './master.js';
import { Search, type SearchEnd, searchEnd } from './search.js';
import type { Region } from './search-state.js';
import { Separator } from './separator.js';
import { enabled } from './strategies.js';
import { breakTies } from './ties.js';
import { Tree } from './tree.js';

export const solveBenders: Solver = (task) => inBinaries(task, solveCriteria);

const solveCriteria: Solver = (task) => {
  const { problem, settings } = task;
  const firstStage = presolveFirstStage(problem.firstStage, settings.fixed);
  if (!firstStage) {
    return task.criteria.map((_, index) => withoutDesign('infeasible', new Journal(task, index)));
  }
  const separator = new Separator(task);
  for (const family of enabled(CUT_FAMILIES, settings)) family.seed?.(task, separator.pool);
  const given = [...(settings.inherited ?? []), ...(settings.starts ?? [])];
  const starts = presolveStarts(problem.firstStage, firstStage, given);
  return task.criteria.map((criterion, index) => {
    const outcome = solveCriterion(
      task,
      firstStage,
      separator,
      criterion,
      starts,
      new Journal(task, index),
    );
    if (outcome.incumbent) starts.unshift(Float64Array.from(outcome.incumbent.design));
    return outcome;
  });
};

function solveCriterion(
  task: SolveTask,
  firstStage: FirstStage,
  separator: Separator,
  criterion: Criterion,
  starts: readonly Float64Array[],
  journal: Journal,
): SolveOutcome {
  const keepsTies = task.settings.breakTies && criterion.goals.length > 1;
  const search = new Search(task, firstStage, separator, criterion, journal, { keepsTies });
  const tree = new Tree(search, wholeSpace(search));
  const end = searchFrom(starts, search, tree);
  if (end === 'unbounded') return unboundedOutcome(search, starts);
  // With no design to show, the program that failed is the most useful answer.
  const isDefeated = end === 'finished' && !search.incumbent && tree.bound < Infinity;
  if (isDefeated && search.failure) throw search.failure;

  const gap = Math.max(task.settings.gap, search.gap);
  const incumbent = end === 'finished' && keepsTies ? breakTies(search) : search.incumbent;
  const objective = incumbent ? criterionValue(criterion, incumbent.objectives) : Infinity;
  const { rounding } = search;
  const bound = Math.min(objective, rounding.raise(tree.bound, objective));
  let status = openStatus(end);
  if (!incumbent && tree.bound === Infinity) status = 'infeasible';
  const allowance = search.allowance(search.value, gap) + rounding.allowance / 2;
  if (incumbent && search.value - tree.bound <= allowance) status = 'optimal';
  journal.muted = false;
  journal.note(objective, bound, true);
  return {
    status,
    incumbent: incumbent && solutionOf(incumbent),
    objective,
    bound,
    rounding: rounding.allowance,
    doubts: status === 'stalled' ? doubtsOf(search) : undefined,
    ...(gap > task.settings.gap && { widenedGap: gap }),
    trace: journal.trace,
    statistics: journal.close(),
  };
}

function searchFrom(starts: readonly Float64Array[], search: Search, tree: Tree): SearchEnd {
  return searchEnd(search, () => {
    for (const design of starts) search.survives(() => search.tryStart(design));
    tree.run();
  });
}

/** The status of a search that ended this way with its gap open. */
function openStatus(end: SearchEnd): SolveStatus {
  return end === 'finished' || end === 'budget' ? 'stalled' : end;
}

function wholeSpace({ bounds, criterion }: Search): Region[] {
  const bound = criterion.lower.every((slope) => slope <= 0) ? 0 : -Infinity;
  return [{ ...bounds, bound, depth: 0, warm: COLD }];
}

function doubtsOf({ doubts }: Search): Doubt[] {
  return doubts.size > 0 ? [...doubts].map((kind) => ({ kind })) : [{ kind: 'numbers' }];
}

/** The objective falls without limit if any design exists, so it remains to look for one. */
function unboundedOutcome(descent: Search, starts: readonly Float64Array[]): SolveOutcome {
  const { task, firstStage, separator, criterion, journal } = descent;
  if (criterion.gapOffset > 0) {
    throw InputError.at('objective', 'an objective is unbounded, so it cannot be held to a goal');
  }
  const zeros = criterion.goals.map(() => 0);
  const nothing = { goals: zeros, lower: zeros, upper: zeros, gapOffset: 1 };
  const search = new Search(task, firstStage, separator, nothing, journal, {
    feasibilityDirection: criterion.lower,
  });
  journal.muted = true;
  const tree = new Tree(search, wholeSpace(search));
  const end = searchFrom(starts, search, tree);
  const proven =
    (search.incumbent ?? descent.incumbent)
      ? 'unbounded'
      : tree.bound === Infinity
        ? 'infeasible'
        : undefined;
  const status = proven ?? (end === 'unbounded' ? 'stalled' : openStatus(end));
  const doubts = status === 'stalled' ? doubtsOf(search) : undefined;
  const isInferred = status === 'unbounded' && descent.doubts.has('horizon');
  return { ...withoutDesign(status, journal), doubts: isInferred ? [{ kind: 'horizon' }] : doubts };
}

function withoutDesign(status: SolveStatus, journal: Journal): SolveOutcome {
  const bound = status === 'infeasible' ? Infinity : -Infinity;
  return { status, objective: Infinity, bound, trace: journal.trace, statistics: journal.close() };
}
