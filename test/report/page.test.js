import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { renderReport } from '../../src/report/render.js';
import { ROOT } from '../support/cli.js';
import { hasPublic, PUBLIC } from '../support/public.js';
import {
  hasChromium,
  launchBrowser,
  layoutFaults,
  openReport,
  pageFills,
  PAPER,
  readingFaults,
} from './browser.js';
import { savedResult } from './saved.js';
import { AWKWARD_NAMES, plannedNetwork, studied, studyNetwork } from './study-network.js';

const PHONE = { width: 390, height: 844 };

const read = (...path) => JSON.parse(readFileSync(join(...path), 'utf8'));

/** A design with every so-manieth facility open, which needs no search. */
async function evaluated(network, step) {
  const names = [
    ...network.treatment.map(({ id, options }) => `${id}:${options[0].technology}`),
    ...network.disposal.map(({ id }) => id),
  ];
  const options = { open: names.filter((_, j) => j % step === 0), objective: 'cost', scenarios: 2 };
  return (await studyNetwork('evaluate', network, options)).result;
}

describe.skipIf(!hasChromium)('the report in Chromium', () => {
  let browser;
  beforeAll(async () => {
    browser = await launchBrowser();
  });
  afterAll(() => browser?.close());

  /** Checks the layout on a desktop, on a phone and on paper, and returns the page. */
  async function expectClean(result, { isReadable = true } = {}) {
    const { page, complaints } = await openReport(browser, renderReport(result));
    expect(await page.$$eval('svg', (charts) => charts.length)).toBeGreaterThan(0);
    expect(await page.evaluate(layoutFaults)).toEqual([]);
    await page.setViewport(PHONE);
    expect(await page.evaluate(layoutFaults)).toEqual([]);
    if (isReadable) expect(await page.evaluate(readingFaults)).toEqual([]);
    await page.emulateMediaType('print');
    for (const paper of Object.values(PAPER)) {
      const fills = await page.evaluate(pageFills, paper);
      if (isReadable) expect(Math.min(...fills.slice(0, 2))).toBeGreaterThan(2 / 3);
    }
    await page.setViewport(PAPER.A4);
    expect(await page.evaluate(layoutFaults)).toEqual([]);
    expect(complaints).toEqual([]);
    return page;
  }

  it("lays out the paper's example, and prints it on a few pages", async () => {
    const page = await expectClean(savedResult('saa'));
    const pdf = Buffer.from(await page.pdf({ format: 'A4' })).toString('latin1');
    const pages = pdf.match(/\/Type \/Page\b/g).length;
    expect(pages).toBeGreaterThan(3);
    expect(pages).toBeLessThan(12);
  });

  it.each([
    ['solve', { cvarWeight: [0.5, 0.2] }],
    ['evaluate', { open: ['north:kiln', 'south:kiln:small', 'pit'] }],
    ['front', {}],
    ['saa', { sweep: 3, front: true, vss: true, evpi: true }],
  ])('lays out %s on a network with overflow, sizes and outages', async (command, options) => {
    await expectClean(await studied(command, plannedNetwork(), options));
  });

  it('would notice small text, a broken word and a half-empty page', async () => {
    const { page } = await openReport(browser, renderReport(savedResult('saa')), PHONE.width);
    const content =
      '.wide { display: block } .lead { width: 60px } #facilities { break-before: column }';
    const style = await page.addStyleTag({ content });
    const faults = (await page.evaluate(readingFaults)).join('\n');
    expect(faults).toMatch(/is 6\.0 pixels high[^]*"treatment" is broken/);
    await style.evaluate((node) => (node.textContent = '#facilities { break-before: column }'));
    await page.emulateMediaType('print');
    expect((await page.evaluate(pageFills, PAPER.A4))[0]).toBeLessThan(0.6);
  });

  it('lays out Wuhan', async () => {
    const network = read(ROOT, 'instances/wuhan-reconstruction.json');
    await expectClean((await studyNetwork('solve', network, { scenarios: 5 })).result);
  });

  it('lays out the largest city, with and without its coordinates', async () => {
    const result = await evaluated(read(ROOT, 'instances/ladder/city-150-100-100.json'), 6);
    const whole = await expectClean(result);
    const rows = await whole.$$('#facilities tbody tr, #utilisation tbody tr');
    expect(rows.length).toBe(result.open.length);
    result.details.places = result.details.places.map(({ id, kind }) => ({ id, kind }));
    const page = await expectClean(result);
    expect(await page.$eval('#network', (node) => node.textContent)).toContain('135 others');
  });

  it('adds a close-up when closed sites crowd the network into a corner', async () => {
    const result = savedResult('solve');
    for (let i = 0; i < 12; i++) {
      result.details.places.push({ id: `far-${i}`, kind: 'disposal', lat: 52, lon: 9 + i / 10 });
    }
    const page = await expectClean(result);
    const markers = await page.$$eval('#network .wide svg', (maps) =>
      maps.map((map) => map.querySelectorAll('title').length),
    );
    expect(markers).toEqual([16, 3]);
  });

  it.skipIf(!hasPublic)('lays out turkey-81, with its coastline', async () => {
    const page = await expectClean(await evaluated(read(PUBLIC, 'turkey-81/network.json'), 2));
    const isLand = (share) =>
      page.$eval(
        '#network [aria-label="geo"] path',
        (land, [across, down]) => {
          const { x, y, width, height } = land.ownerSVGElement.querySelector('rect').getBBox();
          return land.isPointInFill({ x: x + across * width, y: y + down * height });
        },
        share,
      );
    // Central Anatolia, and the Black Sea.
    expect([await isLand([0.45, 0.5]), await isLand([0.45, 0.03])]).toEqual([true, false]);
  });

  it('shows awkward names as text', async () => {
    const page = await expectClean(savedResult('solve'));
    expect(await page.title()).toBe(AWKWARD_NAMES.model);
    expect(await page.$$eval('script, img', (nodes) => nodes.length)).toBe(0);
    const titles = await page.$$eval('#network .wide svg title', (all) =>
      all.map((t) => t.textContent),
    );
    const { source, plant, closed, landfill } = AWKWARD_NAMES;
    expect(titles.sort()).toEqual([source, plant, closed, landfill].sort());
    expect(await page.$eval('#recommendation dd', (node) => node.textContent)).toBe(plant);
  });

  it('copes with long names and units, markup in every text, and sites on one spot', async () => {
    const result = savedResult('saa');
    const markup = '"><b class="injected">&lt;';
    result.model.units = { cost: `yuan ${markup}`, mass: 'tonnes of clinical waste a year' };
    result.warnings = [markup];
    result.sample.seed = markup;
    result.details.places.forEach((place, i) => {
      place.name = `${markup} ${i % 2 ? 'W'.repeat(60) : '武汉'.repeat(20)} ${i}`;
    });
    const diagram = await expectClean(result, { isReadable: false });
    for (const place of result.details.places) Object.assign(place, { x: 3, y: 3 });
    const map = await expectClean(result, { isReadable: false });
    for (const page of [diagram, map]) expect(await page.$('.injected')).toBeNull();
  });

  it('would notice an overlap, a cut-off label and a nameless axis', async () => {
    const { page } = await openReport(browser, renderReport(savedResult('solve')));
    await page.$eval('#network svg', (chart) => {
      const [first, second, third] = chart.querySelectorAll(
        '[aria-label="x-axis tick label"] text',
      );
      second.setAttribute('transform', first.getAttribute('transform'));
      third.setAttribute('transform', 'translate(900,0)');
      chart.querySelector('[aria-label="y-axis label"]').remove();
    });
    const faults = (await page.evaluate(layoutFaults)).join('\n');
    expect(faults).toMatch(/overlaps[^]*is cut off[^]*has no name and unit/);
  });
});
