import { describe, expect, it } from 'vitest';
import { validateResult } from '../../src/formats/result/read.js';
import { tradeOffOf } from '../../src/report/trade-off-designs.js';
import { savedResult } from './saved.js';
import { sectionsOf } from './sections.js';

/** A front point that opens one facility, with its fresh figures in millions. */
function point(name, cost, risk, failed = 0) {
  const objectives = { cost: cost * 1e6, risk: risk * 1e6 };
  const rate = failed / 2000;
  const failures = { count: failed, scenarios: 2000, rate, interval: [0, 2 * rate] };
  return {
    open: [name],
    variables: { [name]: 1 },
    status: 'optimal',
    supported: true,
    objectives: { cost: 1e6, risk: 1e6 },
    fresh: { objectives, failures, ruledOut: failed > 0 },
  };
}

/** The stored study's cheapest is at (42.47, 114.6), and its safest at (57.47, 93.3). */
const studyWith = (...front) => ({ ...savedResult('saa'), front });
const extremesOf = (result) =>
  tradeOffOf(validateResult(result)).extremes.map((extreme) => extreme?.design.open.join());

describe('a front that was scored on the test scenarios', () => {
  const page = sectionsOf(studyWith(point('thin', 40, 90, 48), point('sound', 43, 110)));

  it('is shown with those scores and its failures', () => {
    expect(page['trade-off']).toContain('E 40.00 90.0 48 of 2,000 (2.4%) Yes');
    expect(page['trade-off']).toContain('F 43.00 110.0 None No');
    expect(page['trade-off']).not.toContain('sampling error');
  });

  it('marks what is ruled out, says why, and never calls it cheapest or safest', () => {
    expect(page['trade-off']).toContain('Ruled out: fails scenarios');
    expect(page['trade-off']).toContain('The study rules out E, for failing to serve some');
    expect(page['trade-off']).toContain('Cheapest A 42.47 114.6 Safest C 57.47 93.3');
  });

  it('lists a design that serves no scenario', () => {
    const lost = point('lost', 0, 0, 2000);
    lost.fresh.objectives = null;
    expect(sectionsOf(studyWith(lost))['trade-off']).toContain('E – – 2,000 of 2,000 (100.0%)');
  });
});

describe('the cheapest and the safest', () => {
  it('go to a design that dominates the one planned for that objective', () => {
    const page = sectionsOf(studyWith(point('better', 42, 110)));
    expect(page['trade-off']).toContain('Cheapest E 42.00 110.0');
    expect(page.split).toContain('Planned for cost (A)');
    expect(page.split).not.toContain('Cheapest');
  });

  it('go to the better in the other objective, where figures read the same', () => {
    const result = studyWith(point('bare', 41.001, 130), point('tidy', 41.004, 120));
    expect(extremesOf(result)[0]).toBe('tidy');
  });

  it('are withheld where an untested front of an older study would belie them', () => {
    const untested = point('old', 0, 0);
    delete untested.fresh;
    untested.objectives = { cost: 40e6, risk: 100e6 };
    expect(extremesOf(studyWith(untested))).toEqual([undefined, expect.stringContaining('t1')]);
  });

  it('go by the blends under CVaR', () => {
    const [mean, blend] = [point('mean', 30, 120), point('blend', 41, 120)];
    const tail = (cost) => ({
      cost: { blend: cost, cvar: cost, var: cost },
      risk: { blend: 120e6, cvar: 130e6, var: 125e6 },
    });
    [mean.fresh.tail, blend.fresh.tail] = [tail(60e6), tail(42e6)];
    const result = studyWith(mean, blend);
    result.settings.cvar = { level: 0.9, weights: { cost: 1, risk: 0 } };
    expect(extremesOf(result)[0]).toBe('blend');
    expect(sectionsOf(result)['trade-off']).toContain('Tail-weighted cost (million money units)');
  });

  it('know that more of a maximised objective is better', () => {
    const result = studyWith(point('rich', 70, 120));
    result.model.objectives[0].maximised = true;
    expect(extremesOf(result)[0]).toBe('rich');
  });
});
