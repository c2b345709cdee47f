/**
 * Reads the cells of an .xlsx workbook. It works on the XML itself, because it must tell an empty
 * cell from a formula that was never calculated, and a number from a percentage or a date.
 */
import { posix } from 'node:path';
import { InputError } from '../../problem/errors.js';
import { cleanText } from './table.js';
import type { Cell, CountedTable, Row, SizeCheck, TableFilter, TableSize } from './table.js';
import { openArchive } from './workbook-archive.js';
import type { Archive, XmlVisitor } from './workbook-archive.js';

type NumberStyle = 'plain' | 'percentage' | 'date';

interface Shared {
  strings: (string | undefined)[];
  styles: NumberStyle[];
}

export async function openWorkbook(
  bytes: Buffer,
  file: string,
  filter: TableFilter,
): Promise<CountedTable[]> {
  const archive = await openArchive(bytes, file);
  const main = partOfType(await relationships(archive, ''), 'officeDocument');
  if (!main?.endsWith('.xml') || !posix.basename(main).startsWith('workbook')) {
    throw InputError.at(file, 'this is not an .xlsx workbook; save it as one');
  }
  const parts = await relationships(archive, main);
  const sheets: { name: string; part?: string }[] = [];
  const index = await archive.read(main);
  index.visit({
    open(element, attribute) {
      if (element !== 'sheet') return;
      sheets.push({ name: attribute('name') ?? '', part: parts.get(attribute(':id'))?.part });
    },
  });
  const wanted = sheets.flatMap(({ name, part = '' }) => {
    const place = `${file}, sheet ${JSON.stringify(name)}`;
    const check = filter(name, place);
    return check ? [{ name, part, place, check }] : [];
  });
  const counted = [];
  for (const { part, ...sheet } of wanted) {
    const xml = await archive.read(part);
    const size = sizeOf(xml.text);
    sheet.check(size);
    counted.push({ ...sheet, xml, size });
  }
  const shared = {
    strings: await sharedStrings(archive, partOfType(parts, 'sharedStrings')),
    styles: await numberStyles(archive, partOfType(parts, 'styles')),
  };
  return counted.map(({ name, place, check, xml, size }) => {
    const parse = (most = Infinity): Row[] => {
      const rows: Row[] = [];
      xml.visit({ ...sheetVisitor(rows, shared, check), hasEnough: () => rows.length >= most });
      return rows;
    };
    return { name, file, place, size, parse };
  });
}

/** Counts the values without parsing, so that a sheet past a limit is refused at once. */
function sizeOf(xml: string): TableSize {
  const end = /<\/(?:\w+:)?(?:row|v|is)>/g;
  let [rows, cells, counted] = [0, 0, 0];
  while (end.test(xml)) {
    if (xml[end.lastIndex - 2] !== 'w') cells++;
    else if (cells > counted) [rows, counted] = [rows + 1, cells];
  }
  return { rows, cells };
}

type Relationships = Map<string | undefined, { type: string; part: string }>;

async function relationships(archive: Archive, owner: string): Promise<Relationships> {
  const found: Relationships = new Map();
  const folder = posix.dirname(owner);
  const list = posix.join(folder, '_rels', `${posix.basename(owner)}.rels`);
  if (!archive.has(list)) return found;
  const xml = await archive.read(list);
  xml.visit({
    open(element, attribute) {
      if (element !== 'Relationship') return;
      const part = posix.resolve('/', folder, attribute('Target') ?? '').slice(1);
      found.set(attribute('Id'), { type: posix.basename(attribute('Type') ?? ''), part });
    },
  });
  return found;
}

function partOfType(parts: Relationships, type: string): string | undefined {
  return [...parts.values()].find((entry) => entry.type === type)?.part;
}

/** Joins the runs of one string, leaving out its phonetic guides. */
class TextCollector {
  private text = '';
  private inside = false;
  private phonetic = false;

  enter(element: string, entering: boolean): void {
    if (element === 'rPh') this.phonetic = entering;
    else if (element === 't' || element === 'v') this.inside = entering && !this.phonetic;
  }

  add(text: string): void {
    if (this.inside) this.text += text;
  }

  take(): string | undefined {
    const plain = this.text;
    this.text = '';
    if (!/[_\r]/.test(plain)) return cleanText(plain);
    const text = plain.replace(/_x([0-9a-f]{4})_/gi, (_, code: string) =>
      String.fromCharCode(parseInt(code, 16)),
    );
    return cleanText(text.replace(/\r\n?/g, '\n'));
  }
}

async function sharedStrings(archive: Archive, part?: string): Promise<Shared['strings']> {
  const strings: Shared['strings'] = [];
  if (part === undefined || !archive.has(part)) return strings;
  const collector = new TextCollector();
  const xml = await archive.read(part);
  xml.visit({
    open: (element) => collector.enter(element, true),
    text: (text) => collector.add(text),
    close(element) {
      if (element === 'si') strings.push(collector.take());
      else collector.enter(element, false);
    },
  });
  return strings;
}

async function numberStyles(archive: Archive, part?: string): Promise<NumberStyle[]> {
  const styles: NumberStyle[] = [];
  if (part === undefined || !archive.has(part)) return styles;
  const codes = new Map<number, string>();
  let section = '';
  const xml = await archive.read(part);
  xml.visit({
    open(element, attribute) {
      if (['numFmts', 'cellStyleXfs', 'cellXfs', 'dxfs'].includes(element)) section = element;
      const id = Number(attribute('numFmtId'));
      if (element === 'numFmt' && section === 'numFmts')
        codes.set(id, attribute('formatCode') ?? '');
      if (element === 'xf' && section === 'cellXfs') styles.push(styleOf(id, codes.get(id)));
    },
  });
  return styles;
}

/** The built-in formats of dates and times, the East Asian ones among them. */
const DATE_FORMATS = [
  [14, 22],
  [27, 36],
  [45, 47],
  [50, 58],
];

function styleOf(id: number, code: string | undefined): NumberStyle {
  if (code === undefined) {
    if (id === 9 || id === 10) return 'percentage';
    return DATE_FORMATS.some(([first, last]) => id >= first && id <= last) ? 'date' : 'plain';
  }
  const symbols = code.replace(/"[^"]*"|\[[^\]]*\]|[\\_*].|general/gi, '');
  if (symbols.includes('%')) return 'percentage';
  return /[dmyh]/i.test(symbols) && !/[0#]/.test(symbols) ? 'date' : 'plain';
}

function position(reference: string | undefined): { row: number; column: number } | undefined {
  const match = /^([A-Z]{1,3})(\d+)$/.exec(reference ?? '');
  if (!match) return undefined;
  let column = 0;
  for (const letter of match[1]) column = 26 * column + letter.charCodeAt(0) - 64;
  return { row: Number(match[2]), column: column - 1 };
}

function sheetVisitor(rows: Row[], shared: Shared, check: SizeCheck): XmlVisitor {
  const collector = new TextCollector();
  let row: Row = { number: 0, cells: [] };
  const cell = { column: -1, type: 'n', style: 0, formula: false };
  let cells = 0;
  // Gaps and merged ranges take room too, though they hold no value.
  const spend = (count: number): void => check({ rows: rows.length, cells: (cells += count) });
  return {
    open(element, attribute) {
      if (element === 'c') {
        cell.column = position(attribute('r'))?.column ?? cell.column + 1;
        cell.type = attribute('t') ?? 'n';
        cell.style = Number(attribute('s') ?? 0);
        cell.formula = false;
      } else if (element === 'row') {
        row = { number: Number(attribute('r') ?? row.number + 1), cells: [] };
        cell.column = -1;
      } else if (element === 'f') cell.formula = true;
      else if (element === 'mergeCell') spend(fillMerged(rows, attribute('ref') ?? ''));
      else collector.enter(element, true);
    },
    text: (text) => collector.add(text),
    close(element) {
      if (element === 'c') {
        const value = cellValue(collector.take(), cell, shared);
        if (value !== undefined) row.cells[cell.column] = value;
      } else if (element === 'row' && row.cells.length > 0) {
        rows.push(row);
        spend(row.cells.length);
      } else collector.enter(element, false);
    },
  };
}

function cellValue(
  text: string | undefined,
  { type, style, formula }: { type: string; style: number; formula: boolean },
  shared: Shared,
): Cell | undefined {
  if (text === undefined) {
    if (!formula || type === 'str') return undefined;
    return { fault: 'this formula has no saved result; open the workbook and save it again' };
  }
  if (type === 's') return shared.strings[Number(text)];
  if (type === 'e') return { fault: `the cell holds the error ${text}` };
  if (type === 'b') return text === '0' ? 'FALSE' : 'TRUE';
  if (type === 'd' || (type === 'n' && shared.styles[style] === 'date')) {
    return { fault: 'the cell holds a date; if a range such as 1-2 became one, write "1 to 2"' };
  }
  if (type !== 'n' || !Number.isFinite(Number(text))) return text;
  return shared.styles[style] === 'percentage' ? { percentage: Number(text) } : Number(text);
}

/** A cell merged down a column holds for each of its rows. Returns the count of rows filled. */
function fillMerged(rows: readonly Row[], range: string): number {
  const [first, last] = range.split(':').map(position);
  if (!first || !last || first.column !== last.column) return 0;
  let [top, end] = [0, rows.length];
  while (top < end) {
    const middle = (top + end) >>> 1;
    if (rows[middle].number < first.row) top = middle + 1;
    else end = middle;
  }
  const value = rows[top]?.number === first.row ? rows[top].cells[first.column] : undefined;
  if (value === undefined) return 0;
  let next = top + 1;
  for (; rows[next]?.number <= last.row; next++) rows[next].cells[first.column] = value;
  return next - top;
}
