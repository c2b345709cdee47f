/** Fits sentences and tables into the width of a terminal. */

export const WIDTH = 80;

const INDENT = '  ';
const GUTTER = '  ';
/** Text that is wrapped any narrower is harder to read than a second table. */
const NARROWEST_TEXT = 22;
/** A word up to this length, such as an id, is kept whole at the price of a second table. */
const LONGEST_WORD = 50;

const PLAIN = /^[ -\u02ff]*$/;
/** The blocks of Unicode whose characters take two cells: East Asian scripts and pictographs. */
const WIDE: readonly [first: number, last: number][] = [
  [0x1100, 0x115f],
  [0x2e80, 0xa4cf],
  [0xac00, 0xd7a3],
  [0xf900, 0xfaff],
  [0xfe30, 0xfe6f],
  [0xff00, 0xff60],
  [0xffe0, 0xffe6],
  [0x1f300, 0x1faff],
  [0x20000, 0x3fffd],
];

/** In the cells of a terminal. */
export function widthOf(text: string): number {
  if (PLAIN.test(text)) return text.length;
  let width = 0;
  for (const character of text) {
    const code = character.codePointAt(0)!;
    if (WIDE.some(([first, last]) => code >= first && code <= last)) width += 2;
    else if (!/\p{Mn}/u.test(character)) width++;
  }
  return width;
}

/** Breaks at spaces, and inside a word only if that is longer than a line. */
export function wrap(text: string, width: number): string[] {
  if (widthOf(text) <= width) return [text];
  const lines: string[] = [];
  for (const word of text.split(' ').filter(Boolean)) {
    const joined = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && widthOf(joined) <= width) lines[lines.length - 1] = joined;
    else lines.push(...pieces(word, width));
  }
  return lines;
}

function pieces(word: string, width: number): string[] {
  const parts = [''];
  for (const character of word) {
    if (widthOf(parts[parts.length - 1] + character) > width) parts.push('');
    parts[parts.length - 1] += character;
  }
  return parts;
}

/** A line that is too long goes on below, further indented. */
export function fit(line: string): string[] {
  if (widthOf(line) <= WIDTH) return [line];
  const text = line.trimStart();
  const indent = ' '.repeat(line.length - text.length);
  return wrap(text, WIDTH - indent.length - INDENT.length).map(
    (part, k) => indent + (k > 0 ? INDENT : '') + part,
  );
}

type Rows = readonly (readonly string[])[];

/**
 * Text wraps in its cells. Columns that still do not fit go on in a second table, which repeats
 * the first. A column that is empty throughout takes no room.
 * @param align One letter a column: `l` for text, or `r` for figures.
 */
export function table(align: string, rows: Rows): string[] {
  const used = [...Array(align.length).keys()].filter((i) => rows.some((row) => row[i]));
  const pick = (columns: readonly number[]): [string, Rows] => [
    columns.map((i) => align[i]).join(''),
    rows.map((row) => columns.map((i) => row[i] ?? '')),
  ];
  for (let count = used.length; count > 0; count--) {
    const [ownAlign, ownRows] = pick(used.slice(0, count));
    const widths = columnWidths(ownAlign, ownRows, count <= 2);
    if (!widths) continue;
    const lines = ownRows.flatMap((row) => rowLines(ownAlign, row, widths));
    if (count === used.length) return lines;
    return [...lines, '', ...table(...pick([used[0], ...used.slice(count)]))];
  }
  return [];
}

/** Undefined if they do not fit, unless words may be broken. */
function columnWidths(align: string, rows: Rows, breaksWords: boolean): number[] | undefined {
  const widest = (texts: readonly string[]): number =>
    texts.reduce((most, text) => Math.max(most, widthOf(text)), 0);
  const cells = [...align].map((_, i) => rows.map((row) => row[i]));
  const room = WIDTH - INDENT.length - GUTTER.length * (align.length - 1);
  const widths = cells.map((column) => Math.min(room, widest(column)));
  const shrink = (floorOf: (i: number) => number): boolean => {
    let excess = widths.reduce((sum, width) => sum + width, -room);
    const floors = excess > 0 ? widths.map((_, i) => floorOf(i)) : [];
    for (; excess > 0; excess--) {
      const spare = widths.map((width, i) => (width > floors[i] ? width : 0));
      if (Math.max(...spare) === 0) return false;
      widths[spare.indexOf(Math.max(...spare))]--;
    }
    return true;
  };
  const wholeWords = (i: number): number =>
    align[i] === 'r'
      ? Infinity
      : Math.max(
          NARROWEST_TEXT,
          widest(
            cells[i]
              .flatMap((cell) => cell.split(' '))
              .filter((word) => word.length <= LONGEST_WORD && PLAIN.test(word)),
          ),
        );
  return shrink(wholeWords) || (breaksWords && shrink(() => NARROWEST_TEXT)) ? widths : undefined;
}

function rowLines(align: string, row: readonly string[], widths: readonly number[]): string[] {
  const cells = row.map((cell, i) => wrap(cell, widths[i]));
  const height = Math.max(...cells.map((lines) => lines.length));
  return Array.from({ length: height }, (_, k) => {
    const padded = cells.map((lines, i) => {
      const text = lines[k] ?? '';
      const space = ' '.repeat(widths[i] - widthOf(text));
      return align[i] === 'r' ? space + text : text + space;
    });
    return (INDENT + padded.join(GUTTER)).trimEnd();
  });
}
