/** Reads a network from JSON, a folder of CSV tables or a workbook. */
import { stat } from 'node:fs/promises';
import { parseJson } from '../../io/json.js';
import { outlineJson } from '../../io/json-outline.js';
import { decodeText, readBytes } from '../../io/text.js';
import type { NetworkInstance, RouteFields } from '../../network/instance/instance.js';
import { formatPath, refusal } from '../../network/instance/issues.js';
import type { Path, PathIssue } from '../../network/instance/issues.js';
import { LIMITS, type SampleSizes, checkCounts, sizeIssue } from '../../network/instance/limits.js';
import { InputError } from '../../problem/errors.js';
import type { InputIssue } from '../../problem/errors.js';
import type { Conversion, Draft, FaultFinder, ReadOptions } from './draft.js';
import { positionDoubts } from './validation/doubt-positions.js';
import { fitsSchema } from './validation/fits-schema.js';
import { meaningIssues } from './validation/meaning.js';
import { isObject } from './validation/values.js';

export type { ReadOptions };

/** @throws {InputError} with every fault, each at its file and cell or JSON path. */
export async function readNetwork(
  path: string,
  options: ReadOptions & SampleSizes & { onConversion?: (conversion: Conversion) => void } = {},
): Promise<NetworkInstance> {
  checkOptions(options);
  // A reader may ask for a draft's faults before it returns that draft.
  const known = new WeakMap<Draft, InputIssue[]>();
  const faultsOf: FaultFinder = async (draft) => {
    if (!known.has(draft)) known.set(draft, await findFaults(draft, path, options));
    return known.get(draft)!;
  };
  const draft = await readDraft(path, options, faultsOf);
  const faults = await faultsOf(draft);
  if (faults.length > 0) throw refusal(faults);
  const instance = draft.data as NetworkInstance;
  for (const conversion of draft.conversions ?? []) options.onConversion?.(conversion);
  for (const { path: at, message } of positionDoubts(instance, draft.hasPlanarUnit)) {
    options.onWarning?.(`${draft.locate(at) ?? path}: ${message}`);
  }
  warnOfIdleOptions(instance, options);
  return instance;
}

async function findFaults(
  { data, issues: seen, locate }: Draft,
  path: string,
  options: ReadOptions & SampleSizes,
): Promise<InputIssue[]> {
  if (isObject(data)) {
    // A fault that the reader saw may be the cause of a wrong count.
    if (seen.length === 0) checkCounts(data, options, (at) => locate(at) ?? path);
    overrideExposure(data, options);
  }
  const issues = [...seen];
  for (const issue of await findIssues(data)) {
    const place = locate(issue.path);
    if (place !== undefined) issues.push({ place, message: issue.message });
  }
  // A missing column is at fault once, not once per row.
  return [...new Map(issues.map((issue) => [`${issue.place}\n${issue.message}`, issue])).values()];
}

async function findIssues(data: unknown): Promise<PathIssue[]> {
  if (isObject(data) && !sizeIssue(data) && fitsSchema(data)) return meaningIssues(data);
  return (await import('./validation/validate.js')).instanceIssues(data);
}

const ZIP = '504b';
/** Of the old .xls format, and of any workbook with a password. */
const COMPOUND_FILE = 'd0cf11e0';
/** A longer text is outlined first, since parsing it would delay a refusal. */
const QUICK_TEXT = 2 ** 20;

async function readDraft(
  path: string,
  options: ReadOptions & SampleSizes,
  faultsOf: FaultFinder,
): Promise<Draft> {
  const isFolder = (await stat(path).catch(() => undefined))?.isDirectory();
  const bytes = isFolder ? undefined : await readBytes(path);
  if (!bytes || bytes.toString('hex', 0, 2) === ZIP) {
    const { readTables } = await import('./tables/read-tables.js');
    return readTables(path, bytes, options, faultsOf);
  }
  if (bytes.toString('hex', 0, 4) === COMPOUND_FILE) {
    throw InputError.at(
      path,
      'this workbook is in the old .xls format or has a password; save it as a plain .xlsx',
    );
  }
  if (/\.xls[xmb]?$/i.test(path))
    throw InputError.at(path, 'this is not a workbook, despite its name');
  if (/\.[ct]sv$/i.test(path)) {
    throw InputError.at(
      path,
      'one table is not a whole network; give the folder that holds them all',
    );
  }
  const text = await decodeText(bytes, path, options);
  const locate = (at: Path): string => `${path}, ${formatPath(at)}`;
  const outline = text.length > QUICK_TEXT && outlineJson(text, LIMITS.places, LIMITS.nesting);
  if (isObject(outline)) checkCounts(outline, options, locate);
  const { value, repeatedKeys } = await parseJson(text, path, LIMITS.nesting);
  const issues = repeatedKeys.map((at) => ({ place: locate(at), message: 'this key is repeated' }));
  return { data: value, issues, locate };
}

const EXPOSURE_OPTIONS = ['corridorKm', 'siteRadiusKm'] as const;

function checkOptions(options: ReadOptions): void {
  for (const name of EXPOSURE_OPTIONS) {
    const km = options[name] ?? 0;
    if (!Number.isFinite(km) || km < 0) throw InputError.at(`options.${name}`, 'must be 0 or more');
  }
  if (![undefined, 'point', 'comma'].includes(options.decimalMark)) {
    throw InputError.at('options.decimalMark', 'must be point or comma');
  }
}

function overrideExposure(instance: Partial<NetworkInstance>, options: ReadOptions): void {
  if (instance.exposure !== undefined && !isObject(instance.exposure)) return;
  for (const name of EXPOSURE_OPTIONS) {
    if (options[name] !== undefined) (instance.exposure ??= {})[name] = options[name];
  }
}

function warnOfIdleOptions(instance: NetworkInstance, options: ReadOptions): void {
  const sites = [...instance.treatment, ...(instance.disposal ?? [])];
  const legs = [instance.routes.sourceToTreatment, instance.routes.treatmentToDisposal];
  const open = (fields: RouteFields): boolean =>
    (fields.population ?? fields.corridorKm) === undefined;
  const dense = [...instance.sources, ...sites].some(({ density }) => density);
  const idle = (flag: string, what: string): void =>
    options.onWarning?.(
      `${flag} has no effect: it applies to ${what} with a density and no exposure of their own`,
    );
  if (options.siteRadiusKm && !sites.some((site) => site.density && open(site)))
    idle('--site-radius-km', 'sites');
  if (
    options.corridorKm &&
    !(dense && legs.some((leg) => leg && open(leg) && (leg.links?.some(open) ?? true)))
  ) {
    idle('--corridor-km', 'routes');
  }
}
