/** What a network's instance states or leaves to a default, in words. */
import { capitalised, count, list, number, percent, quantity } from '../format.js';
import { type Content, lines } from '../html.js';
import type { SavedInputs, SavedResult } from '../saved-result.js';
import { decisionName, someOf, unitOf } from '../terms.js';

export type Fact = [term: string, text: Content];

const UNCERTAIN = new Map([
  ['generation', 'the amounts of waste'],
  ['recyclableFraction', 'the recyclable shares'],
  ['overflow', 'the penalties for overflow'],
  ['availability', 'the availability of facilities'],
  ['processingCost', 'processing costs'],
  ['sitePopulation', 'the people around sites'],
  ['transportCost', 'transport costs'],
  ['routeExposure', 'the people along routes'],
]);

/** "from source to treatment" */
export function legName(leg: string): string {
  return `from ${leg.replace('To', ' to ').toLowerCase()}`;
}

export function networkAssumptions(result: SavedResult, inputs: SavedInputs): Fact[] {
  const { budget, echelons, existing, closed, outages, uncertain, factors, wastes } = inputs;
  const named = (choice: string): string => decisionName(result, choice);
  const counts = echelons.flatMap(({ echelon, maxOpen }) =>
    maxOpen === undefined ? [] : count(maxOpen, `${echelon} facility`, `${echelon} facilities`),
  );
  const kinds = uncertain.map((kind) => UNCERTAIN.get(kind) ?? kind);
  const spent =
    result.details && `; this design takes ${quantity(result.details.split.cost.fixed, '')}`;
  return [
    ['Uncertain', capitalised(list(kinds)) || 'Nothing'],
    ['Common factors', lines(factors.map(factorText))],
    ['Existing', someOf(existing.map(named))],
    ['Kept closed', someOf(closed.map(named))],
    [
      'Available on average',
      someOf(
        outages.map(({ facility, availability }) => `${named(facility)} ${percent(availability)}`),
      ),
    ],
    [
      'Budget',
      budget !== undefined &&
        `${quantity(budget, unitOf(result, 'cost'))} for all fixed costs${spent ?? ''}`,
    ],
    ['Open at most', list(counts)],
    [
      'Overflow',
      wastes.some(({ overflow }) => overflow)
        ? 'Without limit, at the rates above'
        : 'Not allowed: the network must take all waste',
    ],
    ['Distances', byLeg(inputs, 'detour', detourText)],
    ['Longest haul', byLeg(inputs, 'maxKm', (km) => `${number(km)} km`)],
    ['Exposure', exposureText(inputs)],
    ['Exposure at sites', siteExposureText(inputs)],
    ['Defaults', defaultsText(inputs)],
  ];
}

function factorText({
  id,
  form,
  parameters = [],
  outcomes,
}: SavedInputs['factors'][number]): string {
  const [a, b, c] = parameters.map((value) => number(value));
  const forms = new Map([
    ['value', `always ${a}`],
    ['values', 'given for each scenario'],
    ['uniform', `anywhere from ${a} to ${b}`],
    ['triangular', `from ${a} to ${c}, most likely ${b}`],
    ['normal', `normal, with mean ${a} and deviation ${b}`],
    ['lognormal', `lognormal, with mean ${a} and deviation ${b}`],
  ]);
  const chances = outcomes?.map(
    ([value, chance]) => `× ${number(value)} in ${number(100 * chance)}%`,
  );
  return `${id}: ${chances ? `${list(chances)} of scenarios` : (forms.get(form) ?? form)}`;
}

function detourText(detour: number): string {
  return detour === 1 ? 'The straight line' : `${number(detour)} × the straight line`;
}

/** One line if all legs agree, and else a line for each that has the setting. */
function byLeg(
  { legs }: SavedInputs,
  field: 'detour' | 'maxKm',
  text: (value: number) => string,
): Content {
  const [first] = legs.map((leg) => leg[field]);
  if (first !== undefined && legs.every((leg) => leg[field] === first)) return text(first);
  return lines(
    legs.map(({ leg, [field]: value }) => value !== undefined && `${text(value)} ${legName(leg)}`),
  );
}

function exposureText({ exposure: { corridorKm, siteRadiusKm } }: SavedInputs): string {
  const areas = [
    ...(corridorKm === undefined ? [] : [`in a band ${number(corridorKm)} km wide along a route`]),
    ...(siteRadiusKm === undefined ? [] : [`within ${number(siteRadiusKm)} km of a site`]),
  ];
  return areas.length > 0
    ? `The people who live ${list(areas)}, wherever the model gives only a density`
    : 'As the model gives it for each route and site';
}

/** Only where the sites differ, which the line above does not show. */
function siteExposureText({ siteExposure, siteNames }: SavedInputs): Content {
  const names = new Map(siteNames.map(({ id, name }) => [id, name]));
  const groups = [
    ['The given population', siteExposure?.population],
    ['By density', siteExposure?.density],
    ['None given', siteExposure?.none],
  ] as const;
  const used = groups.flatMap(([rule, ids = []]) =>
    ids.length > 0 ? `${rule}: ${someOf(ids.map((id) => names.get(id) ?? id))}` : [],
  );
  return used.length > 1 && lines(used);
}

function defaultsText({ defaults }: SavedInputs): Content {
  const at = (n: number, what: string): Content =>
    n > 0 && `${what} at ${count(n, 'facility', 'facilities')}`;
  return lines([
    at(defaults.unitCost, 'No processing cost'),
    at(defaults.population, 'No one exposed'),
    at(defaults.minUtilization, 'No minimum load'),
    at(defaults.riskFactor, 'A risk factor of 1'),
  ]);
}
