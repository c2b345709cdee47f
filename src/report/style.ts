import { COLOUR } from './charts/plot.js';
import { Html } from './html.js';

export const STYLE = new Html(`
* { box-sizing: border-box; print-color-adjust: exact; -webkit-print-color-adjust: exact; }
body {
  margin: 0; background: #eef1f4; color: ${COLOUR.ink}; overflow-wrap: break-word;
  font: 15px/1.5 -apple-system, 'Segoe UI', Roboto, 'Helvetica Neue', Arial, 'Liberation Sans', sans-serif;
}
main {
  max-width: 832px; margin: 28px auto; padding: 48px 56px; background: white;
  border-top: 6px solid ${COLOUR.accent}; box-shadow: 0 1px 4px #0002;
}
h1 { margin: 0; font-size: 29px; line-height: 1.2; }
h2 { margin: 36px 0 12px; padding-top: 12px; border-top: 1px solid #cfd6dd; font-size: 19px; color: ${COLOUR.accent}; }
h3 { margin: 22px 0 6px; font-size: 15px; }
header + section h2 { margin-top: 20px; }
p { margin: 10px 0; }
.kind { margin: 0 0 6px; font-size: 12px; font-weight: 600; letter-spacing: 0.08em; text-transform: uppercase; color: ${COLOUR.accent}; }
.remark { margin: 6px 0 0; font-size: 13.5px; color: ${COLOUR.muted}; }
.remark::first-letter { text-transform: uppercase; }
.lead { font-size: 19px; line-height: 1.4; font-weight: 600; }
.caution { margin: 12px 0; padding: 2px 14px; border-left: 4px solid ${COLOUR.contrast}; background: #fdf4ec; }
.tiles { display: flex; flex-wrap: wrap; gap: 10px; margin: 16px 0; }
.tiles div { flex: 1 1 0; padding: 10px 12px; border-radius: 4px; background: #f2f5f8; font-size: 12.5px; color: ${COLOUR.muted}; }
.tiles b { display: block; font-size: 21px; line-height: 1.25; white-space: nowrap; color: ${COLOUR.ink}; }
.facts { display: grid; grid-template-columns: fit-content(40%) minmax(0, 1fr); gap: 3px 22px; margin: 10px 0; }
.facts dt { min-width: 0; color: ${COLOUR.muted}; }
.facts dd { margin: 0; }
#run .facts, #inputs .facts { font-size: 13px; }
figure { margin: 16px 0; }
figcaption { margin-top: 10px; font-size: 12.5px; color: ${COLOUR.muted}; }
.chart { display: block; max-width: 100%; height: auto; }
.narrow { display: none; }
.narrow + .wide, .narrow + .wide + .narrow { margin-top: 14px; }
.chart text { white-space: pre; }
.legend { display: flex; flex-wrap: wrap; gap: 0 18px; margin: 0 0 4px; padding: 0; list-style: none; font-size: 12.5px; }
.legend b { margin-right: 6px; font-size: 15px; line-height: 1; }
.table { margin: 14px 0; overflow-x: auto; }
table { width: 100%; border-collapse: collapse; font-size: 13px; line-height: 1.35; }
th, td { padding: 5px 8px; text-align: left; }
th { border-bottom: 1.5px solid ${COLOUR.ink}; vertical-align: bottom; }
th small { display: block; font-size: 11px; font-weight: 400; color: ${COLOUR.muted}; }
td { border-bottom: 1px solid ${COLOUR.wash}; vertical-align: top; }
td.text { min-width: 7.5em; }
td.key { width: 5em; }
td.unbroken { overflow-wrap: anywhere; }
.number + .text { padding-left: 24px; }
.number { text-align: right; font-variant-numeric: tabular-nums; }
td.number { white-space: nowrap; }
td small { font-size: 11.5px; color: ${COLOUR.muted}; }
.alarm, td .alarm { color: ${COLOUR.alarm}; }
tr.chosen { background: #eaf2fa; font-weight: 600; }
@media screen and (max-width: 832px) {
  main { margin: 0; padding: 24px 16px; }
}
@media screen and (max-width: 720px) {
  .stacked table, .stacked tbody { display: block; }
  .stacked thead { display: none; }
  .stacked tbody { border-top: 1.5px solid ${COLOUR.ink}; }
  .stacked tr {
    display: grid; grid-template-columns: repeat(auto-fill, minmax(78px, 1fr)); gap: 5px 8px;
    align-items: end; padding: 8px 6px; border-bottom: 1px solid #cfd6dd;
  }
  .table.stacked tr td { width: auto; min-width: 0; padding: 0; border: 0; text-align: left; white-space: normal; }
  .stacked td.text, .stacked .text + .number:has(+ .text) { grid-column: 1 / -1; }
  .stacked td:first-child { font-weight: 600; }
  .stacked td:empty { display: none; }
  .stacked td::before { content: attr(data-label); display: block; font-size: 11px; font-weight: 400; color: ${COLOUR.muted}; }
  .stacked td.text:first-child::before { display: none; }
}
@media screen and (max-width: 640px) {
  h1 { font-size: 25px; }
  .wide { display: none; }
  .narrow { display: block; }
  .narrow .chart { width: 100%; max-width: 460px; }
  .tiles { display: grid; grid-template-columns: 1fr 1fr; gap: 8px; }
  .tiles div { min-width: 0; padding: 8px 10px; }
  .tiles b { font-size: 19px; white-space: normal; }
  .facts { display: block; }
  .facts dd { margin-bottom: 8px; }
  th, td { padding: 5px 6px; }
  .number + .text { padding-left: 12px; }
}
@page { margin: 16mm; @bottom-right { content: counter(page) ' / ' counter(pages); font: 9pt sans-serif; color: ${COLOUR.muted}; } }
@media print {
  body { background: none; font-size: 9.5pt; line-height: 1.42; }
  th, td { padding-block: 3px; }
  p { margin: 7px 0; }
  figure, .table, .tiles { margin: 11px 0; }
  .lead { font-size: 12.5pt; }
  main { max-width: none; margin: 0; padding: 0; border: 0; box-shadow: none; }
  table, figcaption, .legend, .tiles div { font-size: 8.5pt; }
  h2, h3 { break-after: avoid; }
  p, figure, tr, .tiles, .caution, .short, .facts dd { break-inside: avoid; }
  .table { overflow: visible; }
  .tiles b { font-size: 14pt; }
  h2 { margin: 20px 0 8px; padding-top: 9px; }
}
`);
