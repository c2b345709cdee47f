/** The files that a study can write beside its result: the report, flows, loads and recourse. */
import type { Command } from 'commander';
import type { NamedOutput } from '../io/output-endings.js';
import type { NetworkDetails, ScenarioDetails } from '../network/details/details.js';
import type { DetailsWanted } from '../pipeline/network/details.js';
import type { LoadedModel } from '../pipeline/read-model.js';
import { InputError, type InputIssue } from '../problem/errors.js';
import type { SavedResult } from '../report/saved-result.js';
import { WIDTH, wrap } from './columns.js';
import { printable } from './text.js';

export interface OutputFlags {
  report?: string;
  recourse?: string;
  flows?: string;
  loads?: string;
  geojson?: string;
  scenarioFlows?: string;
  scenarioLoads?: string;
  scenarioGeojson?: string;
}

interface DesignFile {
  key: keyof OutputFlags;
  flag: string;
  format: 'csv' | 'geojson';
  perScenario: boolean;
  help: string;
  text(details: NetworkDetails, scenarios: readonly ScenarioDetails[]): Promise<Iterable<string>>;
}

/** By then the threads have their first jobs. */
const PRELOAD_MS = 200;

const csv = (): Promise<typeof import('../report/csv.js')> => import('../report/csv.js');
const geojson = (): Promise<typeof import('../report/geojson.js')> =>
  import('../report/geojson.js');

const DESIGN_FILES: readonly DesignFile[] = [
  {
    key: 'flows',
    flag: '--flows',
    format: 'csv',
    perScenario: false,
    help: 'write the expected flow on each route',
    text: async (details) => (await csv()).flowsCsv(details),
  },
  {
    key: 'loads',
    flag: '--loads',
    format: 'csv',
    perScenario: false,
    help: 'write the expected load of each facility',
    text: async (details) => (await csv()).loadsCsv(details),
  },
  {
    key: 'geojson',
    flag: '--geojson',
    format: 'geojson',
    perScenario: false,
    help: 'write the places, expected loads and flows for a GIS',
    text: async (details) => (await geojson()).expectedGeoJson(details),
  },
  {
    key: 'scenarioFlows',
    flag: '--scenario-flows',
    format: 'csv',
    perScenario: true,
    help: 'write the flows of every scenario',
    text: async (details, scenarios) => (await csv()).scenarioFlowsCsv(details, scenarios),
  },
  {
    key: 'scenarioLoads',
    flag: '--scenario-loads',
    format: 'csv',
    perScenario: true,
    help: 'write the loads of every scenario',
    text: async (details, scenarios) => (await csv()).scenarioLoadsCsv(details, scenarios),
  },
  {
    key: 'scenarioGeojson',
    flag: '--scenario-geojson',
    format: 'geojson',
    perScenario: true,
    help: 'write the loads and flows of every scenario for a GIS',
    text: async (details, scenarios) => (await geojson()).scenarioGeoJson(details, scenarios),
  },
];

/** @param designFiles Which files of one design the command can write; `front` has no one design. */
export function addOutputOptions(
  command: Command,
  designFiles: 'all' | 'expected' | 'none' = command.name() === 'front' ? 'none' : 'all',
): Command {
  command
    .optionsGroup('Files:')
    .option('--report <file.html>', 'write a report: one page that works offline');
  for (const { flag, format, help, perScenario } of DESIGN_FILES) {
    if (designFiles === 'all' || (designFiles === 'expected' && !perScenario)) {
      command.option(`${flag} <file.${format}>`, help);
    }
  }
  if (designFiles === 'all') {
    command.option(
      '--recourse [file.csv]',
      "add each scenario's variables and duals to the JSON, or write them",
    );
  } else if (designFiles === 'expected') {
    command.option(
      '--recourse <file.csv>',
      "write each scenario's variables and duals, if the result has them",
    );
  }
  return command;
}

/**
 * What the pipeline must work out of a network's flows.
 * @param isSummarised Whether the printed summary shows some of them.
 */
export function detailsFor(
  flags: OutputFlags,
  isJson: boolean,
  isSummarised: boolean,
): DetailsWanted | undefined {
  const files = requestedFiles(flags);
  const compare = isJson || flags.report !== undefined;
  if (!compare && !isSummarised && files.length === 0) return undefined;
  return { compare, perScenario: files.some((file) => file.perScenario) };
}

/** Refuses, before any time is spent on solving, a file that could not be written after it. */
export async function checkFilesFor(
  flags: OutputFlags & { timeLimit?: number },
  { network, inputs }: LoadedModel,
  otherInput?: string,
): Promise<void> {
  if (requestedFiles(flags).length === 0 && (flags.report ?? flags.recourse) === undefined) return;
  const { listPlaces } = await import('../network/details/places.js');
  await checkFiles(flags, inputs.concat(otherInput ?? []), network && listPlaces(network));
  // The charts take long to load, and the host is idle during the search. Writing meets any failure.
  if (flags.report !== undefined && flags.timeLimit !== undefined) {
    setTimeout(() => import('../report/render.js').catch(() => undefined), PRELOAD_MS).unref();
  }
}

/** @param places Undefined if there are no flows to write. */
export async function checkFiles(
  flags: OutputFlags,
  inputs: readonly string[],
  places: NetworkDetails['places'] | undefined,
): Promise<void> {
  const { coordinatesOf, whyNoCoordinates } = await import('../report/coordinates.js');
  const { checkOutputs } = await import('../io/output.js');
  const { checkEndings } = await import('../io/output-endings.js');
  const files = requestedFiles(flags);
  const issues = files.flatMap(({ flag, format }): InputIssue[] => {
    if (!places)
      return [{ place: flag, message: 'only the design of a network has flows and loads' }];
    if (format !== 'geojson' || coordinatesOf(places)) return [];
    return [{ place: flag, message: `${whyNoCoordinates(places)}; write CSV instead` }];
  });
  if (issues.length > 0) throw new InputError(issues);
  const outputs: NamedOutput[] = [
    { path: flags.report, format: 'html' },
    { path: flags.recourse, format: 'csv' },
    ...files,
  ];
  checkEndings(outputs, warn);
  await checkOutputs(
    outputs.map(({ path }) => path),
    inputs,
  );
}

/** Tries every file, even after one has failed. */
export async function writeFiles(
  flags: OutputFlags,
  result: SavedResult,
  scenarios: readonly ScenarioDetails[] = [],
): Promise<void> {
  const { details } = result;
  const texts = new Map<string, () => Promise<Iterable<string>>>();
  if (flags.report !== undefined) {
    texts.set(flags.report, async () => (await import('../report/render.js')).renderReport(result));
  }
  for (const { path, text } of requestedFiles(flags)) {
    if (details) texts.set(path, () => text(details, scenarios));
    else warn(`${path} was not written: ${whyNoDetails(result)}`);
  }
  if (flags.recourse !== undefined) {
    const recourse = result.command === 'front' ? undefined : result.recourse;
    if (recourse) texts.set(flags.recourse, async () => (await csv()).recourseCsv(recourse));
    else warn(`${flags.recourse} was not written: the result has no recourse`);
  }
  const planar = details?.places[0].x !== undefined;
  if (planar && requestedFiles(flags).some(({ format }) => format === 'geojson')) {
    warn('the GeoJSON holds x and y in km, not degrees: open it without a projection');
  }
  const failures: unknown[] = [];
  for (const [path, text] of texts) {
    const { writeAtomically } = await import('../io/output.js');
    await text()
      .then((data) => writeAtomically(path, data))
      .catch((error) => failures.push(error));
  }
  if (failures.length === 0) return;
  const expected = failures.filter((error) => error instanceof InputError);
  if (expected.length === failures.length) throw new InputError(expected.flatMap((e) => e.issues));
  throw failures.find((error) => !(error instanceof InputError));
}

function whyNoDetails({ status }: SavedResult): string {
  return status === 'time-limit' || status === 'interrupted'
    ? 'the run was stopped before it had the flows of a design'
    : 'there is no design that serves a scenario';
}

function requestedFiles(flags: OutputFlags): (DesignFile & { path: string })[] {
  return DESIGN_FILES.flatMap((file) => {
    const path = flags[file.key];
    return path === undefined ? [] : { ...file, path };
  });
}

/** Only a terminal gets it wrapped, so that a log has one line for each. */
export function warn(text: string): void {
  const [first, further] = ['warning: ', 'warning:   '];
  const whole = printable(text);
  const lines = process.stderr.isTTY ? wrap(whole, WIDTH - further.length) : [whole];
  process.stderr.write(lines.map((part, k) => `${k > 0 ? further : first}${part}\n`).join(''));
}
