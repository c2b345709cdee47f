import { parseHTML } from 'linkedom';
import { expect } from 'vitest';
import { validateResult } from '../../src/formats/result/read.js';
import { renderReport } from '../../src/report/render.js';

/** The text of each section by its id, of a result that has been saved and read again. */
export function sectionsOf(result) {
  const markup = renderReport(validateResult(JSON.parse(JSON.stringify(result))));
  expect(markup).not.toMatch(/\b(NaN|undefined|null|Infinity)\b|\[object/);
  const { document } = parseHTML(
    markup.replace(/<\/(td|th|dt|dd|p|b|li|h2|h3|text|div)>|<b>|<small>/g, ' $&'),
  );
  for (const copy of document.querySelectorAll('.narrow')) copy.remove();
  const sections = [...document.querySelectorAll('section')];
  return Object.fromEntries(sections.map((s) => [s.id, s.textContent.replace(/\s+/g, ' ')]));
}
