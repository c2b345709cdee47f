/**
 * What the text of a unit says about the numbers of one measure. A wrong conversion is worse than
 * none, so a word counts only where it can hardly mean anything else, and is else a doubt.
 */
import { UNITS, powersOf } from './unit-table.js';
import type { Dimension, Measure, Unit } from './unit-table.js';
import { type Word, partsOf } from './unit-words.js';

/** One dimension of a unit. The family is empty if it agrees with any, as a bare "thousands" does. */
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
 * plainest words count: "distances Mile End 100 b" has none.
 */
export function statedUnit(text: string, measure: Measure, isProse = false): StatedUnit {
  const reading = new UnitReading(measure, isProse, kindOfTon(text));
  for (const part of partsOf(text)) reading.read(isProse ? plainWords(part, measure) : part);
  return reading.finish();
}

/** "tons (metric)", "tons, US", "tons (2,000 lb)". */
function kindOfTon(text: string): Unit | undefined {
  const kind = /\btons? ?[(,] ?(metric|short|u\.?s\b|2,?000|long|imperial|2,?240)/i.exec(text)?.[1];
  if (!kind) return undefined;
  return UNITS.get(/^m/i.test(kind) ? 't' : /^(l|i|2,?24)/i.test(kind) ? 'long ton' : 'short ton');
}

const isKnown = (word?: Word): boolean => (word?.unit ?? word?.number) !== undefined;
const isLetter = ({ text }: Word): boolean => /^[a-z]$/i.test(text);
const isPowerOfTen = (number: number): boolean => /^10+$/.test(String(number));

/** Turns into remarks the words that are as likely to be names. */
function plainWords(words: readonly Word[], measure: Measure): Word[] {
  const lastOther = words.findLastIndex((word) => !isKnown(word) && !isLetter(word));
  const isPlain = (word: Word, at: number): boolean => {
    const beside = [words[at - 1], words[at + 1]].filter((one) => one?.unit && !isLetter(one));
    if (word.isNumeral) return word.isBelow || beside.length > 0;
    if (/^m$/i.test(word.text)) return measure === 'km' && at === words.length - 1;
    if (isLetter(word)) return beside.length > 0;
    if (/^(yard|foot|second)$/i.test(word.text)) return false;
    const isLast = at > lastOther && !words.at(-1)!.isNumeral;
    return isLast || word.isBelow || !/^(mile|ft|time|min|day|month|week|year)$/i.test(word.text);
  };
  return words.map((word, at) =>
    isKnown(word) && isPlain(word, at) ? word : { text: word.text, isBelow: false, isRemark: true },
  );
}

const TIMES = ['clock', 'duration'];
/** An unknown word of this many letters is rather a remark than a short form of a unit. */
const LONG_WORD = /^[a-z]{6,}$/i;

class UnitReading {
  private readonly stated: StatedUnit = { terms: {} };
  private readonly powers: Map<Dimension, number>;
  private readonly principal: Dimension;
  private scale = 1;
  /** Words above the line that are unknown, or no unit of this measure. */
  private readonly strays: { word: Word; isBesideUnit: boolean }[] = [];
  private readonly unknownBelow: Word[] = [];
  /** Below the line, where the measure has none. */
  private period?: Word;
  /** Anywhere, as in "kg, peak day". */
  private shortPeriod?: Word;

  constructor(
    private readonly measure: Measure,
    private readonly isProse: boolean,
    private readonly ton: Unit | undefined,
  ) {
    this.powers = new Map(powersOf(measure));
    [this.principal] = this.powers.keys();
  }

  /** One part between commas. */
  read(words: readonly Word[]): void {
    for (let at = 0; at < words.length; at++) {
      const first = at;
      // Miles, or Michigan.
      if (words[at].text === 'MI' && !words[at].unit && this.measure === 'km')
        this.stated.doubt ??= 'MI';
      let count: Word | undefined;
      for (; words[at]?.number !== undefined; at++) {
        // As in "thousands of 2000 dollars".
        if (count && words[at].isNumeral && !isPowerOfTen(words[at].number!)) continue;
        count = { ...(count ?? words[at]), number: (count?.number ?? 1) * words[at].number! };
      }
      const word = words[at] as Word | undefined;
      const isAttached = count && word?.unit && word.isBelow === count.isBelow;
      if (count && word?.text === '%') continue;
      if (count && !isAttached) this.addScale(count, words, first);
      if (word?.unit) this.addUnit(word, isAttached ? count : undefined, words);
      else if (word?.isBelow && !word.isRemark) this.unknownBelow.push(word);
      else if (word && !word.isRemark)
        this.strays.push({ word, isBesideUnit: words.some(isKnown) });
    }
  }

  finish(): StatedUnit {
    const { stated, principal, period } = this;
    const { terms } = stated;
    const isOfOther = !terms[principal] && this.strays.some(({ word }) => word.unit);
    this.settleUnknownWords();
    if (this.scale !== 1 && !isOfOther) {
      const term = terms[principal] ?? unnamed(1);
      terms[principal] = { ...term, scale: term.scale * this.scale };
    }
    if (this.measure === 'amount' && !terms.period && !this.isProse)
      stated.doubt ??= this.shortPeriod?.text;
    // A cost "per tonne per year" is one per tonne, but one "per year" alone is another figure.
    if (period && this.powers.has('load')) {
      if (period.unit?.family === 'clock') this.refuse(period);
      else if (!terms.load) stated.doubt ??= period.text;
    }
    return stated;
  }

  /** A multiplier with no unit after it, as in "EUR million" or "× 1000". */
  private addScale(count: Word, words: readonly Word[], at: number): void {
    const { number = 1, isNumeral, isBelow, text } = count;
    if (isNumeral && !(isPowerOfTen(number) && (number > 10 || at > 0))) return;
    const isPlaced = at === 0 || words[at - 1].unit?.dimension === this.principal || this.isProse;
    if (isLetter(count) && (words.length > 1 || this.measure === 'km')) return;
    if (isBelow && this.powers.get('load') === -1) this.put('load', unnamed(number));
    else if (isPlaced && !isBelow && (at > 0 || this.measure !== 'km')) this.scale *= number;
    else if (isPlaced || !isNumeral || number >= 1000) this.stated.doubt ??= text;
  }

  private addUnit(word: Word, count: Word | undefined, words: readonly Word[]): void {
    const unit = this.unitOf(word);
    const { dimension, family } = unit;
    const scale = count?.number ?? 1;
    const power = this.powers.get(dimension);
    if (family === 'calendar' && unit.size < 1 && !isLetter(word)) this.shortPeriod ??= word;
    // "3 km" and "20 years" are remarks, but "1000 t" and "per 5 years" are units.
    if (count?.isNumeral && !word.isBelow && !(power === 1 && isPowerOfTen(scale))) {
      const mayBeUnit = power === 1 && dimension !== 'money' && !this.stated.terms[dimension];
      if (mayBeUnit && !Number.isNaN(scale)) this.stated.doubt ??= `${count.text} ${word.text}`;
      return;
    }
    // People write it for a metric ton, and chemists for a million of them.
    if (word.text === 'Mt') this.stated.doubt ??= word.text;
    const isPure = words.every(isKnown);
    const isMillion = /^m$/i.test(word.text) && !word.isBelow && this.measure !== 'km';
    const isCounted = dimension === 'load' && family !== 'mass' && family !== 'volume';

    if (isMillion && (words.length === 1 || words[1]?.unit?.dimension === this.principal)) {
      this.scale *= 1e6;
    } else if (power === 1 && (!word.isBelow || this.measure === 'km')) {
      // A "red bag" is a kind of waste.
      if (!isCounted || isPure) this.put(dimension, { ...unit, scale });
    } else if (!word.isBelow && !this.mayLackSlash(word, unit, words)) {
      this.strays.push({ word, isBesideUnit: false });
    } else if (power === -1) this.put(dimension, { ...unit, scale });
    else this.addForeign(word, unit);
  }

  private unitOf({ unit, text, isBelow }: Word): Unit {
    if (unit!.name === 'ton') return this.ton ?? unit!;
    if (
      /^pounds?$/i.test(text) &&
      this.principal === 'money' &&
      !isBelow &&
      !this.stated.terms.money
    ) {
      return UNITS.get('gbp')!;
    }
    // People write "per km" for "per km²".
    const isSide = unit!.dimension === 'length' && this.powers.has('area');
    return isSide ? { ...unit!, dimension: 'area', family: 'area', size: unit!.size ** 2 } : unit!;
  }

  /** Headings such as "capacity_t_day" and "cost ton-mile" leave the slash out. */
  private mayLackSlash(word: Word, { family }: Unit, words: readonly Word[]): boolean {
    const isRate = this.powers.get('load') === -1;
    const { money, load } = this.stated.terms;
    if (family === 'mass' || family === 'volume') return isRate && (!this.isProse || !!money);
    if (family === 'length' && this.measure === 'costPerKm') return true;
    const isPure = words.every(
      (one) => isKnown(one) && (!one.isNumeral || isPowerOfTen(one.number!)),
    );
    if (this.isProse || this.measure === 'km' || !isPure) return false;
    if (family === 'clock') return words[0].unit?.dimension === 'load';
    if (family === 'calendar') return words.length > 1 || !isLetter(word);
    if (family === 'length') return isRate && load !== undefined;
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

  private settleUnknownWords(): void {
    const { stated, measure, powers } = this;
    const { terms } = stated;
    for (const word of this.unknownBelow) {
      const lacking = (['period', 'load'] as const).find((one) => powers.get(one) === -1);
      if (lacking && !terms[lacking]) terms[lacking] = unknown(word);
      else if (measure !== 'km' && measure !== 'people') stated.doubt ??= word.text;
    }
    const isStated = terms[this.principal] !== undefined;
    for (const { word, isBesideUnit } of this.strays) {
      const { unit, text } = word;
      if (measure === 'km' && !isStated && unit && this.isOtherThanLength(word)) this.refuse(word);
      else if (this.isProse || (isStated && !isBesideUnit)) continue;
      else if (measure === 'amount' && !terms.load) terms.load = unknown(word);
      else if (unit && (measure !== 'km' || unit.dimension === 'load')) {
        if (unit.dimension === 'length' && measure === 'unitCost') stated.doubt ??= text;
      } else if (isLetter(word) && !isBesideUnit) continue;
      else if (!isStated && (measure === 'km' || (measure === 'density' && isBesideUnit))) {
        stated.doubt ??= text;
      } else if (!LONG_WORD.test(text)) stated.doubt ??= text;
    }
  }

  private isOtherThanLength(word: Word): boolean {
    const { family, dimension } = word.unit!;
    if (TIMES.includes(family)) return word.text !== 'H';
    const isOther = family === 'mass' || dimension === 'money' || dimension === 'area';
    return isOther && !this.isProse && !isLetter(word);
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
