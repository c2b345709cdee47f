/**
 * Brings the columns of all tables to one set of units: km, people per km², and the load, period
 * and money that the settings or else the headings name.
 */
import { joined } from '../../../network/diagnosis/explanation.js';
import { quote, tidy } from '../../../network/instance/issues.js';
import type { Conversion } from '../draft.js';
import { statedUnit } from './stated-unit.js';
import type { StatedUnit, Term } from './stated-unit.js';
import { SCALES, UNITS, powersOf } from './unit-table.js';
import type { Dimension, Measure } from './unit-table.js';

/** A column, a matrix or a setting, with whatever it says of its unit. */
export interface Label extends Pick<StatedUnit, 'terms'> {
  place: string;
  /** What messages call it. */
  name: string;
  measure: Measure;
  /** What other text, such as a title, suggests that its unit is. */
  hints: { where: string; terms: StatedUnit['terms'] }[];
}

/** The settings `mass unit` and `cost unit`. */
export interface DeclaredUnits {
  mass?: string;
  cost?: string;
}

export interface Reporter {
  warn(place: string, message: string): void;
  fault(place: string, message: string): unknown;
}

type Terms = StatedUnit['terms'];

const plain = (name: string, family = name): Term => ({ name, family, size: 1, scale: 1 });

const FIXED: Terms = {
  length: plain('km', 'length'),
  area: plain('km²', 'area'),
  people: plain('people'),
};

/** The dimensions whose unit is the user's choice. */
const CHOSEN = ['load', 'period', 'money'] as const;

type Chosen = (typeof CHOSEN)[number];

const SETTING: Record<Chosen, string> = {
  load: 'the setting "mass unit"',
  period: 'the setting "mass unit" or "cost unit"',
  money: 'the setting "cost unit"',
};

export class Conversions {
  private readonly labels = new Map<string, { label: Label; factor: number }>();
  /** From the settings. The period is that of the cost unit, if that has one. */
  private declared: Terms = {};
  /** The period of the mass unit, if the cost unit has another. */
  private otherPeriod?: Term;
  private targets: Terms = FIXED;
  private tonSize = 1;
  private isTonUnclear = false;
  /** What a setting holds that may be part of its unit. */
  private doubts: Partial<Record<Dimension, string>> = {};
  private isPeriodMeant = false;

  declare({ mass, cost }: DeclaredUnits): void {
    const [inMass, inCost] = [statedUnit(mass ?? '', 'amount'), statedUnit(cost ?? '', 'money')];
    const amounts = inMass.terms;
    this.declared = { ...amounts, ...(cost && { money: plain('') }), ...inCost.terms };
    this.doubts = { load: inMass.doubt, money: inCost.doubt };
    const period = this.declared.period;
    const differs = period && amounts.period && !this.isSame(amounts.period, period);
    this.otherPeriod = differs && !period.isUnknown ? amounts.period : undefined;
  }

  /** What multiplies the label's numbers, by all that is known so far. */
  add(label: Label): number {
    const factor = this.factorOf(label);
    this.labels.set(`${label.measure} ${label.place}`, { label, factor });
    return factor;
  }

  private factorOf(label: Label): number {
    let factor = 1;
    for (const [dimension, power] of powersOf(label.measure)) {
      factor *= this.ratio(label, dimension) ** power;
    }
    return Math.abs(factor - 1) < 1e-12 ? 1 : factor;
  }

  /** Settles the units now that every label is known. True if the tables must be read again. */
  reconsider(): boolean {
    const loads = [this.declared.load, ...this.stating('load').map(({ terms }) => terms.load)];
    const has = (...names: string[]): boolean =>
      loads.some((one) => names.includes(one?.name ?? ''));
    const ton = has('long ton') ? 'long ton' : has('lb', 'short ton') ? 'short ton' : 't';
    this.tonSize = UNITS.get(ton)!.size;
    this.isTonUnclear = has('lb') && !has(ton) && has('t', 'kt', 'kg', 'g');
    // With nothing but the two settings to go by, the rates may well make up for their periods.
    this.isPeriodMeant = this.all().some(
      ({ terms, measure }) => terms.period ?? (terms.load && measure !== 'amount'),
    );
    this.targets = { ...FIXED };
    for (const dimension of CHOSEN) this.targets[dimension] = this.targetOf(dimension);
    return [...this.labels.values()].some(({ label, factor }) => factor !== this.factorOf(label));
  }

  list(): Conversion[] {
    return [...this.labels.values()].flatMap(({ label, factor }) => {
      if (factor === 1) return [];
      const given = { ...label.terms, period: this.termOf(label, 'period') };
      const [from, to] = [given, this.targets].map((terms) =>
        unitText(label.measure, terms, given),
      );
      return { place: label.place, from, to, factor: tidy(factor) };
    });
  }

  /** The labels for results: those of the settings, unless a conversion has made others true. */
  units({ mass, cost }: DeclaredUnits): DeclaredUnits {
    const { targets } = this;
    const label = (dimension: Chosen, measure: Measure, given?: string): string | undefined => {
      const isStale = measure === 'amount' && this.otherPeriod && this.isPeriodMeant;
      const isNew = given === undefined && (this.converts(dimension) || this.converts('period'));
      return (isStale || isNew) && targets[dimension]?.name ? unitText(measure, targets) : given;
    };
    return { mass: label('load', 'amount', mass), cost: label('money', 'money', cost) };
  }

  /** @param place Of the tables as a whole. */
  report(place: string, reporter: Reporter): void {
    for (const dimension of CHOSEN) {
      this.reportClashes(dimension, reporter);
      this.reportUnlabelled(dimension, place, reporter);
      const doubt = this.doubts[dimension];
      if (!doubt || this.stating(dimension).length === 0) continue;
      const effect = 'so the units of headings are compared with the rest of it';
      reporter.warn(place, `${quote(doubt)} in ${SETTING[dimension]} is not understood, ${effect}`);
    }
    this.reportHints(reporter);
    const ton = this.stating('load').find(({ terms }) => terms.load?.name === 'ton');
    if (ton && this.isTonUnclear) {
      const advice = 'write "short ton" or "t"';
      reporter.fault(ton.place, `beside both pounds and metric units, "ton" is unclear; ${advice}`);
    }
    if (!this.otherPeriod || this.isPeriodMeant) return;
    reporter.warn(
      place,
      `the setting "mass unit" is per ${termText(this.otherPeriod)} and "cost unit" is per ` +
        `${termText(this.declared.period!)}, but the cost of the amounts is added to the fixed ` +
        'costs as it stands; to have the amounts converted, name the period in their headings too',
    );
  }

  private all(): Label[] {
    return [...this.labels.values()].map(({ label }) => label);
  }

  private stating(dimension: Dimension): Label[] {
    return this.all().filter(({ terms }) => terms[dimension]);
  }

  /** The labels whose numbers have a dimension, of which they say nothing. */
  private silentOn(dimension: Dimension): Label[] {
    return this.all().filter(
      ({ terms, measure }) => !terms[dimension] && powerIn(measure, dimension) !== 0,
    );
  }

  private converts(dimension: Dimension): boolean {
    return this.stating(dimension).some((label) => this.ratio(label, dimension) !== 1);
  }

  private termOf({ terms, measure }: Label, dimension: Dimension): Term | undefined {
    const isImplied = dimension === 'period' && measure === 'amount' && this.isPeriodMeant;
    return terms[dimension] ?? (isImplied ? this.otherPeriod : undefined);
  }

  private ratio(label: Label, dimension: Dimension): number {
    const [term, target] = [this.termOf(label, dimension), this.targets[dimension]];
    if (!term || !target) return 1;
    const sizes = term.family === target.family ? this.sizeOf(term) / this.sizeOf(target) : 1;
    return (sizes * term.scale) / target.scale;
  }

  private sizeOf({ name, size }: Term): number {
    return name === 'ton' ? this.tonSize : size;
  }

  private isSame(a: Term, b: Term): boolean {
    return !clash(a, b) && this.sizeOf(a) === this.sizeOf(b) && a.scale === b.scale;
  }

  private targetOf(dimension: Chosen): Term | undefined {
    const labels = this.stating(dimension);
    const terms = labels.map((label) => label.terms[dimension]!);
    const declared = this.declared[dimension];
    if (terms.length === 0 || (declared && terms.some((term) => !clash(term, declared)))) {
      return declared;
    }
    // The year, or the load or money that is nearest to a plain tonne or a plain euro.
    const remoteness = (term: Term): number =>
      term.family === '' || term.isUnknown
        ? Number.MAX_VALUE
        : Math.abs(Math.log(this.sizeOf(term) * term.scale));
    const best = terms.reduce((a, b) => (remoteness(b) < remoteness(a) ? b : a));
    // "Fixed cost (million €)" says nothing of the rates, unless a rate is in millions too.
    const roleOf = ({ measure }: Label): boolean => powerIn(measure, 'load') < 0;
    const isGeneral =
      terms.every(({ scale }) => scale === best.scale) &&
      this.silentOn(dimension).every((label) =>
        labels.some((one) => roleOf(one) === roleOf(label)),
      );
    return { ...best, scale: isGeneral ? best.scale : (declared?.scale ?? 1) };
  }

  private reportHints(reporter: Reporter): void {
    for (const label of this.all()) {
      const hint = label.hints.find(({ terms }) => {
        const isScaled = CHOSEN.some((one) => !this.targets[one] && (terms[one]?.scale ?? 1) !== 1);
        return isScaled || this.factorOf({ ...label, terms }) !== this.factorOf(label);
      });
      if (!hint) continue;
      const taken = unitText(label.measure, { ...this.targets, ...label.terms }, hint.terms);
      reporter.warn(
        label.place,
        `${hint.where} suggests ${unitText(label.measure, hint.terms)}, but the numbers are taken ` +
          `${taken ? `in ${taken}` : 'as they stand'}; write their unit in brackets here`,
      );
    }
  }

  private reportClashes(dimension: Chosen, reporter: Reporter): void {
    const declared = this.declared[dimension];
    const named = this.stating(dimension).filter(({ terms }) => terms[dimension]!.family !== '');
    const termIn = (label: Label): Term => label.terms[dimension]!;
    const first = named.find((label) => !clash(termIn(label), this.targets[dimension]!));
    if (!first) return;
    const tell = (label: Label, other: Term, where: string, isSure: boolean): void => {
      const term = termIn(label);
      const cause = `${quote(term.name)} cannot be converted to the ${quote(other.name)} of ${where}`;
      if (isSure && !term.isUnknown && !other.isUnknown) {
        reporter.fault(label.place, `${cause}; give both in one unit`);
      } else reporter.warn(label.place, `${cause}, so the two are taken to mean the same`);
    };
    for (const label of named) {
      if (clash(termIn(label), termIn(first))) tell(label, termIn(first), first.place, true);
    }
    if (!declared || !clash(termIn(first), declared)) return;
    // Where no amount follows the setting, it may only be a label left over from the template.
    const isFollowed = this.silentOn(dimension).some(({ measure }) => measure === 'amount');
    tell(first, declared, SETTING[dimension], isFollowed);
  }

  private reportUnlabelled(dimension: Chosen, place: string, reporter: Reporter): void {
    const [target, silent] = [this.targets[dimension], this.silentOn(dimension)];
    if (!target || this.declared[dimension] || silent.length === 0) return;
    // Beside a capacity per day, amounts without a period may well be those of a year.
    const isUnusual =
      dimension !== 'money' &&
      Math.abs(Math.log(this.sizeOf(target))) > 1 &&
      silent.some(({ measure }) => measure === 'amount');
    if (!this.converts(dimension) && target.scale === 1 && !isUnusual) return;
    const names = joined([...new Set(silent.map(({ name }) => quote(name)))]);
    const unit = `${dimension === 'period' ? 'per' : 'in'} ${termText(target)}`;
    const what = { load: 'unit of mass', period: 'period', money: 'unit of money' }[dimension];
    reporter.warn(
      place,
      `no ${what} is given for ${names}, so it is taken to be ${unit}; ` +
        `give it in each heading, or in ${SETTING[dimension]}`,
    );
  }
}

function powerIn(measure: Measure, dimension: Dimension): number {
  return powersOf(measure).find(([one]) => one === dimension)?.[1] ?? 0;
}

function clash(a: Term, b: Term): boolean {
  if (a.family === b.family || a.family === '' || b.family === '') return false;
  return !hasSign(a.family, b.family) && !hasSign(b.family, a.family);
}

/** "$" may be any dollar or peso. */
function hasSign(currency: string, sign: string): boolean {
  if (!/^[A-Z]{3}$/.test(currency) || !/^\p{Sc}$/u.test(sign)) return false;
  const style = { style: 'currency', currency, currencyDisplay: 'narrowSymbol' } as const;
  return new Intl.NumberFormat('en', style).format(0).includes(sign);
}

function termText({ name, scale }: Term): string {
  const word = SCALES.find(([size]) => size === scale)?.[1].split('|')[0] ?? String(scale);
  return scale === 1 ? name || 'single units' : `${word} ${name}`.trim();
}

/** @param shown Only the dimensions that this has are written. */
function unitText(measure: Measure, terms: Terms, shown: Terms = terms): string {
  const parts = powersOf(measure).flatMap(([dimension, power]) => {
    const term = shown[dimension] && terms[dimension];
    return term ? `${power < 0 ? '/' : ''}${termText(term)}` : [];
  });
  return parts.join('').replace(/^\//, 'per ');
}
