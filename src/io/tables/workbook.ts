/**
 * Reads the cells of an .xlsx workbook. It works on the XML itself, because it must tell an empty
 * cell from a formula that was never calculated, and a number from a percentage or a date.
 */
import { posix } from 'node:path';
import { InputError } from '../../problem/errors.js';
import { PADDED_DASH, cleanText, paddedDash, textOf } from './table.js';
import type { Cell, CountedTable, Row, SizeCheck, TableFilter, TableSize } from './table.js';
import { openArchive } from './workbook-archive.js';
import type { Archive, XmlPart, XmlVisitor } from './workbook-archive.js';
import { numberFormats, warnOfPercentSigns } from './workbook-formats.js';
import type { NumberFormat, NumberStyle } from './workbook-formats.js';
import { Formulas, calculationOf, hasResults } from './workbook-formulas.js';
import type { Calculation, Formula, FormulaContext } from './workbook-formulas.js';
import { columnOf, fillMerged, placeOfCells } from './workbook-ranges.js';
import type { Position, WarnOfCells } from './workbook-ranges.js';

interface Shared extends FormulaContext {
  strings: (string | undefined)[];
  styles: NumberFormat[];
}

export interface WorkbookOptions {
  /** Whether a hidden sheet is to be read, given the names of the visible tables. */
  isNeeded(name: string, visible: readonly string[]): boolean;
  onWarning?: (message: string) => void;
}

interface SheetEntry {
  name: string;
  place: string;
  part: string;
  hidden: boolean;
}

interface CountedSheet extends SheetEntry {
  xml: XmlPart;
  size: TableSize;
  check: SizeCheck;
}

export async function openWorkbook(
  bytes: Buffer,
  file: string,
  filter: TableFilter,
  options: WorkbookOptions,
): Promise<CountedTable[]> {
  const archive = await openArchive(bytes, file);
  const main = partOfType(await relationships(archive, ''), 'officeDocument');
  if (!main?.endsWith('.xml') || !posix.basename(main).startsWith('workbook')) {
    throw InputError.at(
      file,
      'this is not an .xlsx workbook; save it as one, or unpack it if it is a zip archive',
    );
  }
  const parts = await relationships(archive, main);
  const sheets: SheetEntry[] = [];
  let calculation: Calculation = 'done';
  let isFromExcel = false;
  const index = await archive.read(main);
  index.visit({
    open(element, attribute) {
      if (element === 'calcPr') calculation = calculationOf(attribute);
      if (element === 'fileVersion') isFromExcel = attribute('appName') === 'xl';
      if (element !== 'sheet') return;
      const { type = '', part = '' } = parts.get(attribute(':id')) ?? {};
      if (/(chart|dialog|macro)sheet$/i.test(type)) return;
      const name = unescaped(attribute('name') ?? '');
      const hidden = /hidden/i.test(attribute('state') ?? '');
      sheets.push({ name, place: `${file}, sheet ${JSON.stringify(name)}`, part, hidden });
    },
  });
  const counted = await countSheets(archive, sheets, filter, options);
  let anyResults: boolean | undefined;
  const shared: Shared = {
    strings: await sharedStrings(archive, partOfType(parts, 'sharedStrings')),
    styles: await numberFormats(archive, partOfType(parts, 'styles')),
    calculation,
    isFromExcel,
    hasResults: () => (anyResults ??= counted.some(({ xml }) => hasResults(xml.text))),
  };
  return counted.map(({ name, place, check, xml, size }) => {
    // A sheet may be parsed twice.
    const said = new Set<string>();
    const warn: WarnOfCells = (cells, message) => {
      if (cells.length === 0 || said.has(message)) return;
      said.add(message);
      options.onWarning?.(`${place}, ${placeOfCells(cells)}: ${message}`);
    };
    const parse = (most = Infinity): Row[] => {
      const rows: Row[] = [];
      const visitor = sheetVisitor(rows, shared, check, warn);
      xml.visit({ ...visitor, hasEnough: () => rows.length >= most });
      return rows;
    };
    return { name, file, place, size, parse };
  });
}

/** The sheets that are tables, in the workbook's order. */
async function countSheets(
  archive: Archive,
  sheets: readonly SheetEntry[],
  filter: TableFilter,
  { isNeeded, onWarning }: WorkbookOptions,
): Promise<CountedSheet[]> {
  const counted = new Map<SheetEntry, CountedSheet>();
  const visible: string[] = [];
  const wanted = sheets.map((sheet) => ({ sheet, check: filter(sheet.name, sheet.place) }));
  for (const { sheet, check } of wanted.sort((a, b) => +a.sheet.hidden - +b.sheet.hidden)) {
    const { name, place, part, hidden } = sheet;
    if (!check) continue;
    if (hidden && !isNeeded(name, visible)) {
      onWarning?.(`${place}: ignored, since it is hidden; unhide it to have it read`);
      continue;
    }
    const xml = await archive.read(part);
    const size = sizeOf(xml.text);
    // The one cell may be a caption.
    if (size.cells <= 1 && /<(?:\w+:)?drawing\b/.test(xml.text)) {
      onWarning?.(`${place}: ignored, since it holds a drawing and no table`);
      continue;
    }
    if (!hidden) visible.push(name);
    else onWarning?.(`${place}: read though it is hidden; unhide it, or delete it if it is unused`);
    check(size);
    counted.set(sheet, { ...sheet, xml, size, check });
  }
  return sheets.flatMap((sheet) => counted.get(sheet) ?? []);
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
    if (plain.length < 9 && PADDED_DASH.test(plain)) return plain;
    if (!/[_\r]/.test(plain)) return cleanText(plain);
    return cleanText(unescaped(plain).replace(/\r\n?/g, '\n'));
  }
}

function unescaped(text: string): string {
  return text.replace(/_x([0-9a-f]{4})_/gi, (_, code: string) =>
    String.fromCharCode(parseInt(code, 16)),
  );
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

function sheetVisitor(
  rows: Row[],
  shared: Shared,
  check: SizeCheck,
  warn: WarnOfCells,
): XmlVisitor {
  const collector = new TextCollector();
  const formulas = new Formulas(shared);
  const merged: string[] = [];
  const signed: Position[] = [];
  let row: Row = { number: 0, cells: [] };
  const cell = { column: -1, type: 'n', style: 0, hasValue: false };
  let formula: Formula | undefined;
  let inFormula = false;
  let cells = 0;
  // Gaps and ranges take room too, though they hold no value.
  const spend = (count: number): void => check({ rows: rows.length, cells: (cells += count) });
  const closeCell = (): void => {
    const { column, type, hasValue } = cell;
    const text = collector.take();
    const { style, words } = (shared.styles[cell.style] as NumberFormat | undefined) ?? {};
    let value = text === undefined ? undefined : cellValue(text, type, style, shared.strings);
    if (typeof value === 'string' && PADDED_DASH.test(value))
      value = paddedDash(row, column, value);
    if (style === 'percent sign' && typeof value === 'number' && value !== 0) {
      value = { percentage: Number((value / 100).toPrecision(15)) };
      signed.push({ row: row.number, column });
    }
    if (words && typeof value === 'number') (row.suffixes ??= [])[column] = words;
    if (formula) {
      // The 0 of these types stands for FALSE, or for the first shared string.
      const result = type === 'b' || type === 's' ? text && textOf(value) : text;
      const saved = result ?? (type === 'str' && hasValue ? '' : undefined);
      value = formulas.read(formula, { row: row.number, column }, saved, value);
    }
    if (value !== undefined) row.cells[column] = value;
  };
  return {
    open(element, attribute) {
      if (element === 'c') {
        cell.column = columnOf(attribute('r')) ?? cell.column + 1;
        cell.type = attribute('t') ?? 'n';
        cell.style = Number(attribute('s') ?? 0);
        cell.hasValue = false;
        formula = undefined;
      } else if (element === 'row') {
        row = { number: Number(attribute('r') ?? row.number + 1), cells: [] };
        cell.column = -1;
      } else if (element === 'f') {
        formula = { text: '', array: attribute('t') === 'shared' ? undefined : attribute('ref') };
        inFormula = true;
      } else if (element === 'mergeCell') merged.push(attribute('ref') ?? '');
      else {
        cell.hasValue ||= element === 'v';
        collector.enter(element, true);
      }
    },
    text(text) {
      if (formula && inFormula) formula.text += text;
      else collector.add(text);
    },
    close(element) {
      if (element === 'c') closeCell();
      else if (element === 'row' && row.cells.length > 0) {
        rows.push(row);
        spend(row.cells.length);
      } else if (element === 'f') inFormula = false;
      else if (element === 'sheetData') {
        formulas.settle(rows, spend, warn);
        warnOfPercentSigns(rows, signed, warn);
      } else if (element === 'mergeCells') fillMerged(rows, merged.splice(0), spend);
      else collector.enter(element, false);
    },
  };
}

function cellValue(
  text: string,
  type: string,
  style: NumberStyle | undefined,
  strings: Shared['strings'],
): Cell | undefined {
  if (type === 's') return strings[Number(text)];
  if (type === 'e') return { fault: `the cell holds the error ${text}` };
  if (type === 'b') return text === '0' ? 'FALSE' : 'TRUE';
  if (type === 'd' || (type === 'n' && style === 'date')) {
    return { fault: 'the cell holds a date; if a range such as 1-2 became one, write "1 to 2"' };
  }
  if (type !== 'n' || !Number.isFinite(Number(text))) return text;
  return style === 'percentage' ? { percentage: Number(text) } : Number(text);
}
