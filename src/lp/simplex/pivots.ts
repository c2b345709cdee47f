import { grown } from '../row-builder.js';
import { NEGLIGIBLE } from '../tolerances.js';
import type { EtaFile } from './eta-file.js';

const END = -1;

/** The pivots of a nucleus in order, and each column's entries in the rows that pivoted before it. */
export class Pivots {
  count = 0;
  rows = new Int32Array(0);
  columns = new Int32Array(0);
  values = new Float64Array(0);
  /** The entries are linked lists, as they arrive row by row. */
  private first = new Int32Array(0);
  private next = new Int32Array(0);
  private entryRows = new Int32Array(0);
  private entryValues = new Float64Array(0);
  entries = 0;

  reset(columns: number): void {
    this.count = this.entries = 0;
    this.rows = grown(this.rows, columns);
    this.columns = grown(this.columns, columns);
    this.values = grown(this.values, columns);
    this.first = grown(this.first, columns).fill(END, 0, columns);
  }

  add(row: number, column: number, value: number): void {
    this.rows[this.count] = row;
    this.columns[this.count] = column;
    this.values[this.count++] = value;
  }

  addEntry(row: number, column: number, value: number): void {
    if (Math.abs(value) < NEGLIGIBLE) return;
    const entry = this.entries++;
    if (entry === this.next.length) {
      this.next = grown(this.next, entry + 1);
      this.entryRows = grown(this.entryRows, entry + 1);
      this.entryValues = grown(this.entryValues, entry + 1);
    }
    this.next[entry] = this.first[column];
    this.first[column] = entry;
    this.entryRows[entry] = row;
    this.entryValues[entry] = value;
  }

  writeEntries(column: number, upper: EtaFile): void {
    const { next, entryRows, entryValues } = this;
    for (let entry = this.first[column]; entry !== END; entry = next[entry]) {
      upper.entry(entryRows[entry], entryValues[entry]);
    }
  }
}
