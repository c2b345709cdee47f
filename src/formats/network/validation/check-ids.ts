/** Ids are unique, and whatever names one finds it. */
import { LEGS, PLACE_LISTS } from '../../../network/instance/instance.js';
import type { NetworkInstance } from '../../../network/instance/instance.js';
import { quote, suggestion } from '../../../network/instance/issues.js';
import type { Path, Report, Sound } from '../../../network/instance/issues.js';
import { LEG_NAMES } from '../../../network/layout.js';
import type { LegName } from '../../../network/layout.js';

const NOUNS = {
  factors: 'factor',
  wasteTypes: 'waste type',
  technologies: 'technology',
  sources: 'source',
  treatment: 'treatment site',
  recycling: 'recycling site',
  disposal: 'disposal site',
};

type List = keyof typeof NOUNS;

/** Checks that `id` is in a list. */
type Resolve = (list: List, id: string | undefined, path: Path) => void;

/** Searching for the nearest id costs a pass over the list, so only so many faults get one. */
const MOST_SUGGESTIONS = 100;

export function checkIds(instance: Sound<NetworkInstance>, report: Report): void {
  const resolve = indexIds(instance, report);
  const resolveWastes = (record: object | undefined, path: Path): void => {
    for (const waste of Object.keys(record ?? {})) resolve('wasteTypes', waste, [...path, waste]);
  };
  instance.technologies?.forEach((technology, k) =>
    resolveWastes(technology?.treats, ['technologies', k, 'treats']),
  );
  instance.sources?.forEach((source, k) =>
    resolveWastes(source?.generation, ['sources', k, 'generation']),
  );

  instance.treatment?.forEach((site, k) => {
    const offered = new Set<string>();
    site?.options?.forEach((option, n) => {
      const path = ['treatment', k, 'options', n];
      resolveWastes(option?.unitCostByWaste, [...path, 'unitCostByWaste']);
      if (option?.technology === undefined) return;
      const at = [...path, 'technology'];
      resolve('technologies', option.technology, at);
      if (offered.has(option.technology)) {
        report(at, `this site already has the technology ${quote(option.technology)}`);
      }
      offered.add(option.technology);
    });
  });

  for (const name of LEG_NAMES) {
    const leg = instance.routes?.[name];
    resolveWastes(leg?.unitCostByWaste, ['routes', name, 'unitCostByWaste']);
    leg?.links?.forEach((link, k) => {
      if (!link?.unitCostByWaste) return;
      resolveWastes(link.unitCostByWaste, ['routes', name, 'links', k, 'unitCostByWaste']);
    });
    checkLinks(instance, name, resolve, report);
  }
}

function indexIds(instance: Sound<NetworkInstance>, report: Report): Resolve {
  const known = new Map<List, Set<string>>();
  const facilities = new Map<string, List>();
  for (const list of Object.keys(NOUNS) as List[]) {
    const isFacility = list === 'treatment' || list === 'recycling' || list === 'disposal';
    const taken = isFacility ? facilities : new Map<string, List>();
    const ids = new Set<string>();
    instance[list]?.forEach((entry, k) => {
      if (entry?.id === undefined) return;
      const [path, holder] = [[list, k, 'id'], taken.get(entry.id)];
      if (entry.id === '__proto__') report(path, 'this id is reserved; choose another');
      if (holder) report(path, `the id ${quote(entry.id)} is already that of a ${NOUNS[holder]}`);
      taken.set(entry.id, list);
      ids.add(entry.id);
    });
    // A list that could not be read at all would make every reference to it a second fault.
    const optional = list === 'recycling' || list === 'disposal';
    if (instance[list] || (optional && !(list in instance))) known.set(list, ids);
  }

  let suggestions = 0;
  return (list, id, path) => {
    const ids = known.get(list);
    if (id === undefined || !ids || ids.has(id)) return;
    const other = PLACE_LISTS.some((places) => places === list) ? facilities.get(id) : undefined;
    const hint = other
      ? `; it is a ${NOUNS[other]}`
      : suggestion(id, suggestions++ < MOST_SUGGESTIONS ? [...ids] : []);
    report(path, `unknown ${NOUNS[list]} ${quote(id)}${hint}`);
  };
}

function checkLinks(
  instance: Sound<NetworkInstance>,
  name: LegName,
  resolve: Resolve,
  report: Report,
): void {
  const destinations = new Map<string, Set<string>>();
  instance.routes?.[name]?.links?.forEach((link, k) => {
    const path = ['routes', name, 'links', k];
    resolve(LEGS[name].from, link?.from, [...path, 'from']);
    resolve(LEGS[name].to, link?.to, [...path, 'to']);
    if (link?.from === undefined || link.to === undefined) return;
    const reached = destinations.get(link.from) ?? new Set();
    if (reached.has(link.to)) {
      report(path, `the link from ${quote(link.from)} to ${quote(link.to)} is repeated`);
    }
    destinations.set(link.from, reached.add(link.to));
  });
}
