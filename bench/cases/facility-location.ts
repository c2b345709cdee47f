import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ModelBuilder } from '#dist/index.js';
import { PUBLIC } from '../support/borrowed.js';

interface LocationData {
  capacities: number[];
  fixed_costs: number[];
  /** By site and customer. */
  costs: number[][];
  /** By scenario and customer. */
  demands: number[][];
}

/** An `scflp` instance in its strong form, with a row y ≤ x for every assignment. */
export function facilityLocation(name: string): ModelBuilder {
  const text = readFileSync(join(PUBLIC, 'scflp', `${name}.json`), 'utf8');
  const data = JSON.parse(text) as LocationData;
  const model = new ModelBuilder({ name });
  const share = (i: number, j: number): string => `serve_${i}_${j}`;
  data.capacities.forEach((capacity, i) => {
    const site = `open_${i}`;
    model.firstStage(site, { type: 'binary', cost: data.fixed_costs[i] });
    const loads = data.costs[i].map((times, j) => {
      model.recourse(share(i, j), { cost: { parameter: `demand[${j}]`, times } });
      model.constraint(`link_${i}_${j}`, { [share(i, j)]: 1, [site]: -1 }, { max: 0 });
      return [share(i, j), `demand[${j}]`] as const;
    });
    model.constraint(`capacity_${i}`, [...loads, [site, -capacity] as const], { max: 0 });
  });
  data.demands[0].forEach((_, j) => {
    const shares = data.capacities.map((_, i) => [share(i, j), 1] as const);
    model.constraint(`demand_${j}`, shares, { equals: 1 });
  });
  return model.scenarios(data.demands.map((demand) => ({ values: { demand } })));
}
