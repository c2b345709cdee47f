import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, it } from 'vitest';
import { widthOf } from '../../src/cli/columns.ts';
import { summary } from '../../src/cli/summary/summary.ts';
import { plannedTown } from '../report/planned-town.js';
import { smallNetwork, studyNetwork } from '../report/study-network.js';
import { runCli, runJson } from '../support/cli.js';

const folder = mkdtempSync(join(tmpdir(), 'lshaped-'));
afterAll(() => rmSync(folder, { recursive: true }));

function saved(network) {
  const path = join(mkdtempSync(join(folder, 'case-')), 'network.json');
  writeFileSync(path, JSON.stringify(network));
  return path;
}

const NAMES = { source: 'Steel Works', plant: 'North Kiln', landfill: 'Old Pit' };
const oneLine = (text) => text.replace(/\s+/g, ' ');
const tooWide = (text) => text.split('\n').filter((line) => widthOf(line) > 80);

async function summarise(command, network, options) {
  const { result } = await studyNetwork(command, network, options);
  return { result, text: summary(result, network) };
}

describe('the summary', () => {
  it('of a plain solve gives names, ids, sizes, what exists, and overflow', async () => {
    const { stdout } = await runCli(['solve', saved(plannedTown(NAMES)), '--objective', 'cost']);
    expect(oneLine(stdout)).toContain('North Kiln large new north:kiln:large Old Pit existing pit');
    expect(oneLine(stdout)).toContain(
      'overflows with a probability of 100.00% (amounts in tonnes)',
    );
    expect(oneLine(stdout)).toContain('sludge 7.75 31.00% 100.00% 10');
    expect(oneLine(stdout)).toContain('Steel Works sludge 7.75 100.00%');
  });

  it('tells the blend from the mean', async () => {
    const options = { objective: 'cost', cvarWeight: [0.5, 0], cvarLevel: 0.8 };
    const network = smallNetwork();
    const text = oneLine((await summarise('solve', network, options)).text);
    expect(text).toContain('Expected cost 275 VaR of cost 300');
    expect(text).toContain('CVaR of cost 300 the mean of the worst 20% Blended cost 287.5');
    expect(text).toContain('Objective (blended cost) 287.5');
    expect(text).not.toContain('Blended risk');
  });

  it('of a study scores its front afresh, and marks what is ruled out', async () => {
    const network = smallNetwork(NAMES);
    delete network.probabilities;
    network.sources[0].generation.sludge = { uniform: [10, 21] };
    const options = { scenarios: 2, replications: 3, reference: 60, tolerance: 1, front: true };
    const { result, text } = await summarise('saa', network, options);
    const { failures, ruledOut } = result.front[0].fresh;
    expect([failures.count > 0, ruledOut]).toEqual([true, true]);
    expect(text).toMatch(new RegExp(`\n  1 .* ${failures.count} \\([\\d.]+%\\) +ruled out\n`));
    expect(oneLine(text)).toContain('+south:kiln; -North Kiln (ruled out)');
  });

  it.each(['solve', 'evaluate', 'front', 'saa'])('of %s fits 80 columns', async (command) => {
    const names = {
      source: 'The Royal and Ancient Infirmary of '.repeat(4),
      plant: '武汉市医疗废物处置中心'.repeat(6),
      landfill: 'Llanfairpwllgwyngyll'.repeat(6),
    };
    const more = { evaluate: { open: ['north:kiln:large'] }, saa: { full: true, sweep: 3 } };
    const options = {
      cvarWeight: 0.5,
      forceOpen: command === 'evaluate' ? [] : ['north'],
      ...more[command],
    };
    const { text } = await summarise(command, plannedTown(names), options);
    expect(tooWide(text)).toEqual([]);
    expect(text).toMatch(/ north:kiln:(small|large)\n/);
  });
});

describe('an infeasible study', () => {
  it('explains a budget below a facility that is forced open without its size', async () => {
    const path = saved({ ...plannedTown(), limits: { budget: 100 } });
    const files = ['--flows', join(folder, `${'long-'.repeat(20)}.csv`)];
    const run = await runCli(['solve', path, '--force-open', 'north', '--quiet', ...files]);
    expect(run.code).toBe(3);
    expect(oneLine(run.stdout)).toContain('30 below the fixed costs of what must be open: 80 for');
    expect(run.stderr).toMatch(/^warning: .*long-.* was not written: .*\n$/);
    expect(tooWide(run.stdout)).toEqual([]);
  });

  it.each([
    ['207', /"t3:v2" must be open, but its minimum utilisation needs 78.4/],
    ['211', /serving every scenario takes 2 open for treatment.*"overflow"/],
  ])('explains plan-%s', async (name, cause) => {
    const { result } = await runJson(['solve', `test/fixtures/planning/plan-${name}.json`]);
    expect(result.diagnosis.join()).toMatch(cause);
  });
});

describe('check', () => {
  it("shows a planner's additions as they were read", async () => {
    const network = { ...plannedTown(), limits: { budget: 500, maxOpen: { treatment: 1 } } };
    network.routes.sourceToTreatment.maxKm = 20;
    const path = saved(network);
    const { code, result } = await runJson(['check', path]);
    expect(code).toBe(0);
    expect(result.network).toMatchObject({
      wastes: [{ overflow: { unitCost: 90, unitRisk: 2 } }],
      echelons: [{ sites: 2, candidates: 1, capacity: 40 }, { candidates: 1 }],
      legs: [{ routes: 1, maxKm: 20, dropped: 1 }, { routes: 2 }],
      facilities: [
        { id: 'north:kiln', availability: 0.625, sizes: [{ id: 'small' }, { id: 'large' }] },
        { id: 'south:kiln', status: 'closed' },
        { id: 'pit', status: 'open' },
      ],
      limits: network.limits,
    });
    const text = oneLine((await runCli(['check', path])).stdout);
    expect(text).toContain('north:kiln candidate 62.50% small (10), large (40)');
    expect(text).toContain('Limits: fixed costs of 500; 1 open for treatment.');
  });

  it('counts the risk of overflow, and finds a budget below what exists', async () => {
    const network = { ...plannedTown(), limits: { budget: 1 } };
    const unexposed = JSON.parse(
      JSON.stringify(network, (key, value) => (key === 'population' ? 0 : value)),
    );
    const { code, result } = await runJson(['check', saved(unexposed)]);
    expect([code, result.network.hasRisk]).toEqual([3, true]);
    expect(result.diagnosis).toEqual([expect.stringContaining('The budget of 1 is 49 below')]);
  });
});
