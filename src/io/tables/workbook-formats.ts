/** What a number format makes of the number that a cell stores. */
import type { Row } from './table.js';
import type { Archive } from './workbook-archive.js';
import type { Position, WarnOfCells } from './workbook-ranges.js';

/** A percentage shows 0.5 as 50%. A percent sign is mere text in the format, and shows it as 0.5%. */
export type NumberStyle = 'plain' | 'percentage' | 'percent sign' | 'date';

export interface NumberFormat {
  style: NumberStyle;
  /** The words that it shows beside the number, which may be a unit. */
  words?: string;
}

export async function numberFormats(archive: Archive, part?: string): Promise<NumberFormat[]> {
  const styles: NumberFormat[] = [];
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
      if (element === 'xf' && section === 'cellXfs') {
        styles.push({ style: styleOf(id, codes.get(id)), words: wordsIn(codes.get(id)) });
      }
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

/** Text, a condition or a colour, and padding. The groups hold what is shown. */
const LITERAL = /"([^"]*)"|\\(.)|(％)|\[\$(%)[^\]]*\]|\[[^\]]*\]|[_*].|general/gi;

function styleOf(id: number, code: string | undefined): NumberStyle {
  if (code === undefined) {
    if (id === 9 || id === 10) return 'percentage';
    return DATE_FORMATS.some(([first, last]) => id >= first && id <= last) ? 'date' : 'plain';
  }
  const symbols = code.replace(LITERAL, '');
  if (symbols.includes('%')) return 'percentage';
  if (/[dmyh]/i.test(symbols) && !/[0#]/.test(symbols)) return 'date';
  // In "with 19% tax", the sign belongs to another number.
  return /^[\s±+-]*([%％]|per ?cent|pct)/i.test(shownBy(code)) ? 'percent sign' : 'plain';
}

function shownBy(code: string): string {
  return [...code.matchAll(LITERAL)].flatMap((match) => match.slice(1)).join('');
}

function wordsIn(code = ''): string | undefined {
  const [positive] = code.split(';');
  // Commas after the digits divide what is shown, and a "k" then speaks of that alone.
  const shown = /[0#],+(?![0#,])/.test(positive) ? '' : shownBy(positive).trim();
  return /\p{L}/u.test(shown) ? shown : undefined;
}

/** The stored number may be what was meant, unless a heading above says per cent too. */
export function warnOfPercentSigns(
  rows: readonly Row[],
  signed: readonly Position[],
  warn: WarnOfCells,
): void {
  const inPercent = new Map<number, boolean>();
  for (const column of new Set(signed.map((cell) => cell.column))) {
    const isHeading = ({ cells: { [column]: cell } }: Row): boolean =>
      typeof cell === 'string' && /^\D*(%|pct|per ?cent)/i.test(cell);
    inPercent.set(column, rows.some(isHeading));
  }
  warn(
    signed.filter(({ column }) => !inPercent.get(column)),
    'the format adds a % sign as text, so the number is read as it is shown (0.5 would be 0.5%, not 50%); ' +
      'format it as a percentage and check it',
  );
}
