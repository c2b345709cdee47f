/**
 * Tells the saved results of formulas from placeholders. A program that writes formulas but cannot
 * calculate them saves nothing, an empty text or 0, and may ask the next program to calculate.
 */
import type { Cell, Row } from './table.js';
import { position, rowsBetween } from './workbook-ranges.js';
import type { Position, Spend, WarnOfCells } from './workbook-ranges.js';

/** LibreOffice and Gnumeric keep a placeholder when they only open and save. */
const RECALCULATE =
  'open the workbook, recalculate it (Ctrl+Alt+F9 in Excel, Ctrl+Shift+F9 in LibreOffice) and save it';

const NO_RESULT: Cell = { fault: `this formula has no saved result; ${RECALCULATE}` };

/** Whether the results were current when the workbook was saved, by its own account. */
export type Calculation = 'done' | 'left to the reader' | 'manual';

export function calculationOf(attribute: (name: string) => string | undefined): Calculation {
  const is = (name: string, ...values: string[]): boolean => values.includes(attribute(name) ?? '');
  if (is('fullCalcOnLoad', '1', 'true')) return 'left to the reader';
  const isSkipped = is('calcMode', 'manual') && is('calcOnSave', '0', 'false');
  return isSkipped || is('calcCompleted', '0', 'false') ? 'manual' : 'done';
}

/** Whether some formula of a sheet has a result that is no placeholder. */
export function hasResults(xml: string): boolean {
  return /<(?:\/(?:\w+:)?f|(?:\w+:)?f [^<>]*\/)>\s*<(?:\w+:)?v(?: [^<>]*)?>(?!(?:0|0\.0|\s*)<)/.test(
    xml,
  );
}

export interface FormulaContext {
  calculation: Calculation;
  /** Excel calculates when it is asked to. Others may drop the request and keep the placeholders. */
  isFromExcel: boolean;
  /** In any table of the workbook. */
  hasResults: () => boolean;
}

export interface Formula {
  /** Empty if it is shared with another cell. */
  text: string;
  /** The range of an array formula, whose other cells hold results alone. */
  array?: string;
}

/** So many results of 0, in a workbook that has no others, are unlikely to have been calculated. */
const MANY_ZEROS = 3;

/** The formulas of one sheet. */
export class Formulas {
  private readonly zeros: (Position & { text: string })[] = [];
  private readonly arrays: string[] = [];
  private readonly stale: Position[] = [];

  constructor(private readonly workbook: FormulaContext) {}

  /** @param saved The result as it stands in the file; undefined if there is none. */
  read(formula: Formula, at: Position, saved?: string, value?: Cell): Cell | undefined {
    const { calculation } = this.workbook;
    if (formula.array) this.arrays.push(formula.array);
    if (saved === undefined || (saved === '' && this.isUncalculated())) return NO_RESULT;
    if (calculation === 'manual') this.stale.push(at);
    if (saved === '0' || saved === '0.0') this.zeros.push({ ...at, text: formula.text });
    return value;
  }

  /** Once all rows are read, turns each placeholder into a fault, and warns of what may be one. */
  settle(rows: readonly Row[], spend: Spend, warn: WarnOfCells): void {
    if (this.zeros.length + this.arrays.length + this.stale.length === 0) return;
    const unsettled = new Set(this.zeros.map(keyOf));
    const valueAt = (at: Position): Cell | undefined =>
      unsettled.has(keyOf(at)) ? undefined : rowsBetween(rows, at.row)[0]?.cells[at.column];
    const verdicts = this.zeros.map(({ text }) => givesZero(text, valueAt));
    const { calculation, isFromExcel, hasResults } = this.workbook;
    const isSuspect = calculation !== 'done' || verdicts.includes(false);
    const unknown = this.zeros.filter((_, k) => verdicts[k] === undefined);
    const refused = isSuspect && !hasResults() ? unknown : [];
    for (const at of [...refused, ...this.zeros.filter((_, k) => verdicts[k] === false)]) {
      for (const { cells } of rowsBetween(rows, at.row)) cells[at.column] = NO_RESULT;
    }
    const isOdd = (): boolean => !isFromExcel && unknown.length >= MANY_ZEROS && !hasResults();
    const doubtful: Position[] = (isSuspect ? hasResults() : isOdd()) ? unknown : [];

    for (const range of this.arrays) {
      const [first, last] = range.split(':').map(position);
      if (!first || !last) continue;
      const covered = rowsBetween(rows, first.row, last.row);
      const isMissing = covered[0]?.cells[first.column] === NO_RESULT;
      if (!isMissing && !isSuspect) continue;
      for (const { number: row, cells } of covered) {
        spend(Math.max(1, last.column - first.column + 1));
        for (let column = first.column; column <= last.column; column++) {
          const isZero = cells[column] === 0 && !unsettled.has(keyOf({ row, column }));
          if (isMissing) cells[column] = NO_RESULT;
          else if (isZero) doubtful.push({ row, column });
        }
      }
    }

    if (this.stale.length > 0 && hasResults()) {
      warn(this.stale, `formulas were not calculated on saving, and may be stale; ${RECALCULATE}`);
    } else warn(doubtful, `read a formula's saved 0, which may be a placeholder; ${RECALCULATE}`);
  }

  private isUncalculated(): boolean {
    return this.workbook.calculation !== 'done' && !this.workbook.hasResults();
  }
}

function keyOf({ row, column }: Position): string {
  return `${row} ${column}`;
}

/** What is left of a sum whose terms cancel, as a share of their sizes. */
const ROUNDING = 1e-9;

/**
 * Checks a saved 0 against a plain sum of products, such as `B2*1000-5`. Undefined for any other
 * formula, and for one that refers to anything but a known number of its own sheet.
 */
function givesZero(
  formula: string,
  valueAt: (at: Position) => Cell | undefined,
): boolean | undefined {
  const signed = formula.replace(/[$ ]|^=/g, '').replace(/^(?![-+])/, '+');
  const pieces = signed.split(/(?<!\dE)([-+*/])/i);
  const terms: number[] = [];
  for (let k = 1; k < pieces.length; k += 2) {
    const [operator, operand] = [pieces[k], pieces[k + 1]];
    const at = position(operand);
    const value = at ? valueAt(at) : /^[\d.]/.test(operand) && Number(operand);
    if (typeof value !== 'number') return undefined;
    if (operator === '*') terms[terms.length - 1] *= value;
    else if (operator === '/') terms[terms.length - 1] /= value;
    else terms.push(operator === '-' ? -value : value);
  }
  const size = terms.reduce((sum, term) => sum + Math.abs(term), 0);
  if (!Number.isFinite(size)) return undefined;
  return Math.abs(terms.reduce((sum, term) => sum + term, 0)) <= ROUNDING * size;
}
