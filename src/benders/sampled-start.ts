/**
 * Finds a root's first point on a small part of a large sample. The first passes are made far from the
 * optimum, where they are slowest, and where a few scenarios say as much as all.
 */
import { NO_GROUP } from './cut-pool.js';
import { Journal } from './journal.js';
import { ROOT_GAP, solveRelaxation } from './root.js';
import { Search, searchEnd } from './search.js';
import type { Point, Region } from './search-state.js';
import { Separator } from './separator.js';
import { subsampled } from './subsample.js';
import { descendNear } from './trust-region.js';

/** The part's own optimum is no nearer to the whole's than about this share of the objective. */
const PART_GAP = 1e-3;
const MOST_ROUNDS = 150;
const GROUPS = 30;
/** The first box is this share of the way that the part's last steps went. */
const FIRST_RADIUS = 0.15;
/** Those steps began this many times the part's gap above its end. */
const LAST_STEPS = 10;
const LEAST_RADIUS = 1e-3;

/** A good point of the root, if the sample is large and a part of it leads to one. */
export function sampledStart(search: Search, root: Region): Point | undefined {
  const { mode } = search;
  // A search for ties or for any design has its points already.
  const isFirst = !mode.evaluatesRoughly && !mode.feasibilityDirection;
  const path = isFirst && search.uses('subsample') ? descendOnPart(search, root) : undefined;
  if (!path) return undefined;
  const { points, units, magnitude } = path;
  const end = points.at(-1)!;
  const earlier =
    points.findLast(({ value }) => value > end.value + LAST_STEPS * PART_GAP * magnitude) ??
    points[0];
  const moved = units.reduce(
    (most, unit, j) => Math.max(most, Math.abs(end.x[j] - earlier.x[j]) / unit),
    0,
  );
  const radii = units.map((unit) => unit * Math.max(LEAST_RADIUS, FIRST_RADIUS * moved));
  return descendNear(
    search,
    root,
    end.x,
    radii,
    search.master.integer.includes(true) ? ROOT_GAP : 0,
  );
}

/** The part's best points in turn. Its cuts and its verdicts say nothing of the whole. */
function descendOnPart(
  search: Search,
  root: Region,
): { points: Point[]; units: Float64Array; magnitude: number } | undefined {
  const part = subsampled(search.task);
  if (!part) return undefined;
  const task = { ...part, settings: { ...part.settings, cutGroups: GROUPS } };
  const [separator, journal] = [new Separator(task), new Journal(task, 0)];
  separator.tighten = search.separator.tighten;
  journal.muted = true;
  journal.budget = MOST_ROUNDS;
  const small = new Search(task, search.firstStage, separator, search.criterion, journal);
  for (const cut of search.separator.pool.cuts) if (cut.group === NO_GROUP) separator.pool.add(cut);
  const points: Point[] = [];
  const end = searchEnd(small, () =>
    solveRelaxation(small, { ...root }, { gap: PART_GAP, onBest: (point) => points.push(point) }),
  );
  for (const cut of separator.pool.cuts) if (cut.group === NO_GROUP) search.separator.pool.add(cut);
  search.journal.statistics.seconds.master += journal.statistics.seconds.master;
  search.journal.checkLimits();
  const { variables: units, magnitude } = small.master.program.units;
  return end === 'unbounded' || points.length === 0 ? undefined : { points, units, magnitude };
}
