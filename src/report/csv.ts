/** Flows, loads and recourse as tables for a spreadsheet. */
import { stringify } from 'csv-stringify/sync';
import type { NetworkDetails, ScenarioDetails } from '../network/details/details.js';
import type { ScenarioRecourse } from '../study/results.js';
import {
  flowRecord,
  loadRecord,
  overflowRecord,
  planningFields,
  scenarioLoadRecords,
} from './records.js';

const FLOW_COLUMNS = [
  ...['from', 'fromName', 'fromKind', 'fromTechnology'],
  ...['to', 'toName', 'toKind', 'toTechnology'],
  ...['waste', 'amount', 'transportCost', 'transportRisk'],
];
const OVERFLOW_COLUMNS = ['overflowCost', 'overflowRisk'];
const FACILITY_COLUMNS = ['facility', 'site', 'name', 'kind', 'technology', 'capacity'];
const SCENARIO_COLUMNS = ['scenario', 'probability'];

export function flowsCsv(details: NetworkDetails): string {
  const rows = details.flows.map((flow) => flowRecord(details, flow));
  if (!details.overflow) return table(FLOW_COLUMNS, rows);
  const spilled = details.overflow.sources.map((one) => overflowRecord(details, one));
  const columns = [...FLOW_COLUMNS, ...OVERFLOW_COLUMNS, 'overflowProbability'];
  return table(columns, [...rows, ...spilled]);
}

export function loadsCsv(details: NetworkDetails): string {
  const rows = details.facilities.map((facility) => loadRecord(details, facility));
  const figures = ['open', 'fixedCost', 'load', 'utilization', 'lowestLoad', 'highestLoad'];
  return table([...FACILITY_COLUMNS, ...figures, ...planningFields(details)], rows);
}

/** In pieces, since a large sample's table may be longer than a string can be. */
export function* scenarioFlowsCsv(
  details: NetworkDetails,
  scenarios: readonly ScenarioDetails[],
): Iterable<string> {
  const columns = [
    ...SCENARIO_COLUMNS,
    ...FLOW_COLUMNS,
    ...(details.overflow ? OVERFLOW_COLUMNS : []),
  ];
  yield table(columns, []);
  for (const { scenario, probability, flows, overflow = [] } of scenarios) {
    const rows = [
      ...flows.map((flow) => flowRecord(details, flow)),
      ...overflow.map((one) => overflowRecord(details, one)),
    ].map((record) => ({ scenario, probability, ...record }));
    yield table(columns, rows, false);
  }
}

export function* scenarioLoadsCsv(
  details: NetworkDetails,
  scenarios: readonly ScenarioDetails[],
): Iterable<string> {
  const columns = [
    ...SCENARIO_COLUMNS,
    ...FACILITY_COLUMNS,
    'load',
    'utilization',
    ...planningFields(details),
  ];
  yield table(columns, []);
  for (const each of scenarios) yield table(columns, scenarioLoadRecords(details, each), false);
}

/** A row for each number, as a model may have more variables than a sheet has columns. */
export function* recourseCsv(recourse: readonly ScenarioRecourse[]): Iterable<string> {
  const columns = [...SCENARIO_COLUMNS, 'kind', 'name', 'value'];
  yield table(columns, []);
  for (const { scenario, probability, objectives, variables, duals } of recourse) {
    const byKind = { objective: objectives ?? {}, variable: variables, dual: duals };
    const rows = Object.entries(byKind).flatMap(([kind, values]) =>
      Object.entries(values).map(([name, value]) => ({ scenario, probability, kind, name, value })),
    );
    yield table(columns, objectives ? rows : [{ scenario, probability, kind: 'unserved' }], false);
  }
}

function table(columns: string[], rows: object[], header = true): string {
  return stringify(rows, {
    columns,
    header,
    // Without the mark, Excel reads UTF-8 in the machine's own code page.
    bom: header,
    escape_formulas: true,
    // For spreadsheets that also split at semicolons and tabs.
    quoted_match: /[;\t\r]/,
    cast: { boolean: String },
  });
}
