/** Lists an instance's sites, the choices at each, and a facility for every size of a choice. */
import type { Echelon, Facility, Layout, Process, Slot } from '../layout.js';
import { AMOUNT, ANY, SHARE } from './distributions.js';
import { sitePopulation } from './geography.js';
import { entryOf } from './instance.js';
import type { FacilityChoice, NetworkInstance, Quantity, Size } from './instance.js';
import type { Technology, TreatmentOption } from './instance.js';
import type { SlotTable } from './slot-table.js';

type Sites = Pick<Layout, 'sites' | 'choices' | 'facilities'>;

/** A process without `unitCost` takes that of its size, or else that of its choice. */
type Way = Omit<Process, 'unitCost'> & { unitCost?: Slot };

export function buildSites(instance: NetworkInstance, slots: SlotTable): Sites {
  const list = new SiteList(slots);
  const technologies = new Map(instance.technologies.map((entry) => [entry.id, entry]));
  for (const site of instance.treatment) {
    const people = sitePopulation(site, instance.exposure);
    list.addSite(site.id, 'treatment', people, site.maxTechnologies);
    for (const option of site.options) {
      const technology = technologies.get(option.technology)!;
      const riskFactor = (site.riskFactor ?? 1) * (technology.riskFactor ?? 1);
      const ways = (): (Way | undefined)[] => treatments(instance, technology, option, slots);
      list.addChoice(option, riskFactor, ways, technology.id);
    }
  }
  for (const site of instance.recycling ?? []) {
    list.addSite(site.id, 'recycling', 0);
    list.addChoice(site, 0, () => [{ toRecycling: 0, toDisposal: 1 - site.massLoss }]);
  }
  for (const site of instance.disposal ?? []) {
    list.addSite(site.id, 'disposal', sitePopulation(site, instance.exposure));
    list.addChoice(site, site.riskFactor ?? 1, () => [{ toRecycling: 0, toDisposal: 0 }]);
  }
  return list.built;
}

function treatments(
  { wasteTypes }: NetworkInstance,
  { treats }: Technology,
  { unitCostByWaste }: TreatmentOption,
  slots: SlotTable,
): (Way | undefined)[] {
  return wasteTypes.map(({ id }) => {
    const yields = entryOf(treats, id);
    if (!yields) return undefined;
    const own = entryOf(unitCostByWaste, id);
    const [residue, recyclable] = [1 - yields.massLoss, yields.recyclableFraction ?? 0];
    return {
      unitCost: own === undefined ? undefined : slots.add(own, ANY),
      toRecycling: residue * recyclable,
      toDisposal: residue * (1 - recyclable),
    };
  });
}

class SiteList {
  readonly built: Sites = { sites: [], choices: [], facilities: [] };

  constructor(private readonly slots: SlotTable) {}

  addSite(id: string, echelon: Echelon, people: Quantity, maxTechnologies = Infinity): void {
    const population = this.slots.add(people, AMOUNT);
    this.built.sites.push({ id, echelon, population, maxTechnologies, facilities: [] });
  }

  /**
   * At the last site. The order in which numbers get their slots decides what a seed draws.
   * @param listWays Called once, so that all sizes share the draws.
   */
  addChoice(
    given: FacilityChoice,
    riskFactor: number,
    listWays: () => (Way | undefined)[],
    technology?: string,
  ): void {
    const { slots } = this;
    const { sites, choices, facilities } = this.built;
    const site = sites.length - 1;
    const { id, echelon } = sites[site];
    const name = technology === undefined ? id : `${id}:${technology}`;
    const choice = choices.push({ name, status: given.status ?? 'candidate', facilities: [] }) - 1;
    const common = slots.add(given.unitCost, ANY);
    const ways = listWays();
    const availability =
      given.availability === undefined ? undefined : slots.add(given.availability, SHARE);
    const only = { fixedCost: given.fixedCost ?? 0, capacity: given.capacity ?? 0 };
    const sizes: (Omit<Size, 'id'> & { id?: string })[] = given.sizes ?? [only];
    for (const size of sizes) {
      const unitCost = size.unitCost === undefined ? common : slots.add(size.unitCost, ANY);
      const facility: Facility = {
        name: size.id === undefined ? name : `${name}:${size.id}`,
        choice,
        size: size.id,
        site,
        echelon,
        technology,
        fixedCost: size.fixedCost,
        capacity: size.capacity,
        minLoad: (size.minUtilization ?? given.minUtilization ?? 0) * size.capacity,
        availability,
        riskFactor,
        processes: ways.map((way) => way && { ...way, unitCost: way.unitCost ?? unitCost }),
      };
      sites[site].facilities.push(facilities.length);
      choices[choice].facilities.push(facilities.length);
      facilities.push(facility);
    }
  }
}
