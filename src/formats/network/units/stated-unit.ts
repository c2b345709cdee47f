/** What the text of a unit says about the numbers of one measure. */
import { powersOf } from './unit-table.js';
import type { Dimension, Measure, Unit } from './unit-table.js';
import { type Word, wordsOf } from './unit-words.js';

/** One dimension of a unit. The family is empty if only a multiplier is given. */
export interface Term extends Omit<Unit, 'dimension'> {
  /** 1000 in "thousand tonnes". */
  scale: number;
  /** The table lacks the word, so it agrees only with itself. */
  isUnknown?: boolean;
}

export interface StatedUnit {
  terms: Partial<Record<Dimension, Term>>;
  /** A part that numbers of this measure cannot have, such as the minutes of a distance. */
  misfit?: { text: string; dimension: Dimension };
  /** A part that may or may not change the numbers. */
  doubt?: string;
}

/**
 * @param isProse The text is a name, a corner or a title. Such text need hold no unit, so only its
 * plainest words count: "distances 100 b" has none.
 */
export function statedUnit(text: string, measure: Measure, isProse = false): StatedUnit {
  const all = wordsOf(text);
  const reading = new UnitReading(measure, all, isProse);
  const words = all.filter((word) => !isYear(word) && (!isProse || isPlain(word, all, measure)));
  for (let at = 0; at < words.length; at++) {
    let scale: Word | undefined;
    for (; words[at]?.number !== undefined; at++) {
      const number = (scale?.number ?? 1) * words[at].number!;
      scale = { ...words[at], number, isNumeral: scale?.isNumeral ?? words[at].isNumeral };
    }
    const isAttached = scale && words[at]?.isBelow === scale.isBelow;
    if (scale && !isAttached) reading.addScale(scale);
    if (words[at]) reading.add(words[at], isAttached ? scale : undefined);
  }
  return reading.finish();
}

function isPlain({ text, unit, isBelow, isNumeral }: Word, all: Word[], measure: Measure): boolean {
  if (/^m$/i.test(text)) return measure === 'km';
  if (text.length > 1 || /[^a-z\d]/i.test(text)) {
    return !isNumeral || isBelow || all.some((word) => word.unit?.dimension === 'money');
  }
  return all.some((other) => other.unit && other.unit !== unit && !/^[a-z]$/i.test(other.text));
}

/** But 2000 is rather the pounds of a ton. */
const isYear = ({ number = 0, isNumeral }: Word): boolean =>
  isNumeral === true && number > 1900 && number < 2200 && number !== 2000;

const isPowerOfTen = (number: number): boolean => /^10*$/.test(String(number));

const TIMES = ['clock', 'duration'];

class UnitReading {
  private readonly stated: StatedUnit = { terms: {} };
  private readonly powers: Map<Dimension, number>;
  private readonly principal: Dimension;
  /** No remark is mixed in, so "t day" can be taken for "t/day". */
  private readonly isPure: boolean;
  private scale = 1;
  /** Words above the line that are no unit of this measure. */
  private readonly strays: Word[] = [];
  private period?: Word;

  constructor(
    private readonly measure: Measure,
    private readonly words: readonly Word[],
    private readonly isProse: boolean,
  ) {
    this.powers = new Map(powersOf(measure));
    [this.principal] = this.powers.keys();
    this.isPure = !isProse && words.every((word) => word.unit ?? (word.number && !isYear(word)));
  }

  /** A multiplier with no unit after it, as in "EUR million" or "× 1000". */
  addScale(word: Word): void {
    const { number = 1, isNumeral, isBelow } = word;
    if (isNumeral && !(number >= 100 && isPowerOfTen(number))) return;
    if (this.measure === 'km' && word.text.length === 1) return;
    if (!isBelow) this.scale *= number;
    else if (this.powers.get('load') === -1) this.put('load', unnamed(number));
    else this.stated.doubt ??= word.text;
  }

  add(word: Word, count: Word | undefined): void {
    const { unit, isBelow } = word;
    const scale = count?.number ?? 1;
    // "3 km" and "20 years" are remarks, but "1000 t" and "per 5 years" are units.
    const isCounted = count?.isNumeral && !isBelow;
    const isUnit = unit?.dimension === this.principal && scale > 1 && isPowerOfTen(scale);
    if (isCounted && !isUnit) return;
    if (!isBelow && !unit && count) this.addScale(count);
    if (!unit) return this.addUnknown(word);
    if (!isBelow && unit.name === 'm' && this.isMillion(word)) return void (this.scale *= 1e6);

    // People write "per km" for "per km²".
    const isSide = unit.dimension === 'length' && this.powers.has('area');
    const dimension = isSide ? 'area' : unit.dimension;
    const term = isSide ? { ...unit, family: 'area', size: unit.size ** 2 } : unit;
    const power = this.powers.get(dimension);
    if (power === 1 && !isBelow) this.put(dimension, { ...term, scale });
    else if (!isBelow && !this.mayLackSlash(word)) this.strays.push(word);
    else if (power === -1) this.put(dimension, { ...term, scale });
    else this.addForeign(word, unit);
  }

  finish(): StatedUnit {
    const { stated, principal, strays, period } = this;
    const { terms } = stated;
    const [stray] = terms[principal] ? [] : strays;
    const foreign = stray && strays.find(({ unit, text }) => unit && /..|^h$/.test(text));
    if (this.scale !== 1 && (terms[principal] || !foreign)) {
      const term = terms[principal] ?? unnamed(1);
      terms[principal] = { ...term, scale: term.scale * this.scale };
    }
    if (this.measure === 'km' && stray) {
      const { family = '', dimension } = foreign?.unit ?? {};
      const isOther = family === 'mass' || dimension === 'money' || dimension === 'area';
      if (foreign && (TIMES.includes(family) || (isOther && !this.isProse))) this.refuse(foreign);
      else if (!this.isProse) stated.doubt ??= stray.text;
    }
    if (this.measure === 'amount' && stray && !this.isProse) {
      terms.load = { ...unknown(stray), scale: terms.load?.scale ?? 1 };
    }
    // A cost "per tonne per year" is one per tonne, but one "per year" alone is another figure.
    if (period && this.powers.has('load') && !terms.load) {
      if (period.unit?.family === 'clock') this.refuse(period);
      else stated.doubt ??= period.text;
    }
    return stated;
  }

  private isMillion({ text }: Word): boolean {
    if (this.measure === 'km') return false;
    return !this.powers.has('length') || text === 'M';
  }

  /** Headings such as "capacity_t_day" and "cost ton-mile" leave the slash out. */
  private mayLackSlash({ unit, text }: Word): boolean {
    const family = unit?.family ?? '';
    const isAlone = this.words.length === 1;
    if (!this.isPure || this.measure === 'km') return false;
    if (family === 'clock' || family === 'calendar') {
      return !isAlone || (family === 'calendar' && text.length > 1);
    }
    if (family === 'mass' || family === 'volume') return this.powers.get('load') === -1;
    if (family === 'length') return this.powers.get('load') === -1 || this.powers.has('area');
    return family === 'area' && this.powers.has('people');
  }

  /** A known unit below the line, where this measure has none of its kind. */
  private addForeign(word: Word, { dimension, family }: Unit): void {
    if (this.measure === 'km' && !TIMES.includes(family)) return;
    if (this.isProse && !(dimension === 'length' && this.measure === 'unitCost')) return;
    if (dimension === 'period' && this.measure !== 'km') this.period ??= word;
    // Risk is people times load, so the risk of a unit is a number of people in any unit.
    else if (!(dimension === 'load' && this.measure === 'people')) this.refuse(word);
  }

  private addUnknown(word: Word): void {
    if (!word.isBelow) return void this.strays.push(word);
    if (this.isProse) return;
    const lacking = [...this.powers].find(
      ([dimension, power]) =>
        power < 0 && !this.words.some(({ unit }) => unit?.dimension === dimension),
    );
    if (lacking?.[0] === 'period' || lacking?.[0] === 'load') this.put(lacking[0], unknown(word));
    else if (lacking) this.stated.doubt ??= word.text;
  }

  private put(dimension: Dimension, term: Term): void {
    const earlier = this.stated.terms[dimension];
    if (!earlier) this.stated.terms[dimension] = term;
    else if (earlier.size !== term.size && !this.isProse) this.stated.doubt ??= term.name;
  }

  private refuse({ text, unit, isBelow }: Word): void {
    this.stated.misfit ??= { text: isBelow ? `per ${text}` : text, dimension: unit!.dimension };
  }
}

function unnamed(scale: number): Term {
  return { name: '', family: '', size: 1, scale };
}

function unknown({ text }: Word): Term {
  const name = text.toLowerCase();
  return { name, family: name.replace(/s$/, ''), size: 1, scale: 1, isUnknown: true };
}
