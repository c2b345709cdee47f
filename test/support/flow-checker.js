/**
 * Confirms reported flows against equations (1)-(17) of Yu et al. (2020) and a planner's additions,
 * term by term, from the raw instance with explicit scenarios. It imports nothing, so it shares no mistake with the solvers.
 */

const TOLERANCE = 1e-6;
const EARTH_RADIUS_KM = 6371.0088;
const LEGS = {
  'source treatment': 'sourceToTreatment',
  'source recycling': 'sourceToRecycling',
  'treatment recycling': 'treatmentToRecycling',
  'treatment disposal': 'treatmentToDisposal',
  'recycling disposal': 'recyclingToDisposal',
};

/**
 * @param instance The parsed JSON of a network without distributions.
 * @param result Its `open` and `objectives`, and with CVaR its `settings` and `tail`, as reported.
 * @param flows Rows of `scenario` (from 1), `from`, `fromKind`, `to`, `toKind`, `toTechnology`,
 *   `waste` and `amount`, as in the per-scenario flow file.
 * @returns A line for each violation, which begins with its equation or rule.
 */
export function checkFlows(instance, { open, objectives, settings, tail }, flows) {
  const violations = [];
  const probabilities = instance.probabilities ?? [1];
  const rows = flows.map((row) => ({ ...row, scenario: +row.scenario, amount: +row.amount }));
  for (const { scenario } of rows) {
    if (!(scenario - 1 in probabilities)) violations.push(`scenario: there is no ${scenario}`);
  }
  const fixedCost = checkDesign(instance, open, violations);
  const totals = probabilities.map((probability, s) => {
    const own = rows.filter((row) => row.scenario === s + 1);
    const { cost, risk } = checkScenario(instance, open, s, own, violations);
    return { probability, cost, risk };
  });
  const compare = (rule, name, found, reported) => {
    if (!(Math.abs(reported - found) <= TOLERANCE * Math.abs(found)))
      violations.push(`${rule} ${name} is ${found}, reported as ${reported}`);
  };
  for (const [equation, name, fixed] of [
    ['(1)', 'cost', fixedCost],
    ['(2)', 'risk', 0],
  ]) {
    const expected = (term) => sum(totals, (one) => one.probability * term(one[name]));
    const mean = fixed + expected((value) => value);
    compare(equation, name, mean, objectives[name]);
    if (!settings?.cvar) continue;
    const { level, weights } = settings.cvar;
    const above = (start) => start + expected((value) => Math.max(0, value - start)) / (1 - level);
    const cvar = fixed + Math.min(...totals.map((one) => above(one[name])));
    compare('CVaR:', name, cvar, tail[name].cvar);
    compare('VaR:', name, cvar, fixed + above(tail[name].var - fixed));
    compare('blend:', name, mean + weights[name] * (cvar - mean), tail[name].blend);
  }
  return violations;
}

/** The sizes of a facility that are open, each with the facility's other fields. */
function built(open, name, facility) {
  if (!facility.sizes) return open.includes(name) ? [facility] : [];
  const sizes = facility.sizes.filter(({ id }) => open.includes(`${name}:${id}`));
  return sizes.map((size) => ({ ...facility, ...size }));
}

/** Returns the fixed cost. */
function checkDesign(instance, open, violations) {
  const { treatment, recycling = [], disposal = [], limits = {} } = instance;
  const plants = ({ id, options }) => options.map((one) => [`${id}:${one.technology}`, one]);
  const echelons = {
    treatment: treatment.flatMap(plants),
    recycling: recycling.map((site) => [site.id, site]),
    disposal: disposal.map((site) => [site.id, site]),
  };
  const openIn = (list) => list.flatMap(([name, facility]) => built(open, name, facility));
  const all = Object.values(echelons).flat();
  for (const [name, facility] of all) {
    const count = built(open, name, facility).length;
    if (count > 1) violations.push(`sizes: ${name} is built in ${count}`);
    if (facility.status === (count > 0 ? 'closed' : 'open'))
      violations.push(`status: ${name} must be ${facility.status}`);
  }
  for (const site of treatment) {
    const count = openIn(plants(site)).length;
    if (count > site.maxTechnologies) violations.push(`maxTechnologies: ${site.id} has ${count}`);
  }
  for (const [echelon, list] of Object.entries(echelons)) {
    const count = openIn(list).length;
    if (count > limits.maxOpen?.[echelon]) violations.push(`maxOpen: ${echelon} has ${count}`);
  }
  if (openIn(all).length < open.length) violations.push(`(18) not all of ${open} exist`);
  const fixedCost = sum(openIn(all), (facility) => facility.fixedCost);
  if (fixedCost > limits.budget * (1 + TOLERANCE)) violations.push(`budget: ${fixedCost} is spent`);
  return fixedCost;
}

/** Returns the scenario's variable cost and its risk. */
function checkScenario(instance, open, s, rows, violations) {
  const value = (quantity = 0) => {
    const number = typeof quantity === 'number' ? quantity : quantity.values?.[s];
    if (number === undefined) throw new Error('the checker needs explicit scenarios');
    return number;
  };
  const generated = sum(instance.sources, (g) => sum(Object.values(g.generation), value));
  const slack = TOLERANCE * generated;
  const fail = (rule, text) => violations.push(`${rule} scenario ${s + 1}, ${text}`);
  const scenario = {
    instance,
    open,
    value,
    fail,
    totals: { cost: 0, risk: 0 },
    flow: (match) =>
      sum(rows, (row) =>
        Object.entries(match).every(([key, wanted]) => row[key] === wanted) ? row.amount : 0,
      ),
    equal(rule, where, left, right) {
      if (!(Math.abs(left - right) <= slack)) fail(rule, `${where}: ${left} is not ${right}`);
    },
    atMost(rule, where, left, right) {
      if (!(left <= right + slack)) fail(rule, `${where}: ${left} is above ${right}`);
    },
  };
  for (const row of rows) (row.toKind === 'overflow' ? checkOverflow : checkRoute)(scenario, row);
  for (const source of instance.sources) checkSource(scenario, source);
  for (const site of instance.treatment) checkTreatment(scenario, site);
  for (const site of instance.recycling ?? []) checkRecycling(scenario, site);
  for (const site of instance.disposal ?? []) checkDisposal(scenario, site);
  return scenario.totals;
}

function checkRoute({ instance, value, fail, totals }, row) {
  const where = `${row.from} to ${row.to}`;
  if (!(row.amount >= 0)) fail('(19)', `${where}: ${row.amount}`);
  const legName = LEGS[`${row.fromKind} ${row.toKind}`];
  const leg = instance.routes[legName];
  const from = byId(instance[row.fromKind === 'source' ? 'sources' : row.fromKind], row.from);
  const to = byId(instance[row.toKind], row.to);
  const link = leg?.links ? leg.links.find((l) => l.from === row.from && l.to === row.to) : {};
  if (!leg || !from || !to || !link) return fail('route:', `there is none from ${where}`);
  const waste = row.fromKind === 'source' ? byId(instance.wasteTypes, row.waste) : {};
  if (!waste) return fail('(3)', `${where}: there is no waste ${row.waste}`);

  const field = (name) => value(link[name] ?? leg[name]);
  const km = link.km ?? (leg.detour ?? 1) * distance(from, to);
  if (km > leg.maxKm * (1 + TOLERANCE)) fail('maxKm:', `${where} is ${km} km`);
  const byWaste = (link.unitCostByWaste ?? leg.unitCostByWaste)?.[row.waste];
  const unitCost = byWaste === undefined ? field('unitCost') : value(byWaste);
  const density = ((from.density ?? 0) + (to.density ?? 0)) / 2;
  const exposure = field('population') + field('corridorKm') * km * density;
  totals.cost += row.amount * (unitCost + field('costPerKm') * km);
  if (legName === 'sourceToTreatment') totals.risk += row.amount * exposure * factor(waste); // (2a)
  if (legName === 'treatmentToDisposal') totals.risk += row.amount * exposure;
}

function checkOverflow({ instance, value, fail, totals }, { from, fromKind, waste, amount }) {
  const rates = fromKind === 'source' && byId(instance.wasteTypes, waste)?.overflow;
  if (!rates) return fail('overflow:', `${waste} at ${from} may not`);
  if (!(amount >= 0)) fail('(19)', `overflow at ${from}: ${amount}`);
  totals.cost += amount * value(rates.unitCost);
  totals.risk += amount * value(rates.unitRisk);
}

function checkSource({ instance, value, flow, equal, atMost }, source) {
  for (const waste of instance.wasteTypes) {
    const where = `${waste.id} at ${source.id}`;
    const leaving = { fromKind: 'source', from: source.id, waste: waste.id };
    const generation = value(source.generation[waste.id]);
    const recyclable = value(waste.recyclableFraction) * generation;
    equal('(3)', where, flow(leaving), generation);
    // With (3), these two are equations unless some waste overflows.
    atMost('(4)', where, flow({ ...leaving, toKind: 'recycling' }), recyclable);
    atMost('(4)', where, flow({ ...leaving, toKind: 'treatment' }), generation - recyclable);
  }
}

function checkTreatment(scenario, site) {
  const { instance, open, value, flow, equal, atMost, totals } = scenario;
  const entering = { toKind: 'treatment', to: site.id };
  const treated = (waste, option) =>
    flow({ ...entering, waste: waste.id, toTechnology: option.technology });
  for (const waste of instance.wasteTypes) {
    const processed = sum(site.options, (option) => treated(waste, option));
    equal('(5)', `${waste.id} at ${site.id}`, flow({ ...entering, waste: waste.id }), processed);
  }
  const residue = { recycling: 0, disposal: 0 };
  for (const option of site.options) {
    const name = `${site.id}:${option.technology}`;
    const technology = byId(instance.technologies, option.technology);
    const [plant] = built(open, name, option);
    for (const waste of instance.wasteTypes) {
      const amount = treated(waste, option);
      const yields = technology.treats[waste.id];
      if (!yields || !plant) atMost('(17)', `${waste.id} at ${name}`, amount, 0);
      const left = amount * (1 - (yields?.massLoss ?? 0));
      residue.recycling += left * (yields?.recyclableFraction ?? 0);
      residue.disposal += left * (1 - (yields?.recyclableFraction ?? 0));
      totals.cost += amount * value(option.unitCostByWaste?.[waste.id] ?? plant?.unitCost);
      totals.risk += amount * value(site.population) * factor(site) * factor(technology); // (2b)
    }
    const load = sum(instance.wasteTypes, (waste) => treated(waste, option));
    checkLoad(scenario, ['(11)', '(12)'], name, option, load);
  }
  const leaving = { fromKind: 'treatment', from: site.id };
  equal('(6)', site.id, flow({ ...leaving, toKind: 'recycling' }), residue.recycling);
  equal('(7)', site.id, flow({ ...leaving, toKind: 'disposal' }), residue.disposal);
}

function checkRecycling(scenario, site) {
  const { value, flow, equal, totals } = scenario;
  const load = flow({ toKind: 'recycling', to: site.id }); // (8)
  const residue = flow({ fromKind: 'recycling', from: site.id });
  equal('(9)', site.id, residue, load * (1 - (site.massLoss ?? 0)));
  checkLoad(scenario, ['(13)', '(14)'], site.id, site, load);
  totals.cost += load * value(built(scenario.open, site.id, site)[0]?.unitCost);
}

function checkDisposal(scenario, site) {
  const { value, flow, totals } = scenario;
  const load = flow({ toKind: 'disposal', to: site.id }); // (10)
  checkLoad(scenario, ['(15)', '(16)'], site.id, site, load);
  totals.cost += load * value(built(scenario.open, site.id, site)[0]?.unitCost);
  totals.risk += load * value(site.population) * factor(site);
}

function checkLoad({ open, value, atMost }, [upper, lower], name, facility, load) {
  const [{ capacity = 0, minUtilization = 0, availability = 1 } = {}] = built(open, name, facility);
  const available = capacity * value(availability);
  atMost(upper, name, load, available);
  atMost(lower, name, minUtilization * available, load);
}

/** The great circle is taken from the chord, which is not how the solver measures it. */
function distance(a, b) {
  if (a.x !== undefined && b.x !== undefined) return Math.hypot(a.x - b.x, a.y - b.y);
  if (a.lat === undefined || b.lat === undefined) return 0;
  const [p, q] = [a, b].map(({ lat, lon }) => {
    const [north, east] = [(lat * Math.PI) / 180, (lon * Math.PI) / 180];
    return [Math.cos(north) * Math.cos(east), Math.cos(north) * Math.sin(east), Math.sin(north)];
  });
  return 2 * EARTH_RADIUS_KM * Math.asin(Math.hypot(...p.map((v, i) => v - q[i])) / 2);
}

const sum = (items, term) => items.reduce((total, item) => total + term(item), 0);
const byId = (items, id) => items?.find((item) => item.id === id);
const factor = ({ riskFactor = 1 }) => riskFactor;
