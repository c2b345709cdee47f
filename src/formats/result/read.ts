/** Reads a result that was saved with --json. It may have been edited, cut short or mixed up. */
import { parseJson } from '../../io/json.js';
import { readText } from '../../io/text.js';
import { InputError, type InputIssue } from '../../problem/errors.js';
import { type SavedResult, savedResult } from '../../report/saved-result.js';
import { RESULT_FORMAT } from '../../study/results.js';

const DEEPEST_NESTING = 32;
const MOST_ISSUES = 20;
const BY_OBJECTIVE = ['objectives', 'deviations', 'goals', 'estimates', 'tail', 'histograms'];
const MISSING = 'this field is missing';

type Path = readonly PropertyKey[];

interface Fault {
  path: Path;
  message: string;
}

export async function readResult(
  path: string,
  onWarning?: (message: string) => void,
): Promise<SavedResult> {
  const text = await readText(path, { onWarning });
  const { value, repeatedKeys } = await parseJson(text, path, DEEPEST_NESTING);
  refuse(
    path,
    repeatedKeys.map((at) => ({ path: at, message: 'this field is given twice' })),
  );
  return validateResult(value, path);
}

/** @param source What to call the data in an error. */
export function validateResult(data: unknown, source = 'result'): SavedResult {
  const format = (data as { format?: unknown } | null | undefined)?.format;
  if (format !== RESULT_FORMAT) throw InputError.at(source, wrongFormat(format));
  const parsed = savedResult.safeParse(data, {
    error: ({ input }) => (input === undefined ? MISSING : undefined),
  });
  if (!parsed.success) throw new InputError(issuesOf(source, parsed.error.issues));
  refuse(source, [...missingObjectives(parsed.data), ...strayPlaces(parsed.data)]);
  return parsed.data;
}

function wrongFormat(format: unknown): string {
  if (typeof format === 'string' && format.startsWith('lshaped-result/')) {
    return `this version of lshaped reads "${RESULT_FORMAT}", not ${JSON.stringify(format)}`;
  }
  const what = String(format).startsWith('lshaped-network/') ? 'a network, not' : 'not';
  return `this is ${what} a result; save one with "lshaped saa MODEL --json > result.json"`;
}

/** Whatever is given for each objective must be given for just those of the model. */
function missingObjectives(result: SavedResult): Fault[] {
  const names = result.model.objectives.map(({ name }) => name);
  const faults: Fault[] = [];
  const visit = (value: unknown, path: Path): void => {
    if (typeof value !== 'object' || value === null) return;
    const [key, keys] = [String(path.at(-1)), Object.keys(value)];
    const isWeights = key === 'weights' && Array.isArray(value);
    // A phase is keyed by its objective, which may have any name.
    const isByObjective =
      path.join() === 'settings,cvar,weights' ||
      (BY_OBJECTIVE.includes(key) && path.at(-2) !== 'phases');
    if (isWeights && keys.length !== names.length) {
      faults.push({ path, message: 'expected one weight for each objective' });
    } else if (isByObjective) {
      if (keys.length === names.length && names.every((name) => keys.includes(name))) return;
      faults.push({ path, message: `expected the fields ${names.join(' and ')}` });
    } else if (key !== 'model' && key !== 'details') {
      for (const [name, child] of Object.entries(value)) {
        visit(child, [...path, Array.isArray(value) ? Number(name) : name]);
      }
    }
  };
  visit(result, []);
  if (result.command === 'front' || names.includes(result.criterion.objective)) return faults;
  if (result.criterion.objective !== 'goal') {
    const message = `expected ${names.join(', ')} or goal`;
    faults.push({ path: ['criterion', 'objective'], message });
  } else if (!result.criterion.weights) {
    faults.push({ path: ['criterion', 'weights'], message: MISSING });
  }
  return faults;
}

function strayPlaces({ details }: SavedResult): Fault[] {
  if (!details) return [];
  const { places, facilities, flows, overflow } = details;
  const check = (path: Path, place: number, mayBeSource: boolean): Fault[] => {
    if (place < places.length && (mayBeSource || places[place].kind !== 'source')) return [];
    const message = `details.places has no ${mayBeSource ? 'place' : 'site'} at index ${place}`;
    return [{ path: ['details', ...path], message }];
  };
  return [
    ...facilities.flatMap(({ place }, j) => check(['facilities', j, 'place'], place, false)),
    ...flows.flatMap(({ from, to }, k) => [
      ...check(['flows', k, 'from'], from, true),
      ...check(['flows', k, 'to'], to, false),
    ]),
    ...(overflow?.sources ?? []).flatMap(({ from }, k) =>
      check(['overflow', 'sources', k, 'from'], from, true),
    ),
  ];
}

function refuse(source: string, faults: readonly Fault[]): void {
  if (faults.length > 0) throw new InputError(issuesOf(source, faults));
}

function issuesOf(source: string, faults: readonly Fault[]): InputIssue[] {
  const issues = faults.slice(0, MOST_ISSUES).map(({ path, message }) => {
    const steps = path.map((step) => (typeof step === 'number' ? `[${step}]` : `.${String(step)}`));
    const place = `${source}, ${steps.join('').slice(1)}`;
    return { place, message: message.replace(/^Invalid \w+: /, '') };
  });
  const left = faults.length - issues.length;
  return left > 0 ? [...issues, { place: source, message: `and ${left} more faults` }] : issues;
}
