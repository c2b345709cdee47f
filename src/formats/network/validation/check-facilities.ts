/** A facility has one size or a list of them, and no two decisions share a name. */
import type { FacilityChoice, NetworkInstance } from '../../../network/instance/instance.js';
import { quote } from '../../../network/instance/issues.js';
import type { Path, Report, Sound } from '../../../network/instance/issues.js';
import { REQUIRED } from './values.js';

interface Located {
  facility: Sound<FacilityChoice>;
  path: Path;
  /** The site's id, and at treatment the technology's. */
  ids: (string | undefined)[];
}

/** Treatment comes last, so that a clash with a site's plain id is reported at the technology. */
export function facilitiesOf(instance: Sound<NetworkInstance>): Located[] {
  const found: Located[] = [];
  for (const list of ['recycling', 'disposal'] as const) {
    instance[list]?.forEach((site, k) => {
      if (site) found.push({ facility: site, path: [list, k], ids: [site.id] });
    });
  }
  instance.treatment?.forEach((site, k) =>
    site?.options?.forEach((option, n) => {
      const path = ['treatment', k, 'options', n];
      if (option) found.push({ facility: option, path, ids: [site.id, option.technology] });
    }),
  );
  return found;
}

export function checkFacilities(instance: Sound<NetworkInstance>, report: Report): void {
  const facilities = facilitiesOf(instance);
  for (const located of facilities) checkSizes(located, report);
  checkNames(facilities, report);
}

/** A field with a fault of shape is there but undefined, and is not reported again. */
function checkSizes({ facility, path }: Located, report: Report): void {
  for (const field of ['fixedCost', 'capacity'] as const) {
    if (!('sizes' in facility) && !(field in facility)) report([...path, field], REQUIRED);
    if (facility.sizes && facility[field] !== undefined) {
      const cause = 'a facility with sizes has a fixed cost and a capacity in each size only';
      report([...path, field], `${cause}; remove this value, or make it part of a size`);
    }
  }
  const ids = new Set<string>();
  facility.sizes?.forEach((size, k) => {
    if (size?.id === undefined) return;
    if (ids.has(size.id)) {
      report([...path, 'sizes', k, 'id'], `this facility already has the size ${quote(size.id)}`);
    }
    ids.add(size.id);
  });
}

/** A facility with sizes keeps its name without a size too, since flags may call it by that. */
function checkNames(facilities: readonly Located[], report: Report): void {
  const owners = new Map<string, string>();
  /** Equal ids are another fault, which is reported where they are listed. */
  const claim = (ids: Located['ids'], path: Path): boolean => {
    if (ids.includes(undefined)) return false;
    const [name, owner] = [ids.join(':'), JSON.stringify(ids)];
    const isFree = (owners.get(name) ?? owner) === owner;
    if (isFree) owners.set(name, owner);
    else report(path, `${quote(name)} would name two facilities; take the colon out of an id`);
    return isFree;
  };
  for (const { facility, path, ids } of facilities) {
    if (!claim(ids, [...path, ids.length > 1 ? 'technology' : 'id'])) continue;
    facility.sizes?.forEach((size, k) => claim([...ids, size?.id], [...path, 'sizes', k, 'id']));
  }
}
