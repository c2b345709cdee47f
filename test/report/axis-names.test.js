import { parseHTML } from 'linkedom';
import { expect, it } from 'vitest';
import { axis, draw } from '../../src/report/charts/plot.js';

/** The text and the font size of the upright axis's name, which has 166 pixels of room. */
function drawnName(name) {
  const chart = draw('A chart', { height: 200, y: axis(name, 't', { domain: [0, 1] }) });
  const text = parseHTML(chart.markup).document.querySelector('[aria-label="y-axis label"]');
  return [text.textContent, Number(text.closest('[font-size]').getAttribute('font-size'))];
}

it('draws a name that fits as it is, markup included', () => {
  expect(drawnName('<b>&lt;')).toEqual(['<b>&lt; (t)', 12]);
});

it('shrinks a longer name, and shortens it only at the least size', () => {
  expect(drawnName('a'.repeat(22))).toEqual([`${'a'.repeat(22)} (t)`, 10.4]);
  expect(drawnName('a'.repeat(60))).toEqual([expect.stringMatching(/^a+…a+ \(t\)$/), 9]);
});
