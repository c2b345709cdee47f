/**
 * Headings such as "status" and "size" are common in people's own records, and tables written
 * before the model had these fields must keep solving. So until the tables confirm that such columns
 * are meant for the model, one that does not fit is ignored, and either outcome gets a warning.
 */
import type { InputIssue } from '../../../problem/errors.js';
import type { Draft, FaultFinder } from '../draft.js';
import { PLANNING_SETTING, TOPICS } from './columns.js';
import type { Column, Topic } from './columns.js';

/** What one reading of the tables does with the columns that have a topic. */
export class PlanningColumns {
  confirmed = false;
  /** The first heading of each topic that was read. */
  readonly places = new Map<Topic, string>();
  readonly filled = new Set<Topic>();

  constructor(private ignored: readonly Topic[]) {}

  confirm(): void {
    this.confirmed = true;
  }

  ignoreAll(): void {
    this.ignored = TOPICS;
  }

  readable(columns: Record<string, Column>): Record<string, Column> {
    return Object.fromEntries(
      Object.entries(columns).filter(([, { topic }]) => !topic || !this.ignored.includes(topic)),
    );
  }

  found(topic: Topic, place: string, filled: boolean): void {
    if (!this.places.has(topic)) this.places.set(topic, place);
    if (filled) this.filled.add(topic);
  }
}

export interface TableDraft extends Draft {
  warnings: string[];
  planning: PlanningColumns;
}

type Read = (ignored: readonly Topic[]) => TableDraft;

const EFFECTS: Record<Topic, string> = {
  overflow: 'waste may overflow at this cost and risk',
  status: 'an "open" facility must be open, and a "closed" one cannot be',
  size: 'each row is one size of its facility',
  availability: 'it multiplies the capacity',
  maxKm: 'longer routes do not exist',
};

const IGNORED: Record<Topic, string> = {
  overflow: 'the columns of overflow are',
  status: 'the whole column of status is',
  size: 'the columns of sizes are',
  availability: 'the whole column of availability is',
  maxKm: 'the whole column of longest hauls is',
};

const SETTING = `the setting "${PLANNING_SETTING}"`;

export async function settlePlanningColumns(
  read: Read,
  faultsOf: FaultFinder,
): Promise<TableDraft> {
  const whole = read([]);
  const { confirmed, places, filled } = whole.planning;
  if (confirmed || places.size === 0) return whole;

  const isSound = (await faultsOf(whole)).length === 0;
  const reasons = isSound
    ? new Map<Topic, string>()
    : await misfits([...places.keys()], read, faultsOf);
  if (filled.has('size')) {
    const advice = `if each is meant as a facility's only size, give ${SETTING} the value "yes"`;
    reasons.set(
      'size',
      `${places.get('size')}: not read as sizes, since no facility has several rows; ${advice}`,
    );
  }
  const draft = reasons.size === 0 ? whole : read([...reasons.keys()]);
  for (const [topic, place] of places) {
    const advice = `rename it if it holds other notes, or confirm it with "yes" in ${SETTING}`;
    const notice = `${place}: this column is part of the model: ${EFFECTS[topic]}; ${advice}`;
    if (reasons.has(topic) || filled.has(topic)) draft.warnings.push(reasons.get(topic) ?? notice);
  }
  return draft;
}

/** The topics whose columns only add faults, each with a warning that gives the first. */
async function misfits(
  topics: readonly Topic[],
  read: Read,
  faultsOf: FaultFinder,
): Promise<Map<Topic, string>> {
  const faultsWith = async (topic?: Topic): Promise<Set<string>> => {
    const faults = await faultsOf(read(TOPICS.filter((other) => other !== topic)));
    return new Set(faults.map(({ place, message }: InputIssue) => `${place}: ${message}`));
  };
  const without = await faultsWith();
  const reasons = new Map<Topic, string>();
  for (const topic of topics) {
    const faults = await faultsWith(topic);
    const added = [...faults].find((fault) => !without.has(fault));
    if (added === undefined || ![...without].every((fault) => faults.has(fault))) continue;
    reasons.set(topic, `${added} (so ${IGNORED[topic]} ignored)`);
  }
  return reasons;
}
