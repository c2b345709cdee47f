/** A result as one HTML page, which needs no script and no other file. */
import { html } from './html.js';
import type { SavedResult } from './saved-result.js';
import { alternativesSection } from './sections/alternatives.js';
import { boundsSection } from './sections/bounds.js';
import { convergenceSection } from './sections/convergence.js';
import { inputsSection } from './sections/inputs.js';
import { networkSection } from './sections/network.js';
import { overflowSection } from './sections/overflow.js';
import { recommendationSection } from './sections/recommendation.js';
import { runSection } from './sections/run.js';
import { shipmentsSection } from './sections/shipments.js';
import { splitSection } from './sections/split.js';
import { tradeOffSection } from './sections/trade-off.js';
import { uncertaintySection } from './sections/uncertainty.js';
import { facilitiesSection, utilisationSection } from './sections/utilisation.js';
import { variationSection } from './sections/variation.js';
import { STYLE } from './style.js';
import { isNetwork } from './terms.js';

/**
 * Each gives nothing for a result that has nothing to show in it. The map seldom fits under the
 * recommendation in print, so a table stands between them, which can run on to the next page.
 */
const SECTIONS = [
  recommendationSection,
  facilitiesSection,
  networkSection,
  shipmentsSection,
  utilisationSection,
  overflowSection,
  tradeOffSection,
  alternativesSection,
  splitSection,
  variationSection,
  uncertaintySection,
  boundsSection,
  convergenceSection,
  inputsSection,
  runSection,
];

export function renderReport(result: SavedResult): string {
  const kind = isNetwork(result) ? 'Waste network study' : 'Two-stage stochastic program';
  // A long name is usually a title and a remark on the data.
  const [, title = kind, remark] = /^(.+?)(?:[:;] (.+))?$/s.exec(result.model.name ?? '') ?? [];
  // prettier-ignore
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${title}</title>
<style>${STYLE}</style>
</head>
<body>
<main>
<header>${title !== kind && html`<p class="kind">${kind}</p>`}<h1>${title}</h1>${remark && html`<p class="remark">${remark}</p>`}</header>
${SECTIONS.map((section) => [section(result), '\n'])}</main>
</body>
</html>
`.markup;
}
