/** Cost (1) and risk (2) per unit of flow, from one scenario's values. */
import type { Facility, Layout, LegName, Route } from './layout.js';

/** @param waste The waste on a leg from a source, else −1. */
export function transportCost(route: Route, waste: number, values: Float64Array): number {
  const unitCost = (waste >= 0 ? route.unitCostByWaste?.[waste] : undefined) ?? route.unitCost;
  return values[unitCost] + values[route.costPerKm] * route.km;
}

export function transportRisk(
  layout: Layout,
  leg: LegName,
  route: Route,
  waste: number,
  values: Float64Array,
): number {
  const exposure = values[route.population] + values[route.corridorKm] * route.km * route.density;
  if (leg === 'sourceToTreatment') return exposure * layout.wastes[waste].riskFactor; // (2a)
  return leg === 'treatmentToDisposal' ? exposure : 0;
}

export function processingCost(facility: Facility, waste: number, values: Float64Array): number {
  const process = facility.processes[facility.echelon === 'treatment' ? waste : 0];
  return process ? values[process.unitCost] : 0;
}

/** Equation (2b) at a treatment site. */
export function processingRisk(layout: Layout, facility: Facility, values: Float64Array): number {
  return values[layout.sites[facility.site].population] * facility.riskFactor;
}

/** The share of a facility's capacity and minimum load that a scenario leaves. */
export function availabilityOf({ availability }: Facility, values: Float64Array): number {
  return availability === undefined ? 1 : values[availability];
}
