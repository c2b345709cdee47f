/** What to build, what it costs, and how sure that is: in words, before any chart. */
import type { FacilityDetails, NetworkDetails } from '../../network/details/details.js';
import { capitalised, count, list, number, percent, percentLimit, quantity } from '../format.js';
import { type Content, facts, type Html, html, paragraph, section, table } from '../html.js';
import type { SavedRecommendation, SavedResult } from '../saved-result.js';
import {
  aimOf,
  confidenceText,
  hasChoiceOfTechnology,
  isNetwork,
  isBlended,
  massUnit,
  measureName,
  measureOf,
  nameOf,
  qualified,
  tailText,
  totalWaste,
  objectiveNames,
  unitOf,
} from '../terms.js';
import { blendText, forcedDecisions, goalText } from './aims.js';
import { overflowText } from './overflow.js';
import { assurance, cautions, noDesign } from './verdict.js';

const KINDS = ['treatment', 'recycling', 'disposal'] as const;
/** A general model may have thousands of first-stage variables. */
const MOST_VARIABLES = 200;

export function recommendationSection(result: SavedResult): Html {
  const warnings = cautions(result).map((text) => html`<p>${text}</p>`);
  const caution = warnings.length > 0 && html`<div class="caution">${warnings}</div>`;
  if (result.command === 'front' && result.front.length > 0) {
    const lead = `${count(result.front.length, 'point')} on the trade-off between ${list(objectiveNames(result).map((name) => measureName(result, name)))}.`;
    const advice =
      'None is better than another in both, so the choice between them is one of policy. This run recommends no single design.';
    return section(
      'recommendation',
      'Summary',
      leadLine(lead),
      paragraph(advice, ...blendText(result)),
      caution,
    );
  }
  if (result.command === 'front' || !result.objectives) {
    const [lead, ...rest] = noDesign(result);
    const causes = result.diagnosis?.map((line) => html`<li>${line}</li>`);
    const why =
      causes &&
      html`<ul>
        ${causes}
      </ul>`;
    return section(
      'recommendation',
      'No recommendation',
      leadLine(lead),
      why,
      paragraph(...rest),
      caution,
    );
  }
  return section(
    'recommendation',
    result.command === 'evaluate' ? 'Assessment' : 'Recommendation',
    leadLine(headline(result)),
    result.details
      ? openFacilities(result.details)
      : isNetwork(result) && facts([['Open', list(result.open)]]),
    tiles(result, result.objectives),
    purpose(result),
    badYears(result),
    paragraph(...assurance(result)),
    caution,
    !isNetwork(result) && decisions(result),
  );
}

function leadLine(text: string): Html {
  return html`<p class="lead">${text}</p>`;
}

function headline(result: SavedRecommendation): string {
  const { details, open, variables, command } = result;
  if (command === 'evaluate' && result.failures?.count) {
    return `This design cannot serve ${percent(result.failures.rate)} of the scenarios.`;
  }
  if (!isNetwork(result)) {
    if (command === 'evaluate') return 'The given first-stage decisions were priced.';
    const taken = Object.keys(variables).length;
    if (taken === 0) return 'Leave every first-stage variable at zero.';
    return `Set the ${count(taken, 'first-stage variable')} below, and leave any others at zero.`;
  }
  const isEvaluated = command === 'evaluate';
  const existing = isEvaluated
    ? 0
    : (details?.facilities.filter((each) => each.open && each.status === 'open').length ?? 0);
  const isCounted = ({ status }: FacilityDetails): boolean => isEvaluated || status !== 'open';
  const counts = details
    ? KINDS.map((kind) => [kind, openOfKind(details, kind).filter(isCounted).length] as const)
        .filter(([, n]) => n > 0)
        .map(([kind, n]) => count(n, `${kind} facility`, `${kind} facilities`))
    : [count(open.length, 'facility', 'facilities')];
  const what = open.length > existing ? list(counts) : 'no facility';
  if (isEvaluated) return `This network has ${what}.`;
  if (existing === 0) return `Open ${what}.`;
  const kept = `Keep the ${existing === 1 ? 'existing facility' : `${number(existing)} existing facilities`}`;
  return `${kept}, and open ${open.length > existing ? what : 'no other'}.`;
}

function openOfKind(details: NetworkDetails, kind: string): NetworkDetails['facilities'] {
  return details.facilities.filter(
    ({ open, place }) => open && details.places[place].kind === kind,
  );
}

/** A line for each kind of site, and for each technology where there is a choice. */
function openFacilities(details: NetworkDetails): Html {
  const lines = new Map<string, string[]>();
  for (const kind of KINDS) {
    for (const { place, technology, size, status } of openOfKind(details, kind)) {
      const { id, name = id } = details.places[place];
      const how = technology !== undefined && hasChoiceOfTechnology(details);
      const term = capitalised(how ? `${kind} by ${technology}` : kind);
      lines.set(term, [
        ...(lines.get(term) ?? []),
        qualified(name, [size, status === 'open' && 'existing']),
      ]);
    }
  }
  return facts([...lines].map(([term, names]) => [term, list(names)]));
}

function tiles(result: SavedRecommendation, objectives: Record<string, number>): Html {
  const figures = objectiveNames(result).map((name) => {
    const value = isNetwork(result) ? quantity(objectives[name], '') : number(objectives[name], 7);
    return tile(`Expected ${nameOf(result, name)}`, value, unitOf(result, name));
  });
  return html`<div class="tiles">
    ${figures}${unitCostTile(result, objectives)}${qualityTile(result)}
  </div>`;
}

function unitCostTile(result: SavedResult, { cost }: Record<string, number>): Content {
  const waste = result.details ? totalWaste(result.details) : 0;
  if (!(waste > 0) || cost === undefined) return undefined;
  const unit = `${unitOf(result, 'cost')} / ${massUnit(result)}`;
  return tile('Cost per unit of waste', quantity(cost / waste, ''), unit);
}

function qualityTile(result: SavedRecommendation): Content {
  if (result.command === 'evaluate') {
    const { failures } = result;
    if (!failures) return undefined;
    return tile('Scenarios served', percent(1 - failures.rate), `of ${number(failures.scenarios)}`);
  }
  const [gap, basis] =
    result.command === 'solve'
      ? [result.gap, 'on these scenarios']
      : [
          result.phases[result.criterion.objective]?.gap?.relativeLimit,
          `with ${confidenceText(result)} confidence`,
        ];
  return (
    typeof gap === 'number' &&
    tile('Gap to the best design', percentLimit(gap), `at most, ${basis}`)
  );
}

function tile(title: string, value: string, note: string): Html {
  return html`<div>${title}<b>${value}</b>${note}</div>`;
}

function purpose(result: SavedRecommendation): Content {
  const { deviations, goals, criterion } = result;
  const distances = Object.entries(deviations ?? {}).map(([name, share]) => {
    const size = percent(Math.abs(share));
    const goal = goals ? `its goal of ${quantity(goals[name], '')}` : 'its goal';
    if (Math.abs(share) < 1e-6) return `${measureName(result, name)} meets ${goal}`;
    return `${measureName(result, name)} is ${size} ${share > 0 ? 'worse' : 'better'} than ${goal}`;
  });
  const forced = isNetwork(result) ? forcedDecisions(result) : [];
  const subject = result.command === 'evaluate' ? 'It is operated' : 'This design was chosen';
  return [
    paragraph(
      `${subject} for ${aimOf(result)}.`,
      ...blendText(result),
      ...forced.map(([rule, names]) => `${rule}: ${names}.`),
    ),
    criterion.weights &&
      paragraph(
        goalText(result),
        distances.length > 0 && `${capitalised(distances.join(', and '))}.`,
      ),
  ];
}

/** What the expected values hide: the tail, and the waste that the network does not take. */
function badYears(result: SavedRecommendation): Content {
  const { tail, settings } = result;
  const blended = objectiveNames(result).filter((name) => isBlended(result, name));
  const figure = (name: string, value: number): string => quantity(value, unitOf(result, name));
  const tails =
    tail && settings.cvar
      ? blended.map(
          (name) =>
            `In the ${tailText(settings.cvar!.level)} of scenarios, ${nameOf(result, name)} averages ${figure(name, tail[name].cvar)}, which puts ${measureName(result, name)} at ${quantity(measureOf(result, name), '')}.`,
        )
      : [];
  const overflow = overflowText(result);
  return [tails.length > 0 && paragraph(...tails), overflow && paragraph(overflow)];
}

function decisions({ variables }: SavedRecommendation): Content {
  const rows = Object.entries(variables);
  const left = rows.length - MOST_VARIABLES;
  return [
    rows.length > 0 &&
      table(rows.slice(0, MOST_VARIABLES), [
        { heading: 'First-stage variable', cell: ([name]) => name },
        { heading: 'Value', numeric: true, cell: ([, value]) => number(value, 7) },
      ]),
    left > 0 && paragraph(`The saved result lists ${number(left)} more.`),
  ];
}
