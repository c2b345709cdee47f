import { parse } from 'csv-parse/sync';
import { describe, expect, it } from 'vitest';
import { flowsCsv, loadsCsv, scenarioFlowsCsv, scenarioLoadsCsv } from '../../src/report/csv.js';
import { expectedGeoJson, scenarioGeoJson } from '../../src/report/geojson.js';
import { plannedTown } from './planned-town.js';
import { AWKWARD_NAMES, smallNetwork, studyNetwork } from './study-network.js';

const { result, scenarios } = await studyNetwork('solve', smallNetwork(AWKWARD_NAMES), {
  objective: 'cost',
});
const { details } = result;
const whole = (pieces) => [...pieces].join('');
const rows = (pieces) => parse(whole(pieces), { columns: true, bom: true });
const features = (pieces) => JSON.parse(whole(pieces)).features;

describe('CSV', () => {
  it('keeps names with markup, quotes, line ends and Chinese characters', () => {
    const { plant, closed, landfill } = AWKWARD_NAMES;
    expect(rows(loadsCsv(details)).map(({ name }) => name)).toEqual([plant, closed, landfill]);
    expect(loadsCsv(details)[0]).toBe('\uFEFF');
  });

  it.each(['=1+1', '+1', '-1', '@A1', '\t=1', '＝1'])('marks %j as text, in ids too', (text) => {
    const changed = structuredClone(details);
    Object.assign(changed.places[0], { id: text, name: text });
    changed.flows[0].waste = text;
    const [{ from, fromName, waste }] = rows(flowsCsv(changed));
    expect([from, fromName, waste]).toEqual(Array(3).fill(`'${text}`));
  });

  it('leaves a negative number a number', () => {
    expect(Number(rows(flowsCsv(details))[1].transportCost)).toBeCloseTo(-25, 9);
  });

  it('lists the loads of the open facilities in each scenario', () => {
    const table = rows(scenarioLoadsCsv(details, scenarios));
    expect(
      table.map((r) =>
        [r.scenario, r.probability, r.facility, (+r.utilization).toFixed(2)].join(' '),
      ),
    ).toEqual([
      '1 0.25 north:kiln 0.25',
      '1 0.25 pit 0.25',
      '2 0.75 north:kiln 0.75',
      '2 0.75 pit 0.75',
    ]);
  });
});

describe('GeoJSON', () => {
  it('has the places and flows, longitude first, with their names unchanged', () => {
    const all = features(expectedGeoJson(details));
    expect(all.map(({ properties }) => properties.layer).join(' ')).toBe(
      'source facility facility facility flow flow',
    );
    expect(all[0]).toMatchObject({
      geometry: { type: 'Point', coordinates: [8, 50] },
      properties: { name: AWKWARD_NAMES.source, generation: expect.closeTo(25, 9) },
    });
    expect(all[4].geometry).toEqual({
      type: 'LineString',
      coordinates: [
        [8, 50],
        [8.1, 50.2],
      ],
    });
  });

  it('repeats the open facilities and the flows for each scenario', () => {
    const second = features(scenarioGeoJson(details, scenarios)).filter(
      (f) => f.properties.scenario === 2,
    );
    expect(second.map(({ properties: p }) => Math.round(p.load ?? p.amount))).toEqual([
      30, 15, 30, 15,
    ]);
    expect(second[1].geometry.coordinates).toEqual([8.4, 50.1]);
  });

  it('cuts a line at the antimeridian', () => {
    const changed = structuredClone(details);
    Object.assign(changed.places[0], { lon: 179, lat: -16 });
    Object.assign(changed.places[1], { lon: -177, lat: -20 });
    expect(features(expectedGeoJson(changed))[4].geometry.coordinates).toEqual([
      [
        [179, -16],
        [180, -17],
      ],
      [
        [-180, -17],
        [-177, -20],
      ],
    ]);
  });
});

describe("a planner's additions", async () => {
  const planned = await studyNetwork('solve', plannedTown({ source: '=works' }), {
    objective: 'cost',
  });
  const own = [planned.result.details, planned.scenarios];
  const near = (value) => expect.closeTo(value, 9);
  const sent = (table) =>
    table.reduce((sum, row) => sum + (row.fromKind === 'source' ? +row.amount : 0), 0);

  it('add no column where they are not used', () => {
    const lastColumn = (pieces) => Object.keys(rows(pieces)[0]).at(-1);
    expect(
      [flowsCsv, scenarioFlowsCsv, loadsCsv, scenarioLoadsCsv].map((write) =>
        lastColumn(write(details, scenarios)),
      ),
    ).toEqual(['transportRisk', 'transportRisk', 'highestLoad', 'utilization']);
  });

  it("make a source's rows add up to what it generates", () => {
    const expected = rows(flowsCsv(...own));
    expect(sent(expected)).toBeCloseTo(25, 9);
    expect(expected.at(-1)).toMatchObject({
      fromName: "'=works",
      to: '',
      toKind: 'overflow',
      overflowProbability: '1',
    });
    expect([+expected.at(-1).overflowCost, +expected.at(-1).overflowRisk]).toEqual(
      [697.5, 15.5].map(near),
    );
    const each = rows(scenarioFlowsCsv(...own));
    expect(['1', '2'].map((k) => sent(each.filter(({ scenario }) => scenario === k)))).toEqual(
      [10, 30].map(near),
    );
  });

  it('give size, status and availability, with a size kept as text', () => {
    const cells = (pieces) =>
      rows(pieces).map((row) => [row.size, row.status, row.availability].join());
    const changed = structuredClone(own[0]);
    changed.facilities[0].size = '=1+1';
    expect(cells(loadsCsv(changed))).toEqual([
      "'=1+1,candidate,0.625",
      'large,candidate,0.625',
      ',closed,1',
      ',open,1',
    ]);
    expect(cells(scenarioLoadsCsv(...own))).toEqual([
      'large,candidate,1',
      ',open,1',
      'large,candidate,0.5',
      ',open,1',
    ]);
  });

  it('put overflow on the map, at its source', () => {
    const spills = (all) => all.filter(({ properties }) => properties.layer === 'overflow');
    const expected = features(expectedGeoJson(...own));
    expect(expected[0].properties.generation).toBeCloseTo(25, 9);
    expect(spills(expected)).toMatchObject([
      { geometry: expected[0].geometry, properties: { amount: near(7.75) } },
    ]);
    expect(
      spills(features(scenarioGeoJson(...own))).map(({ properties }) => properties.amount),
    ).toEqual([1, 10].map(near));
  });
});
