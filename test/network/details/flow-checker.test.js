import { readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { beforeAll, describe, expect, it } from 'vitest';
import { scenarioFlowsCsv } from '../../../src/report/csv.js';
import { studyNetwork } from '../../report/study-network.js';
import { checkFlows } from '../../support/flow-checker.js';

const read = (file, folder = file.startsWith('plan') ? 'planning' : 'cases') =>
  JSON.parse(readFileSync(new URL(`../../fixtures/${folder}/${file}`, import.meta.url), 'utf8'));

function optionsOf(args) {
  const options = {};
  for (let i = 0; i < args.length; i += 2) {
    const name = args[i].slice(2).replace(/-(.)/, (_, letter) => letter.toUpperCase());
    const numbers = args[i + 1].split(',').map(Number);
    options[name] = numbers.length > 1 ? numbers : numbers[0] || args[i + 1];
  }
  return options;
}

/** The flows as a user gets them: through the CSV file. */
async function solve(instance, options) {
  const { result, scenarios, study } = await studyNetwork('solve', instance, options);
  const text = [...scenarioFlowsCsv(result.details, scenarios)].join('');
  return { result, mix: study.evaluated.mix, flows: parse(text, { columns: true, bom: true }) };
}

/** The monolithic method needs seconds for a solve of these, against tenths for the others. */
const SLOW_AS_MONOLITH = [6, 10, 11, 16, 17].map((n) => `case-${n}.json`);

describe.each(['benders', 'monolithic'])('the flows reported by %s', (method) => {
  const solves = read('expected.json')
    .filter(({ status }) => status === 'optimal')
    .filter(({ file }) => method === 'benders' || !SLOW_AS_MONOLITH.includes(file));
  const seen = { mixed: 0, beaten: 0, both: 0 };

  it.each(solves.map(({ file, args }) => [file, args.join(' '), args]))(
    'satisfy (3)-(17) and achieve the cost and risk of %s %s',
    async (file, _, args) => {
      const { result, mix, flows } = await solve(read(file), { ...optionsOf(args), method });
      expect(checkFlows(read(file), result, flows)).toEqual([]);
      for (const name of ['cost', 'risk']) {
        const { fixed, processing, transport } = result.details.split[name];
        expect((fixed + processing + transport) / result.objectives[name]).toBeCloseTo(1, 8);
      }
      seen.mixed += Number(mix.length > 1);
      seen.both += Number(args.includes('both'));
      seen.beaten += Number(Object.values(result.deviations ?? {}).some((share) => share < -1e-6));
    },
  );

  it('included mixed solutions, beaten goals and deviations in both directions', () => {
    expect(Math.min(...Object.values(seen))).toBeGreaterThan(0);
  });
});

describe("the flows reported for a planner's additions", () => {
  const solves = read('expected.json', 'planning').filter(({ status }) => status === 'optimal');
  const seen = { overflow: 0, sizes: 0, tails: 0 };

  it.each(solves.map(({ file, args, objective }) => [file, args.join(' '), args, objective]))(
    'keep the rules and achieve the optimum of %s %s',
    async (file, _, args, objective) => {
      const { result, flows } = await solve(read(file), { ...optionsOf(args), gap: 1e-7 });
      expect(result.status).toBe('optimal');
      expect(Math.abs(result.objective - objective)).toBeLessThan(1e-6 * (1 + objective));
      expect(checkFlows(read(file), result, flows)).toEqual([]);
      seen.overflow += flows.some(({ toKind }) => toKind === 'overflow');
      seen.sizes += result.details.facilities.some(({ open, size }) => open && size);
      seen.tails += 'tail' in result;
    },
  );

  it('included overflow, sizes and tails', () => {
    expect(Math.min(...Object.values(seen))).toBeGreaterThan(5);
  });
});

describe('the checker', () => {
  let solved;
  beforeAll(async () => {
    solved = await solve(read('case-3.json'), { objective: 'cost', cvarWeight: 0.1 });
  });

  const first = (flows, fromKind, toKind) =>
    flows.find((flow) => flow.fromKind === fromKind && flow.toKind === toKind);
  const scale = (fromKind, toKind, factor) => (state) => {
    first(state.flows, fromKind, toKind).amount *= factor;
  };
  /** The instance's record of an open facility. */
  const opened = ({ instance, flows }, fromKind, kind) => {
    const { to, toTechnology } = first(flows, fromKind, kind);
    const site = instance[kind].find(({ id }) => id === to);
    return site.options?.find(({ technology }) => technology === toTechnology) ?? site;
  };
  const change = (fromKind, kind, fields) => (state) =>
    Object.assign(opened(state, fromKind, kind), fields);
  const overfull = { capacity: 1, minUtilization: 0 };
  const underused = { capacity: 1e7, minUtilization: 0.9 };

  it.each([
    ['(1)', 'a cost that is off by 0.001%', ({ result }) => (result.objectives.cost *= 1.00001)],
    ['(2)', 'a risk that is off by 0.001%', ({ result }) => (result.objectives.risk *= 1.00001)],
    ['(3)', 'waste that is not collected', scale('source', 'treatment', 0.99)],
    [
      '(3)',
      'a missing scenario',
      (state) => (state.flows = state.flows.filter((f) => f.scenario !== '2')),
    ],
    ['(4)', 'too much recycling', scale('source', 'recycling', 1.01)],
    [
      '(5)',
      'a technology that the site lacks',
      ({ flows }) => (first(flows, 'source', 'treatment').toTechnology = 'none'),
    ],
    ['(6)', 'lost recyclables', scale('treatment', 'recycling', 0.9)],
    ['(7)', 'lost residue', scale('treatment', 'disposal', 0.9)],
    ['(9)', 'residue from nowhere', scale('recycling', 'disposal', 1.1)],
    ['(11)', 'an overfull plant', change('source', 'treatment', overfull)],
    ['(12)', 'an underused plant', change('source', 'treatment', underused)],
    ['(13)', 'an overfull recycling site', change('source', 'recycling', overfull)],
    ['(14)', 'an underused recycling site', change('source', 'recycling', underused)],
    ['(15)', 'an overfull landfill', change('treatment', 'disposal', overfull)],
    ['(16)', 'an underused landfill', change('treatment', 'disposal', underused)],
    ['(17)', 'an incompatible waste', ({ instance }) => delete instance.technologies[0].treats.h1],
    ['(17)', 'a plant that is closed', ({ result }) => result.open.shift()],
    ['(18)', 'a facility that does not exist', ({ result }) => result.open.push('nowhere')],
    ['(19)', 'a negative flow', scale('source', 'treatment', -1)],
    [
      'route:',
      'a route that does not exist',
      ({ instance }) => (instance.routes.treatmentToDisposal.links = []),
    ],
    [
      'maxTechnologies:',
      'a technology too many',
      ({ instance }) => instance.treatment.forEach((site) => (site.maxTechnologies = 0)),
    ],
    ['(11)', 'a plant that is out', change('source', 'treatment', { availability: 0 })],
    ['status:', 'a plant that must be closed', change('source', 'treatment', { status: 'closed' })],
    [
      'sizes:',
      'a landfill in two sizes',
      (state) => {
        const site = opened(state, 'treatment', 'disposal');
        site.sizes = ['a', 'b'].map((id) => ({ ...site, id }));
        state.result.open.push(`${site.id}:a`, `${site.id}:b`);
      },
    ],
    ['budget:', 'a budget that is passed', ({ instance }) => (instance.limits = { budget: 1 })],
    [
      'maxOpen:',
      'a landfill too many',
      ({ instance }) => (instance.limits = { maxOpen: { disposal: 0 } }),
    ],
    [
      'maxKm:',
      'a haul that is too long',
      ({ instance }) => (instance.routes.treatmentToDisposal.maxKm = 0.001),
    ],
    [
      'overflow:',
      'a waste that may not',
      ({ flows }) => (first(flows, 'source', 'treatment').toKind = 'overflow'),
    ],
    ['CVaR:', 'a CVaR that is off by 0.001%', ({ result }) => (result.tail.cost.cvar *= 1.00001)],
    ['VaR:', 'a VaR that is too high', ({ result }) => (result.tail.risk.var *= 1.1)],
    [
      'blend:',
      'the mean for the blend',
      ({ result }) => (result.tail.cost.blend = result.objectives.cost),
    ],
    [
      'scenario:',
      'a scenario that does not exist',
      ({ flows }) => flows.push({ ...flows[0], scenario: 9 }),
    ],
  ])('names %s for %s', (rule, _, corrupt) => {
    const state = { ...structuredClone(solved), instance: read('case-3.json') };
    corrupt(state);
    const violations = checkFlows(state.instance, state.result, state.flows);
    expect(violations.map((line) => line.split(' ')[0])).toContain(rule);
  });
});
