import fc from 'fast-check';
import seedrandom from 'seedrandom';

/** A small instance with listed scenarios that uses every feature of the paper's model now and then. */
export function randomNetwork(seed, { treatment = 2, others = 2, sources = 3 } = {}) {
  const random = seedrandom(String(seed));
  const chance = (p) => random() < p;
  const between = (low, high) => low + (high - low) * random();
  const upTo = (most) => Array.from({ length: 1 + Math.floor(random() * most) }, (_, k) => k);
  const scenarios = upTo(3).map(() => between(0.2, 1));
  const total = scenarios.reduce((sum, weight) => sum + weight);
  const uncertain = (low, high) => ({ values: scenarios.map(() => between(low, high)) });
  const cost = () => (chance(0.1) ? uncertain(-20, 10) : uncertain(5, 60));
  const facility = (most) => ({
    fixedCost: chance(0.05) ? 0 : between(200, 3000),
    capacity: chance(0.03) ? 0 : between(0.3 * most, most),
    minUtilization: chance(0.3) ? between(0.02, 0.3) : 0,
    unitCost: cost(),
  });
  const recycles = chance(0.6);
  const wastes = upTo(2).map((h) => `h${h}`);
  const technologies = upTo(2).map((v) => ({
    id: `v${v}`,
    riskFactor: between(1, 2),
    treats: Object.fromEntries(
      wastes
        .filter((_, h) => v === 0 || h === 0 || chance(0.5))
        .map((id) => [
          id,
          {
            massLoss: chance(0.1) ? 1 : between(0, 0.9),
            recyclableFraction: recycles && chance(0.7) ? between(0, 0.6) : 0,
          },
        ]),
    ),
  }));
  const load = 60 * sources;
  const instance = {
    format: 'lshaped-network/1',
    probabilities: scenarios.map((weight) => weight / total),
    wasteTypes: wastes.map((id) => ({
      id,
      riskFactor: between(1, 2),
      recyclableFraction: recycles && chance(0.7) ? uncertain(0, 0.4) : 0,
    })),
    technologies,
    sources: Array.from({ length: sources }, (_, g) => ({
      id: `g${g}`,
      generation: Object.fromEntries(
        wastes.map((id) => [
          id,
          { values: scenarios.map(() => (chance(0.1) ? 0 : between(10, 50))) },
        ]),
      ),
    })),
    treatment: Array.from({ length: treatment }, (_, t) => ({
      id: `t${t}`,
      population: uncertain(10, 90),
      ...(chance(0.3) && { maxTechnologies: 1 }),
      options: technologies
        .filter((_, v) => v === 0 || chance(0.7))
        .map(({ id }) => ({ technology: id, ...facility(load) })),
    })),
    recycling: recycles
      ? upTo(others).map((r) => ({ id: `r${r}`, massLoss: between(0.3, 1), ...facility(load) }))
      : [],
    disposal: Array.from({ length: others }, (_, d) => ({
      id: `d${d}`,
      population: uncertain(10, 90),
      ...facility(load),
    })),
  };
  const density = chance(0.5) ? 1 : 0.8;
  const leg = (from, to, exposed) => ({
    links: instance[from].flatMap((a) =>
      instance[to]
        .filter(() => chance(density))
        .map((b) => ({
          from: a.id,
          to: b.id,
          unitCost: cost(),
          ...(exposed && { population: uncertain(5, 99) }),
        })),
    ),
  });
  instance.routes = {
    sourceToTreatment: leg('sources', 'treatment', true),
    sourceToRecycling: leg('sources', 'recycling'),
    treatmentToRecycling: leg('treatment', 'recycling'),
    treatmentToDisposal: leg('treatment', 'disposal', true),
    recyclingToDisposal: leg('recycling', 'disposal'),
  };
  return instance;
}

/**
 * The same with a planner's additions, each now and then.
 * @param sized The most facilities that get sizes.
 */
export function plannedNetwork(seed, { sized = 2, ...size } = {}) {
  const instance = randomNetwork(seed, size);
  const random = seedrandom(`plan ${seed}`);
  const chance = (p) => random() < p;
  const between = (low, high) => low + (high - low) * random();
  const each = (value) => ({ values: instance.probabilities.map(value) });
  for (const waste of instance.wasteTypes) {
    if (chance(0.5)) {
      const [unitCost, unitRisk] = [300, 900].map((most) => each(() => between(0.2 * most, most)));
      waste.overflow = { unitCost, unitRisk };
    }
  }
  const { treatment, recycling, disposal } = instance;
  const facilities = [...treatment.flatMap(({ options }) => options), ...recycling, ...disposal];
  const budget = between(0.4, 1) * facilities.reduce((sum, { fixedCost }) => sum + fixedCost, 0);
  for (const facility of facilities) {
    if (chance(0.15)) facility.status = chance(0.6) ? 'open' : 'closed';
    if (chance(0.3)) facility.availability = each(() => (chance(0.25) ? 0 : between(0.5, 1)));
    if (!chance(0.3) || sized-- <= 0) continue;
    facility.sizes = [1.3, 0.5].map((factor, k) => ({
      id: `z${k}`,
      fixedCost: facility.fixedCost * factor ** 0.7,
      capacity: facility.capacity * factor,
      ...(chance(0.3) && { unitCost: each(() => between(5, 60)) }),
      ...(chance(0.3) && { minUtilization: between(0, 0.4) }),
    }));
    delete facility.fixedCost;
    delete facility.capacity;
  }
  instance.limits = {
    ...(chance(0.3) && { budget }),
    ...(chance(0.3) && { maxOpen: { treatment: 1 + Math.floor(2 * random()), disposal: 1 } }),
  };
  for (const leg of Object.values(instance.routes).filter(() => chance(0.2))) {
    leg.maxKm = 80;
    for (const link of leg.links) link.km = between(0, 100);
  }
  return instance;
}

export const seeds = fc.noShrink(fc.noBias(fc.nat()));

/** Every 0/1 vector of that length. */
export const binaryPoints = (length) =>
  Array.from({ length: 2 ** length }, (_, bits) =>
    Float64Array.from({ length }, (_, j) => (bits >> j) & 1),
  );
