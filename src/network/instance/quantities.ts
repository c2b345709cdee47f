/** Finds every uncertain number of an instance, with the range of its field. */
import { LEG_NAMES } from '../layout.js';
import { AMOUNT, ANY, SHARE } from './distributions.js';
import type { Range } from './distributions.js';
import type { FacilityChoice, NetworkInstance, Quantity } from './instance.js';
import type { Path, Sound } from './issues.js';

export type QuantityVisitor = (quantity: Sound<Quantity>, range: Range, path: Path) => void;

const RANGES = {
  value: AMOUNT,
  recyclableFraction: SHARE,
  population: AMOUNT,
  corridorKm: AMOUNT,
  unitCost: ANY,
  costPerKm: ANY,
  unitRisk: AMOUNT,
  availability: SHARE,
};
const RANGES_BY_WASTE = { generation: AMOUNT, unitCostByWaste: ANY };

type Holder = Sound<
  Record<keyof typeof RANGES, Quantity> &
    Record<keyof typeof RANGES_BY_WASTE, Record<string, Quantity>>
>;

export function visitQuantities(instance: Sound<NetworkInstance>, visit: QuantityVisitor): void {
  const plain = Object.keys(RANGES) as (keyof typeof RANGES)[];
  const byWaste = Object.keys(RANGES_BY_WASTE) as (keyof typeof RANGES_BY_WASTE)[];
  const visitHolder = (holder: Holder | undefined, path: Path): void => {
    if (!holder) return;
    for (const field of plain) {
      const quantity = holder[field];
      if (quantity !== undefined) visit(quantity, RANGES[field], [...path, field]);
    }
    for (const field of byWaste) {
      for (const [waste, quantity] of Object.entries(holder[field] ?? {})) {
        if (quantity !== undefined)
          visit(quantity, RANGES_BY_WASTE[field], [...path, field, waste]);
      }
    }
  };
  const visitList = (list: (object | undefined)[] | undefined, ...path: Path): void =>
    list?.forEach((holder, k) => visitHolder(holder, [...path, k]));

  for (const list of ['factors', 'wasteTypes', 'sources', 'treatment'] as const) {
    visitList(instance[list], list);
  }
  instance.wasteTypes?.forEach((waste, k) =>
    visitHolder(waste?.overflow, ['wasteTypes', k, 'overflow']),
  );
  const visitChoices = (list: (Sound<FacilityChoice> | undefined)[] = [], ...path: Path): void => {
    visitList(list, ...path);
    list.forEach((choice, k) => visitList(choice?.sizes, ...path, k, 'sizes'));
  };
  instance.treatment?.forEach((site, k) => visitChoices(site?.options, 'treatment', k, 'options'));
  visitChoices(instance.recycling, 'recycling');
  visitChoices(instance.disposal, 'disposal');
  for (const name of LEG_NAMES) {
    visitHolder(instance.routes?.[name], ['routes', name]);
    visitList(instance.routes?.[name]?.links, 'routes', name, 'links');
  }
}
