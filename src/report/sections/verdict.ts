/** The sentences that say how a run ended, and how far its design can be trusted. */
import { count, percent, percentLimit } from '../format.js';
import type { Content } from '../html.js';
import type {
  SavedEvaluation,
  SavedFailures,
  SavedRecommendation,
  SavedResult,
  SavedSaa,
} from '../saved-result.js';
import { confidenceText, failuresText, isNetwork } from '../terms.js';

const STOPPED: Partial<Record<SavedResult['status'], string>> = {
  'time-limit': 'The run stopped at its time limit',
  interrupted: 'The run was interrupted',
  'node-limit': 'The search reached its node limit before it closed the gap',
  stalled: 'The search ended without closing the gap that was asked for',
  'sample-limit': 'The sample reached its largest allowed size before the gap met the tolerance',
  unserved: 'No candidate design served the whole reference sample',
};

const UNSAMPLED = 'The model has more rare outcomes than the samples could hold';

/** The lead sentence, then advice. */
export function noDesign(result: SavedResult): string[] {
  const { status, command } = result;
  if (status === 'unbounded') {
    return [
      'The model is unbounded: its objective can be improved without limit.',
      'Look for a missing limit, or a cost with the wrong sign.',
    ];
  }
  if (status === 'infeasible' && command === 'evaluate') {
    return ['The given design cannot serve the scenarios.', 'So no expected figure can be given.'];
  }
  if (status === 'infeasible' || status === 'unserved') {
    const hasFixed = Object.keys(result.settings.fixed).length > 0;
    const remedy = isNetwork(result)
      ? 'Add capacity or routes, let waste overflow at a penalty, or lower the minimum utilisation'
      : 'Check the constraints against the most extreme scenarios';
    return [
      status === 'unserved' ? `${STOPPED.unserved}.` : 'No design can serve every scenario.',
      `${remedy}${hasFixed ? ', or release some of the decisions that were held fixed' : ''}.`,
    ];
  }
  return [
    `${STOPPED[status] ?? 'The run ended'} before it had a design to recommend.`,
    'This does not mean that there is none. Run it again with more time, or with fewer scenarios.',
  ];
}

export function assurance(result: SavedRecommendation): Content[] {
  if (result.command === 'evaluate') return [result.failures && served(result, result.failures)];
  if (result.command === 'saa') {
    const { failures, gap, replications = [] } = result.phases[result.criterion.objective] ?? {};
    const sure = `With ${confidenceText(result)} confidence, no other design is better by more than`;
    const proviso = result.unsampled ? ', unless an outcome that was not drawn matters' : '';
    const failed = replications.filter(({ unserved }) => unserved).length;
    const ties = result.alternatives?.length ?? 0;
    return [
      failures && served(result, failures),
      failed > 0 && `It fails a scenario in ${count(failed, 'other sample')} of the study.`,
      typeof gap?.relativeLimit === 'number' &&
        `${sure} ${percentLimit(gap.relativeLimit)}${proviso}.`,
      ties > 0 && `The data cannot tell it from ${count(ties, 'other design')}, named below.`,
    ];
  }
  const { gap, sample } = result;
  const drawn = sample.sampling !== 'listed';
  const scenarios = count(sample.scenarios, drawn ? 'drawn scenario' : 'given scenario');
  const proof =
    gap === null
      ? 'how far it is from the best design is not known'
      : gap < 1e-8
        ? 'no other design does better there'
        : `no other design does better there by more than ${percentLimit(gap)}`;
  return [
    `It serves the ${scenarios}, and ${proof}.`,
    drawn && 'It has not been tested on other scenarios.',
  ];
}

function served(result: SavedSaa | SavedEvaluation, failures: SavedFailures): string {
  const [low, high] = failures.interval;
  const isExact = low === high;
  if (failures.count > 0) {
    const range = ` With ${confidenceText(result)} confidence, the chance of such a scenario is between ${percent(low, 2)} and ${percentLimit(high)}.`;
    return `It cannot serve ${failuresText(failures)}.${isExact ? '' : range}`;
  }
  if (isExact) return `It serves the ${count(failures.scenarios, 'given scenario')}.`;
  const kind = result.command === 'saa' ? 'test scenario' : 'drawn scenario';
  return `It served every one of ${count(failures.scenarios, kind)}, which puts the chance of a scenario that it cannot serve below ${percentLimit(high)}.`;
}

/** What the reader must know before using the figures. Warnings from reading stand with the inputs. */
export function cautions(result: SavedResult): string[] {
  const hasDesign = result.command === 'front' ? result.front.length > 0 : !!result.objectives;
  const isUnsampled =
    result.command === 'saa' && result.status === 'sample-limit' && result.unsampled;
  const stopped = isUnsampled ? UNSAMPLED : STOPPED[result.status];
  const lines: string[] = [];
  if (stopped && hasDesign) {
    const effect = {
      front: 'The front may be incomplete.',
      evaluate: 'The figures may be incomplete.',
      solve: 'This is the best design that was found; a better one may exist.',
      saa: 'This is the best design that was found; a better one may exist.',
    }[result.command];
    lines.push(`${stopped}. ${effect}`);
  }
  if (result.model.relaxedRecourse) {
    lines.push(
      'Integer second-stage variables were relaxed: the figures are those of the relaxation.',
    );
  }
  const ofReading = new Set(result.model.readingWarnings);
  return [...lines, ...result.warnings.filter((warning) => !ofReading.has(warning))];
}
