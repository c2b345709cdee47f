import { existsSync } from 'node:fs';

export const CHROMIUM = process.env.LSHAPED_CHROMIUM ?? '/usr/bin/chromium';
export const hasChromium = existsSync(CHROMIUM);

export async function launchBrowser() {
  const { default: puppeteer } = await import('puppeteer-core');
  // Chromium's sandbox does not start as root, which is how CI runs.
  const args = process.getuid?.() === 0 ? ['--no-sandbox'] : [];
  return puppeteer.launch({ executablePath: CHROMIUM, pipe: true, args });
}

/** Shows a report with the network off. `complaints` collects requests, dialogs and errors. */
export async function openReport(browser, markup, width = 900) {
  const page = await browser.newPage();
  const complaints = [];
  page.on('request', (request) => complaints.push(`request for ${request.url()}`));
  page.on('console', (message) => complaints.push(message.text()));
  page.on('pageerror', (error) => complaints.push(error.message));
  page.on('dialog', (dialog) => complaints.push('dialog') && dialog.dismiss());
  await page.setOfflineMode(true);
  await page.setViewport({ width, height: 1000 });
  await page.setContent(markup);
  return { page, complaints };
}

/** Runs in the page. Lists what overlaps, is cut off, or is an axis without a name and a unit. */
export function layoutFaults() {
  const { document } = globalThis;
  const faults = [];
  const all = (selector, root = document) =>
    [...root.querySelectorAll(selector)].filter((node) => node.checkVisibility());
  const overlap = (a, b) =>
    Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1 &&
    Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 1;
  for (const chart of all('svg')) {
    const frame = chart.getBoundingClientRect();
    const texts = all('text', chart).map((node) => [
      node.textContent,
      node.getBoundingClientRect(),
    ]);
    texts.forEach(([text, box], i) => {
      const beyond = [
        frame.left - box.left,
        box.right - frame.right,
        frame.top - box.top,
        box.bottom - frame.bottom,
      ];
      if (Math.max(...beyond) > 1) faults.push(`"${text}" is cut off`);
      for (const [other, otherBox] of texts.slice(0, i)) {
        if (overlap(box, otherBox)) faults.push(`"${text}" overlaps "${other}"`);
      }
    });
    for (const side of ['x', 'y']) {
      const ticks = all(`[aria-label="${side}-axis tick label"] text`, chart);
      const label = chart.querySelector(`[aria-label="${side}-axis label"]`)?.textContent ?? '';
      const namesRows = side === 'y' && !chart.querySelector('[aria-label="y-axis tick"]');
      if (ticks.length > 0 && !namesRows && !/^\S.* \(.+\)$/.test(label)) {
        faults.push(`an axis with the tick "${ticks[0].textContent}" has no name and unit`);
      }
      if (new Set(ticks.map((tick) => tick.textContent)).size < ticks.length && !namesRows) {
        faults.push(`the axis "${label}" repeats a tick`);
      }
    }
  }
  for (const box of [document.documentElement, ...all('.table, .tiles div, td, th')]) {
    if (box.scrollWidth > box.clientWidth + 1)
      faults.push(`"${box.textContent.slice(0, 40)}" is too wide`);
  }
  return faults;
}

/** Runs in the page. Lists chart text that is too small to read, and words split over two lines. */
export function readingFaults() {
  const { document, getComputedStyle, NodeFilter } = globalThis;
  const faults = [];
  for (const text of document.querySelectorAll('svg text')) {
    if (!text.checkVisibility()) continue;
    const { a, b } = text.getScreenCTM();
    const size = parseFloat(getComputedStyle(text).fontSize) * Math.hypot(a, b);
    if (size < 10) faults.push(`"${text.textContent}" is ${size.toFixed(1)} pixels high`);
  }
  const walker = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
  const range = document.createRange();
  while (walker.nextNode()) {
    const node = walker.currentNode;
    for (const { 0: word, index } of node.data.matchAll(/[A-Za-z]{2,}|\d[\d,.]*\d/g)) {
      range.setStart(node, index);
      range.setEnd(node, index + word.length);
      const tops = new Set([...range.getClientRects()].map(({ top }) => Math.round(top)));
      if (tops.size > 1 && !node.parentElement.closest('svg')) faults.push(`"${word}" is broken`);
    }
  }
  return faults;
}

/** The room inside the margins, in CSS pixels. */
export const PAPER = { A4: { width: 672, height: 1001 }, Letter: { width: 695, height: 935 } };

/**
 * Runs in a page that is styled for print. Gives the share of each printed page that is used, but
 * for the last. Chromium breaks columns by the same rules as pages, and columns can be measured.
 */
export function pageFills({ width, height }) {
  const { document } = globalThis;
  const main = document.querySelector('main');
  main.style.cssText = `width: ${width}px; height: ${height}px; columns: ${width}px; column-gap: 0; column-fill: auto`;
  const origin = main.getBoundingClientRect();
  const fills = [];
  for (const node of main.querySelectorAll('p, tr, dd, figure')) {
    for (const { left, bottom } of node.getClientRects()) {
      const page = Math.floor((left - origin.left + 1) / width);
      fills[page] = Math.max(fills[page] ?? 0, (bottom - origin.top) / height);
    }
  }
  main.style.cssText = '';
  return fills.slice(0, -1);
}
