/** Flows and loads as flat records: the rows of the CSV files and the properties in GeoJSON. */
import type {
  FacilityDetails,
  Flow,
  NetworkDetails,
  Overflow,
  ScenarioDetails,
} from '../network/details/details.js';

export type FlatRecord = Record<string, string | number | boolean | undefined>;

const PLANNING_FIELDS = ['size', 'status', 'availability'] as const;

type PlanningField = (typeof PLANNING_FIELDS)[number];

const knownFields = new WeakMap<readonly FacilityDetails[], PlanningField[]>();

export function flowRecord({ places }: NetworkDetails, flow: Flow): FlatRecord {
  const [from, to] = [places[flow.from], places[flow.to]];
  return {
    from: from.id,
    fromName: from.name,
    fromKind: from.kind,
    fromTechnology: flow.fromTechnology,
    to: to.id,
    toName: to.name,
    toKind: to.kind,
    toTechnology: flow.toTechnology,
    waste: flow.waste,
    amount: flow.amount,
    transportCost: flow.transportCost,
    transportRisk: flow.transportRisk,
  };
}

/** A flow that ends nowhere, so that a source's rows add up to what it generates. */
export function overflowRecord(
  { places }: NetworkDetails,
  overflow: Overflow & { probability?: number },
): FlatRecord {
  const from = places[overflow.from];
  return {
    from: from.id,
    fromName: from.name,
    fromKind: from.kind,
    toKind: 'overflow',
    waste: overflow.waste,
    amount: overflow.amount,
    overflowCost: overflow.cost,
    overflowRisk: overflow.risk,
    ...(overflow.probability !== undefined && { overflowProbability: overflow.probability }),
  };
}

/** Those of the planner's fields that some facility has. Every record then has them. */
export function planningFields({ facilities }: NetworkDetails): PlanningField[] {
  if (!knownFields.has(facilities)) {
    const used = PLANNING_FIELDS.filter((field) =>
      facilities.some((one) => one[field] !== undefined),
    );
    knownFields.set(facilities, used);
  }
  return knownFields.get(facilities)!;
}

export function loadRecord(details: NetworkDetails, facility: FacilityDetails): FlatRecord {
  const { open, fixedCost, load, utilization } = facility;
  return {
    ...facilityRecord(details, facility),
    open,
    fixedCost,
    load: load.mean,
    utilization,
    lowestLoad: load.min,
    highestLoad: load.max,
    ...planningRecord(details, facility, facility.availability),
  };
}

/** One for each open facility, in order. */
export function scenarioLoadRecords(
  details: NetworkDetails,
  { scenario, probability, loads, availability }: ScenarioDetails,
): FlatRecord[] {
  return details.facilities.flatMap((facility, j) => {
    if (!facility.open) return [];
    const utilization = facility.capacity > 0 ? loads[j] / facility.capacity : 0;
    const about = facilityRecord(details, facility);
    const planned = planningRecord(details, facility, availability?.[j]);
    return { scenario, probability, ...about, load: loads[j], utilization, ...planned };
  });
}

function planningRecord(
  details: NetworkDetails,
  { size, status }: FacilityDetails,
  availability = 1,
): FlatRecord {
  const all = { size, status: status ?? 'candidate', availability };
  return Object.fromEntries(planningFields(details).map((field) => [field, all[field]]));
}

function facilityRecord({ places }: NetworkDetails, facility: FacilityDetails): FlatRecord {
  const { id: site, name, kind } = places[facility.place];
  const { id, technology, capacity } = facility;
  return { facility: id, site, name, kind, technology, capacity };
}
