/** What a report calls the things in one result: its units, designs and criterion. */
import type { FacilityDetails, NetworkDetails } from '../network/details/details.js';
import { capitalised, count, list, number, percent } from './format.js';
import type { Sense } from './optimum-bounds.js';
import type {
  SavedDesign,
  SavedFailures,
  SavedRecommendation,
  SavedResult,
  SavedScore,
} from './saved-result.js';

/** A longer list of decisions is cut short in a table's cell. */
const MOST_NAMED = 24;

export function isNetwork(result: SavedResult): boolean {
  return result.model.units !== undefined || result.details !== undefined;
}

export function objectiveNames({ model }: SavedResult): string[] {
  return model.objectives.map(({ name }) => name);
}

export function isMaximised({ model }: SavedResult, objective: string): boolean {
  return model.objectives.some(({ name, maximised }) => name === objective && maximised);
}

export function isGoal(result: SavedResult, objective: string): boolean {
  return !objectiveNames(result).includes(objective);
}

export function senseOf(result: SavedResult, objective: string): Sense {
  if (isGoal(result, objective)) return 'deviation';
  return isMaximised(result, objective) ? 'maximised' : 'minimised';
}

/** A model's only objective is always keyed `cost`, even where it is a profit. */
export function nameOf(result: SavedResult, objective: string): string {
  if (isGoal(result, objective)) return 'weighted deviation';
  return objective === 'cost' && isMaximised(result, objective) ? 'objective value' : objective;
}

/** Whether the run blends this objective with its CVaR. */
export function isBlended(
  { settings }: { settings: Pick<SavedResult['settings'], 'cvar'> },
  objective: string,
): boolean {
  return (settings.cvar?.weights[objective] ?? 0) > 0;
}

/** What goals, bounds and fronts refer to: the blend with CVaR, or else the expected value. */
export function measureOf({ objectives, tail }: SavedScore, objective: string): number {
  return tail?.[objective].blend ?? objectives?.[objective] ?? NaN;
}

/** "cost", or "tail-weighted cost" where `measureOf` is a blend. */
export function measureName(result: SavedResult, objective: string): string {
  return `${isBlended(result, objective) ? 'tail-weighted ' : ''}${nameOf(result, objective)}`;
}

/** "expected cost", or "tail-weighted cost" where `measureOf` is a blend. */
export function fullMeasureName(result: SavedResult, objective: string): string {
  const isMean = !isGoal(result, objective) && !isBlended(result, objective);
  return `${isMean ? 'expected ' : ''}${measureName(result, objective)}`;
}

/** "Expected cost": the title of `measureOf`, or of the goal objective. */
export function titleOf(result: SavedResult, objective: string): string {
  return capitalised(fullMeasureName(result, objective));
}

/** "worst 5%" */
export function tailText(level: number): string {
  return `worst ${number(100 * (1 - level), 6)}%`;
}

export function massUnit({ model }: SavedResult): string {
  return model.units?.mass ?? 'waste units';
}

export function unitOf(result: SavedResult, objective: string): string {
  if (isGoal(result, objective)) return '% of the goals';
  if (!isNetwork(result)) return 'model units';
  if (objective === 'risk') return `people × ${massUnit(result)}`;
  return result.model.units?.cost ?? 'money units';
}

/** A value of a criterion in the unit that `unitOf` names. */
export function inUnit(result: SavedResult, objective: string, value: number): number {
  return isGoal(result, objective) ? 100 * value : value;
}

/** "cost 0.7, risk 0.3" */
export function weightsText(result: SavedResult, weights: readonly number[]): string {
  return objectiveNames(result)
    .map((name, i) => `${name} ${number(weights[i], 3)}`)
    .join(', ');
}

/** "the lowest expected cost" */
export function aimOf(result: SavedRecommendation): string {
  const { objective, weights = [], deviations } = result.criterion;
  if (!isGoal(result, objective)) {
    const best = isMaximised(result, objective) ? 'highest' : 'lowest';
    return `the ${best} ${fullMeasureName(result, objective)}`;
  }
  const balance = list(objectiveNames(result).map((name) => measureName(result, name)));
  const weighted = `weights: ${weightsText(result, weights)}`;
  return deviations === 'both'
    ? `${balance} as near their goals as can be, from above or below (${weighted})`
    : `the best balance of ${balance} (${weighted})`;
}

export function hasChoiceOfTechnology({ facilities }: NetworkDetails): boolean {
  return new Set(facilities.flatMap(({ technology }) => technology ?? [])).size > 1;
}

/** `SITE:TECHNOLOGY` or `SITE`: what all the sizes of a facility have in common. */
export function choiceOf({ id, size }: FacilityDetails): string {
  return size === undefined ? id : id.slice(0, -size.length - 1);
}

/**
 * A first-stage decision in words: the site's name, with what tells it from any other. A facility
 * that has sizes may be given without one.
 */
export function decisionName({ details, model }: SavedResult, decision: string): string {
  if (!details) return nameFromInputs(model.inputs?.siteNames ?? [], decision);
  const exact = details.facilities.find(({ id }) => id === decision);
  const facility = exact ?? details.facilities.find((each) => choiceOf(each) === decision);
  if (!facility) return decision;
  const site = details.places[facility.place];
  const name = site.name ?? site.id;
  const namesakes = details.places.filter(
    (other) => other !== site && other.kind !== 'source' && (other.name ?? other.id) === name,
  );
  if (namesakes.some(({ kind }) => kind === site.kind)) return `${name} (${decision})`;
  const technology = hasChoiceOfTechnology(details) && facility.technology;
  return qualified(name, [technology || (namesakes.length > 0 && site.kind), exact?.size]);
}

function nameFromInputs(sites: readonly { id: string; name: string }[], decision: string): string {
  const [id, ...notes] = decision.split(':');
  const site = sites.find((each) => each.id === id);
  if (!site) return decision;
  const hasNamesake = sites.some((other) => other !== site && other.name === site.name);
  return qualified(site.name, hasNamesake ? [decision] : notes);
}

/** "North (kiln, large)" */
export function qualified(name: string, notes: readonly (string | false | undefined)[]): string {
  const given = notes.filter(Boolean);
  return given.length > 0 ? `${name} (${given.join(', ')})` : name;
}

export function placeName({ places }: NetworkDetails, place: number): string {
  return places[place].name ?? places[place].id;
}

/** The expected amount over all sources. A result without `generation` has no overflow either. */
export function totalWaste({ generation, flows }: NetworkDetails): number {
  const amounts = generation ?? flows.filter(({ waste }) => waste !== undefined);
  return amounts.reduce((sum, { amount }) => sum + amount, 0);
}

/** Cut short if it is long: "a, b, c and 7 more". */
export function someOf(items: readonly string[], most = MOST_NAMED): string {
  return list(
    items.length > most ? [...items.slice(0, most), `${number(items.length - most)} more`] : items,
  );
}

export function designText(result: SavedResult, { open, variables }: SavedDesign): string {
  const amounts = Object.entries(variables).filter(([name]) => !open.includes(name));
  const decisions = [
    ...open.map((name) => decisionName(result, name)),
    ...amounts.map(([name, value]) => `${name} = ${number(value)}`),
  ];
  const most = amounts.length > 0 ? MOST_NAMED / 4 : MOST_NAMED;
  const rest = decisions.length > most ? ` and ${decisions.length - most} more` : '';
  return decisions.length > 0 ? decisions.slice(0, most).join(', ') + rest : 'nothing';
}

export function designKey({ variables }: SavedDesign): string {
  return JSON.stringify(Object.entries(variables).map(([name, value]) => [name, number(value, 8)]));
}

/** "3 of 500 scenarios (0.6%)". Listed scenarios count by their probabilities. */
export function failuresText({ count: failed, scenarios, rate }: SavedFailures): string {
  return `${number(failed)} of ${count(scenarios, 'scenario')} (${percent(rate)})`;
}

export function confidenceText({ confidence }: { confidence: number }): string {
  return `${number(100 * confidence, 6)}%`;
}
