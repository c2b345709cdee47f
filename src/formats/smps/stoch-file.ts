/** The stoch file: independent blocks of random numbers. */
import type { RandomBlock } from '../../general/model.js';
import { PROBABILITY_MISTAKE, PROBABILITY_ROUNDING, totalOf } from '../../general/randomness.js';
import type { Core } from './core-file.js';
import { type Element, ElementFinder } from './elements.js';
import { isLimit, isNumber, quoted, type Records } from './records.js';

/** A block with the element behind each of its parameters. */
export interface StochBlock {
  line: number;
  elements: Element[];
  block: RandomBlock;
}

interface Outcome {
  probability: number;
  /** What it changes nothing of is as in this earlier outcome, or else as in the core. */
  parent?: number;
  slots: number[];
  values: number[];
}

interface Source {
  label: string;
  line: number;
  elements: Element[];
  outcomes: Outcome[];
  continuous?: RandomBlock;
}

const CHANCE = 'chance constraints are not supported';
const PENALTY = 'is not supported; write the recourse columns in the core file';
const REFUSED = {
  CHANCE,
  ICC: `integrated ${CHANCE}`,
  SIMPLE: `the SIMPLE section ${PENALTY}`,
  ROBUST: 'quadratic recourse penalties are not supported',
  PLINQUAD: 'quadratic recourse penalties are not supported',
  NODES: 'the NODES section is not supported; use SCENARIOS',
  DISTRIB: 'the DISTRIB section is not supported; use INDEP, BLOCKS or SCENARIOS',
};
const MODES = ['REPLACE', 'ADD', 'MULTIPLY'];
/** Outcomes × random elements, over all blocks: 800 MB. */
const MOST_VALUES = 1e8;

function fold(period: string): string {
  return period.replace(/[\s_'"]/g, '').toUpperCase();
}

export function readStoch(records: Records, core: Core, periods: string[]): StochBlock[] {
  return new StochReader(records, core, periods).read();
}

class StochReader {
  private readonly finder: ElementFinder;
  private readonly sources = new Map<string, Source>();
  private readonly slots = new Map<string, { source: Source; slot: number }>();
  private readonly scenarios = new Map<string, number>();
  private current?: Source;
  private distribution = 'DISCRETE';
  private mode = 'REPLACE';

  constructor(
    private readonly records: Records,
    private readonly core: Core,
    private readonly periods: string[],
  ) {
    this.finder = new ElementFinder(records, core);
  }

  read(): StochBlock[] {
    const { records } = this;
    records.read(
      this.core,
      {
        STOCH: {},
        NAME: {},
        INDEP: {
          open: (words) => this.open(words, ['DISCRETE', 'UNIFORM', 'NORMAL']),
          record: (fields) => this.readIndependent(fields),
        },
        BLOCKS: {
          open: (words) => this.open(words, ['DISCRETE']),
          record: (fields) =>
            this.begins('BL', fields) ? this.readBlock(fields) : this.readValues('BL', fields),
        },
        SCENARIOS: {
          open: (words) => this.open(words, ['DISCRETE']),
          record: (fields) =>
            this.begins('SC', fields) ? this.readScenario(fields) : this.readValues('SC', fields),
        },
      },
      REFUSED,
    );
    let values = 0;
    return [...this.sources.values()].map((source) => {
      const { line, elements, outcomes, continuous } = source;
      values += elements.length * outcomes.length;
      if (values > MOST_VALUES)
        records.fail(`the outcomes hold more than ${MOST_VALUES} values`, line);
      return { line, elements, block: continuous ?? this.discreteBlock(source) };
    });
  }

  private open(words: string[], distributions: string[]): void {
    [this.distribution, this.mode, this.current] = ['DISCRETE', 'REPLACE', undefined];
    for (const word of words.map((text) => text.toUpperCase())) {
      if (MODES.includes(word)) this.mode = word;
      else if (distributions.includes(word)) this.distribution = word;
      else {
        const known = [...distributions, ...MODES].join(', ');
        this.records.fail(`${quoted(word)} is not supported in this section, which takes ${known}`);
      }
    }
  }

  /** A column may itself be called BL or SC. */
  private begins(code: string, fields: string[]): boolean {
    const { columns, rows } = this.core;
    const isEntry = columns.has(fields[0]) && rows.has(fields[1]) && isNumber(fields[2] ?? '');
    return fields[0].toUpperCase() === code && !(isEntry && fields.length !== 4);
  }

  /**
   * Checks a record whose period, if it has one, is at `at` and may be followed by a number. Several
   * words count as a period only if the time file has it, or a stray number would pass as part of one.
   */
  private expectPeriod(fields: string[], at: number, layout: string): void {
    const { records, periods } = this;
    if (fields.length <= at) records.expectFields(fields, [at + 1], layout);
    const isPeriod = (words: string[]): boolean =>
      words.length === 1 || periods.some((name) => fold(name) === fold(words.join('')));
    const rest = fields.slice(at);
    if (isPeriod(rest) || (isPeriod(rest.slice(0, -1)) && isLimit(rest.at(-1)))) return;
    const known = `the time file's periods are ${periods.map(quoted).join(' and ')}`;
    records.fail(`expected ${layout}, but the line ends with ${quoted(rest.join(' '))}; ${known}`);
  }

  private readIndependent(record: string[]): void {
    const { records, finder } = this;
    const [type, fields] = finder.splitType(record);
    this.expectPeriod(fields, 3, 'a column, a row, a value, a period and a second number');
    const element = finder.find(type, fields[0], fields[1]);
    const last = fields[fields.length - 1];
    const source = this.source(element.key, element.label);
    const isDiscrete = this.distribution === 'DISCRETE';
    if (isDiscrete ? source.continuous : source.outcomes.length > 0) {
      records.fail(`${element.label} already has a distribution, from line ${source.line}`);
    }
    if (isDiscrete) {
      source.outcomes.push({ probability: this.probability(last), slots: [], values: [] });
      return this.setValue(source, element, fields[2]);
    }
    if (source.continuous) {
      const again = `${element.label} already has a distribution, from line ${source.line}`;
      if (this.mode !== 'REPLACE') records.fail(again);
      records.warn(element.key, `${again}; this one replaces it`);
    }
    this.slot(source, element);
    source.continuous = this.continuous(element, records.number(fields[2]), records.number(last));
  }

  private continuous(element: Element, first: number, second: number): RandomBlock {
    const { records } = this;
    const changed = (value: number): number => this.changed(element, value);
    if (!Number.isFinite(changed(1))) records.fail(`${element.label} is infinite in the core file`);
    if (this.distribution === 'UNIFORM') {
      if (second < first) records.fail(`the interval from ${first} to ${second} is empty`);
      const ends = [changed(first), changed(second)];
      return { kind: 'uniform', min: Math.min(...ends), max: Math.max(...ends) };
    }
    if (second < 0) records.fail(`the variance ${second} is negative`);
    const stretch = this.mode === 'MULTIPLY' ? Math.abs(element.coreValue) : 1;
    return { kind: 'normal', mean: changed(first), standardDeviation: stretch * Math.sqrt(second) };
  }

  private readBlock(fields: string[]): void {
    this.expectPeriod(fields, 2, 'BL, a name, a period and a probability');
    this.current = this.source(`block ${fields[1]}`, `block ${quoted(fields[1])}`);
    const { outcomes } = this.current;
    const probability = this.probability(fields[fields.length - 1]);
    outcomes.push({
      probability,
      parent: outcomes.length > 0 ? 0 : undefined,
      slots: [],
      values: [],
    });
  }

  private readScenario(fields: string[]): void {
    const { records, scenarios } = this;
    // SCIP lets a lower bound on the scenario's cost follow. It is a hint to a solver, and is skipped.
    if (fields.length !== 4) {
      this.expectPeriod(fields, 4, 'SC, a name, a parent, a probability and a period');
    }
    const [, name, parentName, probability] = fields;
    const parent = scenarios.get(parentName) ?? scenarios.get(parentName.replaceAll("'", ''));
    if (parent === undefined && !/^['"]?ROOT['"]?$/i.test(parentName)) {
      records.fail(`the parent ${quoted(parentName)} is neither ROOT nor an earlier scenario`);
    }
    if (scenarios.has(name))
      records.warn('scenario name', `a second scenario is called ${quoted(name)}`);
    this.current = this.source('scenarios', 'the scenarios');
    const { outcomes } = this.current;
    scenarios.set(name, outcomes.length);
    outcomes.push({ probability: this.probability(probability), parent, slots: [], values: [] });
  }

  private readValues(code: string, record: string[]): void {
    const { records, finder, current } = this;
    if (!current) return records.fail(`expected a ${code} record before any value`);
    const [type, fields] = finder.splitType(record);
    records.expectFields(fields, [3, 5], 'a column, a row and a value');
    for (let i = 1; i < fields.length; i += 2) {
      this.setValue(current, finder.find(type, fields[0], fields[i]), fields[i + 1]);
    }
  }

  private setValue(source: Source, element: Element, text: string): void {
    const { slots, values } = source.outcomes[source.outcomes.length - 1];
    slots.push(this.slot(source, element));
    values.push(this.finder.check(element, this.changed(element, this.records.limit(text))));
  }

  private changed({ coreValue }: Element, value: number): number {
    if (this.mode === 'ADD') return coreValue + value;
    return this.mode === 'MULTIPLY' ? coreValue * value : value;
  }

  private source(key: string, label: string): Source {
    const source = this.sources.get(key) ?? {
      label,
      line: this.records.line,
      elements: [],
      outcomes: [],
    };
    this.sources.set(key, source);
    return source;
  }

  private slot(source: Source, element: Element): number {
    const known = this.slots.get(element.key);
    if (known && known.source !== source) {
      this.records.fail(`${element.label} is already random, from line ${known.source.line}`);
    }
    if (known) return known.slot;
    this.slots.set(element.key, { source, slot: source.elements.length });
    return source.elements.push(element) - 1;
  }

  private probability(text: string): number {
    const probability = this.records.number(text);
    if (probability < 0 || probability > 1 + PROBABILITY_MISTAKE) {
      this.records.fail(`the probability ${text} is not between 0 and 1`);
    }
    return probability;
  }

  private discreteBlock({ label, line, elements, outcomes }: Source): RandomBlock {
    const probabilities = Float64Array.from(outcomes, ({ probability }) => probability);
    const total = totalOf(probabilities);
    const sum = `the probabilities of ${label} add up to ${Number(total.toPrecision(10))}`;
    if (Math.abs(total - 1) > PROBABILITY_MISTAKE) this.records.fail(`${sum}, not 1`, line);
    if (Math.abs(total - 1) > PROBABILITY_ROUNDING) {
      this.records.warn('probabilities', `${sum}; they are used as written`, line);
    }
    const size = elements.length;
    const coreValues = Float64Array.from(elements, ({ coreValue }) => coreValue);
    const table = new Float64Array(size * outcomes.length);
    outcomes.forEach(({ parent, slots, values }, index) => {
      const inherited =
        parent === undefined ? coreValues : table.subarray(parent * size, (parent + 1) * size);
      table.set(inherited, index * size);
      slots.forEach((slot, i) => (table[index * size + slot] = values[i]));
    });
    return { kind: 'discrete', size, probabilities, values: table };
  }
}
