/** The files that a study can write beside its result: the report, flows and loads. */
import type { Command } from 'commander';
import type { LoadedModel } from '../pipeline/read-model.js';
import type { NetworkDetails, ScenarioDetails } from '../network/details/details.js';
import type { Executor } from '../jobs/executor.js';
import { InputError, type InputIssue } from '../problem/errors.js';
import type { SavedResult } from '../report/saved-result.js';
import type { Limit } from '../study/limit.js';
import type { Result, Study } from '../study/results.js';
import { printable } from './text.js';

export interface OutputFlags {
  report?: string;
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
  return command;
}

export interface Outputs {
  /** Whether `describe` adds a network's `details`, at one more pass over the sample. */
  hasDetails: boolean;
  describe<R extends Result>(
    study: Study<R>,
    executor: Executor,
    limit: Limit,
  ): Promise<R & { details?: NetworkDetails }>;
  /** Call it once the result is printed, so that a file that cannot be written does not lose it. */
  write(result: Result & { details?: NetworkDetails }): Promise<void>;
}

/**
 * Refuses, before any time is spent on solving, a file that could not be written after it.
 * @param wantsDetails Even if no file needs them.
 */
export async function prepareOutputs(
  flags: OutputFlags & { json?: boolean; timeLimit?: number },
  model: LoadedModel,
  wantsDetails: boolean,
): Promise<Outputs> {
  const { network: instance, problem } = model;
  const files = requestedFiles(flags);
  const anyFile = files.length > 0 || flags.report !== undefined;
  if (anyFile) {
    const { listPlaces } = await import('../network/details/places.js');
    await checkFiles(flags, model.inputs, instance && listPlaces(instance));
  }
  // The charts take long to load, and the host is idle during the search. Writing meets any failure.
  if (flags.report !== undefined && flags.timeLimit !== undefined) {
    setTimeout(() => import('../report/render.js').catch(() => undefined), PRELOAD_MS).unref();
  }
  const hasDetails = instance !== undefined && (wantsDetails || anyFile);
  let scenarios: ScenarioDetails[] = [];
  return {
    hasDetails,
    async describe<R extends Result>(study: Study<R>, executor: Executor, limit: Limit) {
      if (!instance || !hasDetails) return study.result as R & { details?: never };
      const { withNetworkDetails } = await import('../pipeline/network/details.js');
      const perScenario = files.some((file) => file.perScenario);
      const described = await withNetworkDetails(study, {
        instance,
        problem,
        executor,
        limit,
        perScenario,
        compare: flags.json === true || flags.report !== undefined,
      });
      scenarios = described.scenarios;
      return described.result;
    },
    write: (result) => writeFiles(flags, result, scenarios),
  };
}

/** @param places Undefined if there are no flows to write. */
export async function checkFiles(
  flags: OutputFlags,
  inputs: readonly string[],
  places: NetworkDetails['places'] | undefined,
): Promise<void> {
  const { coordinatesOf, whyNoCoordinates } = await import('../report/coordinates.js');
  const { checkOutputs } = await import('../io/output.js');
  const files = requestedFiles(flags);
  const issues = files.flatMap(({ flag, format }): InputIssue[] => {
    if (!places)
      return [{ place: flag, message: 'only the design of a network has flows and loads' }];
    if (format !== 'geojson' || coordinatesOf(places)) return [];
    return [{ place: flag, message: `${whyNoCoordinates(places)}; write CSV instead` }];
  });
  if (issues.length > 0) throw new InputError(issues);
  await checkOutputs([flags.report, ...files.map(({ path }) => path)], inputs);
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

export function warn(text: string): void {
  process.stderr.write(`warning: ${printable(text)}\n`);
}
