import { describe, expect, it } from 'vitest';
import { solveListed } from '../../general/solve-listed.js';
import { CORE, parse, stochOf } from './texts.js';

const NEED = ['INDEP DISCRETE', ' B NEED 10.5 0.5', ' B NEED 20.5 0.5'];
const MARKED = CORE.replace('    RUSH', "    M 'MARKER' 'INTORG'\n    RUSH");

/** Nothing can be bought, so RUSH alone meets the need, at 4 a unit. */
function rush(bounds, random = [], core = CORE) {
  const lines = ['UP BND BUY 0', ...bounds].map((line) => ` ${line}\n`).join('');
  return { core: core.replace(/ UP BND.*\n/, lines), stoch: stochOf(...NEED, ...random) };
}
const outcomes = (type, ...values) => values.map((value) => ` ${type} BND RUSH ${value} 0.5`);
const solved = (texts, options) => solveListed(parse(texts, options).problem, 'monolithic');

describe('integer recourse', () => {
  it.each([
    ['markers', rush(['PL BND RUSH'], [], MARKED), 16],
    ['UI', rush(['UI BND RUSH 50']), 16],
    ['a fractional LI', rush(['LI BND RUSH 11.2']), 16.5],
    ['a random LI', rush(['LI BND RUSH 0'], outcomes('LI', 0, 12.5)), 16.5],
    ['BV with a random bound', rush(['BV BND RUSH'], outcomes('UP', 21, 30)), 16],
    ['SC', rush(['LO BND RUSH 15', 'SC BND RUSH 50']), 17.75],
    ['SC on an integer', rush(['LI BND RUSH 14.5', 'SC BND RUSH 50']), 18],
    ['SC with a random LO', rush(['SC BND RUSH 50'], outcomes('LO', 12, 30)), 23.125],
    ['SC with a random UP', rush(['SC BND RUSH 5'], outcomes('UP', 21, 30)), 15.5],
    ['SC with a random FX', rush(['SC BND RUSH 1e30'], outcomes('FX', 22, 30)), 26],
  ])('is read from %s', async (_, texts, units) => {
    const { model, warnings, relaxedRecourse } = parse(texts);
    expect([warnings, relaxedRecourse]).toEqual([[], false]);
    expect(model.recourse.integer).toContain(1);
    expect((await solved(texts)).objective).toBeCloseTo(4 * units);
  });

  it('lets a semi-continuous column be zero, beside a switch in the first stage', async () => {
    const bounds = ' LO BND RUSH 6\n SC BND RUSH 50\n LO BND BUY 5\n SC BND BUY 15\n';
    const texts = { core: CORE.replace(/ UP BND.*\n/, bounds) };
    expect(parse(texts).model.recourse.columnNames).toEqual(['USE', 'RUSH', 'RUSH.on']);
    // Buy 14, and rush 6 only if the need is 20.
    expect((await solved(texts)).objective).toBeCloseTo(14 + (4 * 6) / 2);
  });

  it('is relaxed on request, without a switch', async () => {
    const texts = rush(['LI BND RUSH 15', 'SC BND RUSH 1e30']);
    const { model, warnings, relaxedRecourse } = parse(texts, { relaxRecourse: true });
    expect(model.recourse).not.toHaveProperty('integer');
    expect([model.recourse.columnNames, relaxedRecourse]).toEqual([['USE', 'RUSH'], true]);
    expect(warnings).toEqual([expect.stringMatching(/\("RUSH"\) is treated as continuous/)]);
    expect((await solved(texts, { relaxRecourse: true })).objective).toBeCloseTo(4 * 15.5);
  });

  it('without bounds gets the warning about markers, or is binary', async () => {
    const texts = rush([], [], MARKED);
    expect(parse(texts).warnings).toEqual([expect.stringMatching(/"RUSH".*--binary-markers/)]);
    expect((await solved(texts, { binaryMarkers: true })).status).toBe('infeasible');
  });

  it('is not declared by the stoch file, which a warning says', () => {
    const { model, warnings } = parse(rush([], outcomes('UI', 30, 40)));
    expect(model.recourse).not.toHaveProperty('integer');
    expect(warnings).toEqual([expect.stringMatching(/^stoch:5: .*"RUSH" stays continuous/)]);
  });

  it.each([
    [rush(['SC BND RUSH 1e30']), /^core:16: .*"RUSH" needs finite bounds/],
    [rush(['SC BND RUSH 9'], outcomes('UP', 9, 1e30)), /^stoch:5: .*UP bound .* is infinite/],
  ])('refuses semi-continuous column %# for an infinite bound', (texts, message) => {
    expect(() => parse(texts)).toThrow(message);
  });
});
