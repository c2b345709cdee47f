/** Splits text such as "thousand US$ per ton-mile" into units, multipliers and other words. */
import { REMARKS, SCALES, SHORT_FORMS, UNITS } from './unit-table.js';
import type { Unit } from './unit-table.js';

export interface Word {
  /** As typed. */
  text: string;
  /** It follows a slash or a "per". */
  isBelow: boolean;
  unit?: Unit;
  /** The value of a word such as "million", or of digits. */
  number?: number;
  /** Digits, which may as well count something. */
  isNumeral?: boolean;
  /** It is known to be no part of a unit. */
  isRemark?: boolean;
}

type Meaning = Omit<Word, 'text' | 'isBelow'>;

const MULTIPLIERS = new Map(
  SCALES.flatMap(([size, words]) => words.split('|').map((word) => [word, size] as const)),
);

const ASIAN = String.raw`\p{sc=Han}\p{sc=Hangul}`;

/** Codes, fiscal years and abbreviations: D001, 2023/24, O&M, w/o, M.N. */
const LABEL = String.raw`(?<!\p{L})(?:(?!x1?00)[a-z]{1,2}\d{2,}(?:[/-]\d+)?|\d{2,4}[/-]\d{2,4}\b|\p{L}+&\p{L}+|w/o\b|(?:[a-z]\.)+[a-z]\b)`;

const TOKEN = new RegExp(
  [
    LABEL,
    String.raw`10\^\d+|1e\+?\d+|\d+(?:[,.' ]\d{3}\b)*(?:[.,]\d+)?(?:'?s\b)?|\b[a-z]{1,2}\$`,
    ...[...UNITS.keys(), ...MULTIPLIERS.keys(), ...SHORT_FORMS.keys()]
      .filter((word) => new RegExp(`[${ASIAN}]`, 'u').test(word))
      .sort((a, b) => b.length - a.length),
    String.raw`[${ASIAN}]|[^\P{L}${ASIAN}]+(?:\^?-?[123](?!\d))?|\p{Sc}|[/,;%]`,
  ].join('|'),
  'giu',
);

const IS_LABEL = new RegExp(`^${LABEL}$`, 'iu');
const PER = /^(per|pro|par|por|je|each|every|每)$/i;
/** These join the words of a unit, as a year may. */
const FILLER = /^(in|of|de|x|the|(19|20)(?!00)\d\d)$/i;
/** The number after one of these is a remark: "population (within 10 km)". */
const BEFORE_REMARK = /^(within|over|at|for|to|nearest|min|max|about|above|below)$/i;
/** States of the US. */
const STATES = /^(MI|NM|CT|MO|PA)$/;

const LONGEST_TEXT = 300;

/** The words of each part between commas. */
export function partsOf(text: string): Word[][] {
  const tokens = tokensOf(text.slice(0, LONGEST_TEXT));
  const hasOthers = tokens.some((token) => !STATES.test(token) && meaningOf(token));
  const parts: Word[][] = [[]];
  let isBelow = false;
  for (let at = 0; at < tokens.length; at++) {
    const [last = '', token, next = ''] = [tokens[at - 1], tokens[at], tokens[at + 1]];
    const words = parts[parts.length - 1];
    if (token === ',' || token === ';') [isBelow] = [false, parts.push([])];
    // The slash of "from/to" divides nothing.
    else if (token === '/') isBelow ||= !last || !!meaningOf(last) || !!meaningOf(next);
    else if (PER.test(token)) isBelow = true;
    else if (token === 'a' && meaningOf(next)?.unit) isBelow ||= last !== 'of';
    else if (!FILLER.test(token)) {
      const pair = next ? meaningOf(`${token} ${next}`) : undefined;
      const isState = STATES.test(token) && !hasOthers && text.trim() !== 'MI';
      const meaning = isState || last === 'not' ? undefined : (pair ?? meaningOf(token));
      const isAside = meaning?.number !== undefined && !isBelow && BEFORE_REMARK.test(last);
      const isRemark = !meaning && (isState || REMARKS.test(token) || IS_LABEL.test(token));
      const whole = pair ? `${token} ${tokens[++at]}` : token;
      // "annual", and the "a-1" of "t a-1", carry their own slash.
      const isInverse = /\D-\d$/.test(whole);
      const word = { text: whole.replace(/\^?-1$/, ''), isBelow: isBelow || isInverse, isRemark };
      // NaN keeps an aside's number from counting, and with it the unit that follows.
      words.push({ ...word, ...(isAside ? { number: NaN, isNumeral: true } : meaning) });
      // Other words may stand before the unit, as in "per loaded mile", but none after it.
      if (!meaning && words.at(-2)?.isBelow && words.at(-2)?.unit) isBelow = false;
    }
  }
  return parts;
}

/** Whether a word at the end of a heading, as in "capacity_t_per_year", may be part of its unit. */
export function isUnitWord(text: string): boolean {
  if (/^(per|in|of|sq|square|short|metric|deg|degrees|pct|percent)$/i.test(text)) return true;
  const words = partsOf(text).flat();
  // "cost per trip" and "distance min" are other figures than "cost" and "distance".
  const fits = ({ unit, number, isNumeral }: Word): boolean =>
    unit
      ? unit.dimension === 'money' || CONVERTIBLE.includes(unit.family)
      : number !== undefined && (!isNumeral || number === 100 || number === 1000);
  return words.length > 0 && words.every(fits);
}

const CONVERTIBLE = ['length', 'area', 'mass', 'volume', 'calendar', 'people'];

function tokensOf(text: string): string[] {
  const plain = text
    .replace(/[⁻⁰¹²³⁴-⁹]+/g, '^$&')
    .normalize('NFKC')
    .replace(/−/g, '-')
    .replace(/\b\d+ ?= ?\d*/, ' ')
    .replace(/(?<=[a-z]{3})(?=[A-Z][a-z])/g, ' ')
    .replace(/\b24 ?h(rs?|ours?)?\b/i, 'day');
  const tokens = (plain.match(TOKEN) ?? []).flatMap((token) => {
    const long = SHORT_FORMS.get(token.toLowerCase().replaceAll('.', ''));
    if (long && !STATES.test(token)) return long.match(TOKEN)!;
    if (meaningOf(token)) return token;
    // kEUR, MMUSD, M$ and USDmn.
    const joined = [/^(k|mm?|t)(.+)$/i, /^(.+?)(k|m[mn]?|bn)$/i].map((form) => form.exec(token));
    const parts = joined.find((match, k) => match && isCurrency(match[2 - k]))?.slice(1);
    return parts ?? /^(\p{L}+)(\$)$/u.exec(token)?.slice(1) ?? token;
  });
  // A letter beside a currency multiplies it: M€, $m, TEUR, $B.
  return tokens.map((token, at) => {
    const [before, after] = [tokens[at - 1], tokens[at + 1]].map((one = '') => isCurrency(one));
    if (/^m$/i.test(token) && (before || after)) return 'million';
    if (/^k$/i.test(token) && (before || after)) return 'thousand';
    if (/^b$/i.test(token) && before) return 'billion';
    return token === 'T' && after ? 'thousand' : token;
  });
}

const isCurrency = (token: string): boolean => meaningOf(token)?.unit?.dimension === 'money';

function meaningOf(token: string): Meaning | undefined {
  if (/^\d/.test(token)) return numeral(token);
  if (token === 'Mg' || token === 'T') return { unit: UNITS.get(token === 'T' ? 'ton' : 't') };
  const word = token.toLowerCase();
  for (const singular of [word, word.replace(/(?<=..)s$/, ''), word.replace(/(?<=ch|x)es$/, '')]) {
    if (UNITS.has(singular)) return { unit: UNITS.get(singular) };
    if (MULTIPLIERS.has(singular)) return { number: MULTIPLIERS.get(singular) };
  }
  if (/^\p{Sc}$/u.test(token) || isCurrencyCode(token)) {
    return { unit: { dimension: 'money', family: token, size: 1, name: token } };
  }
  return raised(word);
}

function numeral(token: string): Meaning | undefined {
  const digits = token.replace(/[,.' ](?=\d{3}\b)|'?s$/g, '');
  const zeros = /^(000)+$/.test(digits) ? digits.length : /^(?:10\^|1e\+?)(\d+)$/i.exec(token)?.[1];
  const number = zeros ? 10 ** Number(zeros) : Number(digits.replace(',', '.'));
  return number > 0 && number <= 1e12 ? { number, isNumeral: !zeros } : undefined;
}

/** "km2", "sq mi", "km sq", "cubic metres", and the "a-1" of "t a-1". */
function raised(word: string): Meaning | undefined {
  const spelt = word.replace(/^(?:sq|square) (.+)|(.+) sq(?:uared)?$/, '$1$2^2');
  const match = /^(\D+?)\^?(-?)([123])$/.exec(spelt.replace(/^(?:cu|cubic) (.+)/, '$1^3'));
  const base = match && meaningOf(match[1])?.unit;
  if (!base || match[3] === '1') return base && match[2] ? { unit: base } : undefined;
  if (base.dimension !== 'length') return undefined;
  const { name, size } = base;
  const unit: Unit =
    match[3] === '2'
      ? { dimension: 'area', family: 'area', size: size ** 2, name: `${name}²` }
      : { dimension: 'load', family: 'volume', size: (1e3 * size) ** 3, name: `${name}³` };
  return { unit };
}

/** Some codes are words too. */
function isCurrencyCode(token: string): boolean {
  return /^(?!ALL|TOP)[A-Z]{3}$/.test(token) && Intl.supportedValuesOf('currency').includes(token);
}
