/** Splits text such as "thousand US$ per ton-mile" into units, multipliers and other words. */
import { REMARKS, SCALES, SHORT_FORMS, UNITS } from './unit-table.js';
import type { Unit } from './unit-table.js';

export interface Word {
  /** As typed. */
  text: string;
  /** It stands after a slash or a "per". */
  isBelow: boolean;
  unit?: Unit;
  /** The value of a word such as "million", or of digits. */
  number?: number;
  /** Digits, which may as well be a year or a count. */
  isNumeral?: boolean;
}

const MULTIPLIERS = new Map(
  SCALES.flatMap(([size, words]) => words.split('|').map((word) => [word, size] as const)),
);

const CHINESE = [...UNITS.keys(), ...MULTIPLIERS.keys(), ...SHORT_FORMS.keys()]
  .filter((word) => /\p{sc=Han}/u.test(word))
  .sort((a, b) => b.length - a.length);

const TOKEN = new RegExp(
  [
    String.raw`10\^\d+|1e\+?\d+|\d+(?:[,.' ]\d{3}\b)*(?:[.,]\d+)?(?:'?s\b)?`,
    ...CHINESE,
    String.raw`\p{sc=Han}|[^\P{L}\p{sc=Han}]+(?:\^?-?[123](?!\d))?|\p{Sc}|[/,;%(]`,
  ].join('|'),
  'giu',
);

/** What follows one of these, up to a comma, is a remark: "population (within 10 km)". */
const PREPOSITION = /^(within|over|at|for|by|with|up|incl|including|excl|excluding|not|or|as)$/i;

const LONGEST_TEXT = 300;

export function wordsOf(text: string): Word[] {
  const tokens = tokensOf(text.slice(0, LONGEST_TEXT));
  const words: Word[] = [];
  let [isBelow, isRemark] = [false, false];
  for (let at = 0; at < tokens.length; at++) {
    const [token, next = ''] = [tokens[at], tokens[at + 1]];
    if (token === ',' || token === ';') [isBelow, isRemark] = [false, false];
    else if (token === '(' || token === 'in') isRemark = false;
    else if (isRemark || (isRemark = PREPOSITION.test(token))) continue;
    else if (/^(\/|per|每)$/i.test(token) || (token === 'a' && isPeriod(next))) isBelow = true;
    else {
      const pair = next && meaningOf(`${token} ${next}`);
      const meaning = pair || meaningOf(token);
      const whole = pair ? `${token} ${tokens[++at]}` : token;
      if (!meaning && REMARKS.test(token.toLowerCase())) continue;
      words.push({ text: whole, isBelow: isBelow || /\D-\d$/.test(whole), ...meaning });
    }
  }
  return words;
}

/** Whether a word at the end of a heading, as in "capacity_t_per_year", may be part of its unit. */
export function isUnitWord(text: string): boolean {
  if (/^(per|in|of|sq|square|short|metric|deg|degrees|pct|percent|kilo)$/i.test(text)) return true;
  const words = wordsOf(text);
  if (words.length === 0) return SHORT_FORMS.has(text.toLowerCase());
  // "cost per trip" and "distance min" are other figures than "cost" and "distance".
  return words.every(({ unit, number, isNumeral }) =>
    unit
      ? unit.dimension === 'money' || CONVERTIBLE.includes(unit.family)
      : number !== undefined && (!isNumeral || number === 1000),
  );
}

const CONVERTIBLE = ['length', 'area', 'mass', 'volume', 'calendar', 'people'];

const isPeriod = (token: string): boolean => meaningOf(token)?.unit?.dimension === 'period';

function tokensOf(text: string): string[] {
  const plain = text
    .replace(/[⁻⁰¹²³⁴-⁹]+/g, '^$&')
    .normalize('NFKC')
    .replace(/−/g, '-')
    .replace(/\bp\.a\.?/gi, 'pa');
  const tokens = (plain.match(TOKEN) ?? []).flatMap((token) => {
    const long = SHORT_FORMS.get(token.toLowerCase());
    if (long) return long.match(TOKEN)!;
    const [, letter, code] = /^([kmt])([a-z]{3,4})$/i.exec(token) ?? [];
    return code && !meaningOf(token) && isCurrency(code) ? [letter, code] : [token];
  });
  // A letter beside a currency multiplies it: M€, $m, TEUR.
  return tokens.map((token, at) => {
    const [before, after] = [tokens[at - 1], tokens[at + 1]].map((one = '') => isCurrency(one));
    if (/^m$/i.test(token) && (before || after)) return 'million';
    if (/^b$/i.test(token) && (before || after)) return 'billion';
    return /^t$/i.test(token) && after ? 'thousand' : token;
  });
}

const isCurrency = (token: string): boolean => meaningOf(token)?.unit?.dimension === 'money';

type Meaning = Pick<Word, 'unit' | 'number' | 'isNumeral'>;

function meaningOf(token: string): Meaning | undefined {
  if (/^\d/.test(token)) return numeral(token);
  if (token === 'Mg') return { unit: UNITS.get('t') };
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
  const exponent = /^(?:10\^|1e\+?)(\d+)$/i.exec(token)?.[1];
  if (exponent) return { number: 10 ** Number(exponent) };
  const digits = token.replace(/[,.' ](?=\d{3}\b)|'?s$/g, '');
  if (/^(000)+$/.test(digits)) return { number: 10 ** digits.length };
  const number = Number(digits.replace(',', '.'));
  return Number.isFinite(number) ? { number, isNumeral: true } : undefined;
}

/** "km2", "sq mi", "cubic metres", and the "a-1" of "t a-1". */
function raised(word: string): Meaning | undefined {
  const [, name, exponent] = /^(\D+?)\^?-?([123])$/.exec(word) ?? [];
  const [, prefix, rest] = /^(sq|square|cu|cubic) (\D+)$/.exec(word) ?? [];
  const base = (name ?? rest) && meaningOf(name ?? rest)?.unit;
  const power = name ? Number(exponent) : prefix?.[0] === 's' ? 2 : 3;
  if (!base || power === 1) return base && word.includes('-') ? { unit: base } : undefined;
  if (base.dimension !== 'length') return undefined;
  const unit: Unit =
    power === 2
      ? { dimension: 'area', family: 'area', size: base.size ** 2, name: `${base.name}²` }
      : {
          dimension: 'load',
          family: 'volume',
          size: (1e3 * base.size) ** 3,
          name: `${base.name}³`,
        };
  return { unit };
}

/** Some codes are words too. */
function isCurrencyCode(token: string): boolean {
  return /^(?!ALL|TOP)[A-Z]{3}$/.test(token) && Intl.supportedValuesOf('currency').includes(token);
}
