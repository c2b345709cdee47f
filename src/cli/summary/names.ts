/** A network's decisions in a planner's words. */
import { layoutOf } from '../../network/instance/build-layout.js';
import { PLACE_LISTS, type NetworkInstance, type Place } from '../../network/instance/instance.js';

export interface NamedFacility {
  /** Its site's name and, where the site has several, its technology. */
  name: string;
  size?: string;
  /** Its status is `open`. */
  exists: boolean;
  /** Whether that says more than its id does. */
  isNamed: boolean;
}

export class Names {
  /** The decisions that `label` has put into words, so that their ids can be listed. */
  readonly mentioned = new Set<string>();
  private readonly facilities = new Map<string, NamedFacility>();

  /** Without a network, every decision goes by its id. */
  constructor(network?: NetworkInstance) {
    if (!network) return;
    const { sites, choices, facilities } = layoutOf(network);
    const places = PLACE_LISTS.flatMap((list): Place[] =>
      list === 'sources' ? [] : (network[list] ?? []),
    );
    const siteNames = distinctNames(places);
    for (const { name: id, site, choice, technology, size } of facilities) {
      const isNamed = Boolean(places[site].name);
      const isOnly = sites[site].facilities.every((j) => facilities[j].choice === choice);
      const name = isOnly ? siteNames[site] : `${siteNames[site]}, ${technology}`;
      const exists = choices[choice].status === 'open';
      this.facilities.set(id, {
        name: isNamed ? name : choices[choice].name,
        size,
        exists,
        isNamed,
      });
    }
  }

  of(id: string): NamedFacility {
    return this.facilities.get(id) ?? { name: id, exists: false, isNamed: false };
  }

  label(id: string): string {
    const { name, size, isNamed } = this.of(id);
    if (!isNamed) return id;
    this.mentioned.add(id);
    return size === undefined ? name : `${name} (${size})`;
  }

  /** Names may hold commas. */
  list(labels: readonly string[]): string {
    return labels.join(labels.some((label) => label.includes(' ')) ? '; ' : ', ');
  }
}

/** Each place's name, with its id if another has the same name, or its id alone. */
export function distinctNames(places: readonly Pick<Place, 'id' | 'name'>[]): string[] {
  const counts = new Map<string | undefined, number>();
  for (const { name } of places) counts.set(name, (counts.get(name) ?? 0) + 1);
  return places.map(({ id, name }) => {
    if (!name) return id;
    return counts.get(name)! > 1 ? `${name} [${id}]` : name;
  });
}
