import { describe, expect, it } from 'vitest';
import { loadLpSolver } from '../../src/lp/solver.js';
import { inlineExecutor } from '../../src/parallel/inline.js';
import { readModel } from '../../src/pipeline/read-model.js';
import { saaStudy } from '../../src/study/saa.js';
import { solveStudy } from '../../src/study/solve.js';
import { fixture, savedResult } from './saved.js';
import { sectionsOf } from './sections.js';
import { smallNetwork, studyNetwork } from './study-network.js';

const run = async (...args) => sectionsOf((await studyNetwork(...args)).result);

describe('the report of a whole study', () => {
  const page = sectionsOf(savedResult('saa'));

  it('begins with the recommendation, and has every section', () => {
    expect(Object.keys(page).join(' ')).toBe(
      'recommendation facilities network shipments utilisation trade-off alternatives split variation uncertainty bounds convergence inputs run',
    );
  });

  it.each([
    [
      'recommendation',
      'Open 2 treatment facilities, 3 recycling facilities and 1 disposal facility.',
    ],
    ['recommendation', 'Treatment t1 and t2 Recycling r1, r3 and r5 Disposal d1'],
    ['recommendation', 'Expected cost 44.53 million money units'],
    ['recommendation', 'Cost is 4.8% worse than its goal of 42.5 million'],
    ['recommendation', 'a scenario that it cannot serve below 16.85%'],
    ['recommendation', 'With 95% confidence, no other design is better by more than 2.90%.'],
    ['network', 'There is no map because the network has no coordinates.'],
    ['trade-off', 'Every design has r1 and r3. Design Also open A t2, t3, r5, d3'],
    ['trade-off', '0.5 B 44.53 99.1 4.8% 4.6% 2.90%'],
    ['trade-off', '43.23 117.8 No'],
    ['split', 'Recommended 30.60 (69%) 5.41 (12%) 8.52 (19%) 44.53'],
    ['split', 'Cheapest (A)'],
    ['recommendation', 'Cost per unit of waste 7,434'],
    ['recommendation', 'A goal is the figure to aim for: the best that an objective can reach'],
    ['trade-off', 'not tested on others, so it cannot be compared'],
    ['alternatives', 'Ruled out: cannot serve 8 of 20 scenarios (40.0%)'],
    ['variation', 'Half of the scenarios fall in the box'],
    [
      'uncertainty',
      'That design cannot serve 12 of 20 scenarios (60.0%). The best way to mend it is to add t3 and r5.',
    ],
    [
      'uncertainty',
      'improve expected cost by 8.291 million money units (15.7%) and worsen expected risk by 4.381 million',
    ],
    ['uncertainty', 'Perfect information Cost, million money units 2.121 0.636 to 3.606 4.8%'],
    // The stored lower bound, 43.27, lies above the upper one.
    ['bounds', 'Expected cost, million money units 42.47 39.53 to 45.41 42.47 42.10 to 42.85'],
    ['bounds', '% of the goals 4.133 0.793 to 7.473 4.695 2.249 to 7.140'],
  ])('says under %s: %s', (id, text) => {
    expect(page[id]).toContain(text);
  });
});

it('names the designs that may be as good by what sets them apart', () => {
  const result = savedResult('saa');
  const open = result.open.map((name) => name.replace('t1', 't4'));
  const variables = Object.fromEntries(open.map((name) => [name, 1]));
  const excess = { mean: 0.001, standardError: 0.001, interval: [-0.001, 0.003], observations: 20 };
  const page = sectionsOf({ ...result, alternatives: [{ open, variables, proposals: 2, excess }] });
  expect(page.recommendation).toContain('cannot tell it from 1 other design');
  expect(page.alternatives).toContain(
    't4 in place of t1 May be as good 2 0.1000 −0.1000 to 0.3000',
  );
});

describe('the report of a solve', () => {
  it("uses the network's units, and names what was forced", async () => {
    const page = await run('solve', smallNetwork(), {
      objective: 'cost',
      forceOpen: ['south:kiln'],
    });
    expect(page.recommendation).toContain('Expected cost 365 euros');
    expect(page.recommendation).toContain('Required to be open: south.');
    expect(page.split).toContain('Expected risk (people × tonnes)');
    expect(page.network).toContain('Longitude (degrees east)');
  });

  it('draws a diagram, and says why, when one place has no coordinates', async () => {
    const { result } = await studyNetwork('solve', smallNetwork(), { objective: 'cost' });
    result.details.places[2] = { id: 'south', kind: 'treatment' };
    expect(sectionsOf(result).network).toContain('no map because "south" has no coordinates');
  });

  it('warns of a stop, and rounds the gap up', () => {
    const page = sectionsOf({ ...savedResult('solve'), status: 'time-limit', gap: 0.012301 });
    expect(page.recommendation).toContain('does better there by more than 1.24%');
    expect(page.recommendation).toContain('stopped at its time limit. This is the best design');
  });
});

describe('a run without a design', () => {
  it.each(['solve', 'saa', 'front'])('is reported as infeasible by %s', async (command) => {
    const network = smallNetwork();
    network.disposal[0].capacity = 3;
    const { result } = await studyNetwork(command, network);
    const page = sectionsOf({ ...result, diagnosis: ['The pit is too small.'] });
    expect(page.recommendation).toContain(
      'No design can serve every scenario. The pit is too small.',
    );
    expect(Object.keys(page)).toEqual(['recommendation', 'inputs', 'run']);
  });

  it.each(['solve', 'saa', 'front'])(
    'is not called infeasible when %s was stopped',
    async (command) => {
      const page = await run(command, smallNetwork(), { signal: AbortSignal.abort() });
      expect(page.recommendation).toContain('interrupted before it had a design to recommend');
    },
  );
});

describe('the report of an evaluation', () => {
  it('leads with the scenarios that the design fails', async () => {
    const options = { open: ['south:kiln', 'pit'], objective: 'cost' };
    const page = await run('evaluate', smallNetwork(), options);
    expect(page.recommendation).toContain(
      'Assessment This design cannot serve 75.0% of the scenarios.',
    );
    expect(page.recommendation).toContain('served scenarios only');
  });
});

describe('the report of a general model', () => {
  async function stall(study, options) {
    const { problem } = await readModel([fixture('stall.cor')]);
    const executor = inlineExecutor(problem, await loadLpSolver());
    return sectionsOf((await study(problem, executor, options)).result);
  }

  it('lists the variables, and knows that the objective is maximised', async () => {
    const page = await stall(solveStudy);
    expect(page.recommendation).toContain('highest expected objective value');
    expect(page.recommendation).toContain('BUY 30');
    expect(page.bounds).toContain('no design is above the bound');
    expect(Object.values(page).join()).not.toMatch(/waste|facilit|cost/i);
  });

  it('takes the low end for the tail, and names the blend', async () => {
    const page = await stall(solveStudy, { cvarWeight: 0.05, cvarLevel: 0.8 });
    expect(page.recommendation).toContain('highest tail-weighted objective value');
    expect(page.recommendation).toContain(
      '95% the expected objective value and 5% its average over the worst 20%',
    );
    expect(page.variation).toContain('objective value is 0 or less and averages 0');
    expect(page.bounds).toContain('Tail-weighted objective value');
  });

  it('counts a higher profit as a gain', async () => {
    const page = await stall(saaStudy, {
      scenarios: 40,
      replications: 3,
      reference: 200,
      evpi: true,
    });
    expect(page.uncertainty).toContain('would improve expected objective value');
  });
});
