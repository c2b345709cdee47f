/** Text that is not UTF-8. Node 20's own decoder reads Windows-1252 as Latin-1, hence iconv-lite. */
import iconv from 'iconv-lite';
import { InputError } from '../problem/errors.js';

const UNDECODED = '\uFFFD';

interface Reading {
  encoding: string;
  text: string;
  /** The first character that is not ASCII. */
  at: number;
}

export function decodeAs(bytes: Buffer, encoding: string, path: string): string {
  if (!iconv.encodingExists(encoding) || /^(hex|base64)$/i.test(encoding)) {
    const known = 'utf-8, utf-16le, windows-1252 or gb18030';
    throw InputError.at('options.encoding', `"${encoding}" is not an encoding such as ${known}`);
  }
  const text = iconv.decode(bytes, encoding);
  const at = text.indexOf(UNDECODED);
  if (at < 0) return text;
  throw InputError.at(
    `${path}, line ${lineAt(text, at)}`,
    `the text is not valid ${encoding}; name its encoding with --encoding`,
  );
}

/**
 * Characters that text in each code page seldom holds, but that misread bytes often give.
 * Windows-1252: runs of accents and odd symbols. GB18030: a Chinese character inside a Latin word.
 */
const UNLIKELY = {
  'windows-1252':
    /[^\0-\x7f\xa0]{3,}|[^\0-\x7fÀ-ÖØ-öø-ÿŒœŠšŽž\xa0±²³°µ€£¥§×·–—…‘’“”„«»ºª½®©™]|[À-ÿ][±²³°µ£¥§×·ºª½®©]|[±²³µ£¥§×·ºª½®©][À-ÿ±²³°µ£¥§×·ºª½®©]|(?<![A-Za-z])[À-ÿ]{2}(?![A-Za-z])/gu,
  gb18030: /\p{Co}|\uFFFD|(?<=[a-z])\p{sc=Han}|\p{sc=Han}(?=[a-z])|(?<=[A-Z])\p{sc=Han}(?=[A-Z])/gu,
};

/** Decides between the two code pages that spreadsheets most often save in, and says so. */
export function decodeLegacy(
  bytes: Buffer,
  path: string,
  warn?: (message: string) => void,
): string {
  refuseMixture(bytes, path);
  const [best, other] = Object.entries(UNLIKELY)
    .map(([encoding, unlikely]) => {
      const text = iconv.decode(bytes, encoding);
      const head = /[^\0-\x7f][^]{0,65536}/.exec(text);
      const sample = text.slice(Math.max(0, (head?.index ?? 0) - 1)).slice(0, 65536);
      const odd = sample.match(unlikely)?.join('').length ?? 0;
      const foreign = sample.match(/[^\0-\x7f]/g)?.length ?? 1;
      const doubt = text.includes(UNDECODED) ? Infinity : odd / foreign + rarity(text, encoding);
      return { encoding, text, doubt, at: head?.index ?? 0 };
    })
    .sort((a, b) => a.doubt - b.doubt);
  const place = `${path}, line ${lineAt(best.text, best.at)}`;
  const reading = ({ text, at, encoding }: Reading): string =>
    `${JSON.stringify(wordAt(text, at))} in ${encoding}`;
  if (!(best.doubt < 0.5 && other.doubt > best.doubt)) {
    const readings = `it reads ${reading(best)} and ${reading(other)}`;
    throw InputError.at(place, `the encoding is unclear: ${readings}; name it with --encoding`);
  }
  // Only named, and not taken: a shorter file with the same ids would still be read the other way.
  const rival = best.encoding === 'gb18030' ? lookalike(bytes, best.at) : undefined;
  const advice = rival
    ? `, but it looks more like ${reading(rival)}. If so, give --encoding ${rival.encoding}`
    : '. If that is wrong, give --encoding';
  warn?.(`${place}: not UTF-8; read ${reading(best)}${advice}`);
  return best.text;
}

/** Taken apart into its first consonant, its vowel and its last consonant. */
const PLAIN_SYLLABLE =
  /^[\u1100\u1102\u1103\u1105-\u1107\u1109\u110b\u110c\u110e-\u1112].[\u11a8\u11ab\u11af\u11b7\u11b8\u11bc]?$/;

/**
 * Russian and Korean bytes are often valid GB18030 too. For each, the words of its script and what
 * nearly all of them look like, which Chinese bytes give only by chance: Cyrillic in lower case
 * after the first letter, and Hangul syllables without a doubled or a rare consonant.
 */
const LOOKALIKES = [
  { encoding: 'windows-1251', word: /[^\0-\x7f]+/g, usual: /^«?[Ё-Я]?[а-ї]{2,}»?$/, least: 6 },
  { encoding: 'cp949', word: /[^\0-\x7f\P{L}]/gu, usual: PLAIN_SYLLABLE, least: 8 },
];

/** @param at The first byte that is not ASCII. */
function lookalike(bytes: Buffer, at: number): Reading | undefined {
  for (const { encoding, word, usual, least } of LOOKALIKES) {
    const text = iconv.decode(bytes.subarray(0, at + 65536), encoding);
    // Half of the common Chinese characters read as Hanja, which Korean tables seldom hold.
    if (/\p{sc=Han}/u.test(text)) continue;
    const words = [...new Set(text.match(word))];
    const fitting = words.filter((one) => usual.test(one) || usual.test(one.normalize('NFD')));
    const [found, all] = [fitting.join('').length, words.join('').length];
    if (found >= least && found >= 0.85 * all) return { encoding, text, at };
  }
  return undefined;
}

/** Read in one code page, the UTF-8 part of such a file would turn to nonsense. */
function refuseMixture(bytes: Buffer, path: string): void {
  const text = bytes.toString();
  const foreign = text.slice(0, 2 ** 20).replace(/[\0-\x7f]+/g, '');
  const likely = foreign.match(/[±²°À-ž€–’\p{sc=Han}]/gu)?.length ?? 0;
  if (likely === 0 || 2 * likely < foreign.length) return;
  const message =
    'the file mixes UTF-8 with another encoding; retype this line, or give --encoding';
  throw InputError.at(`${path}, line ${lineAt(text, text.indexOf(UNDECODED))}`, message);
}

/** The share of Chinese characters that lie outside GB 2312, which covers nearly all real text. */
function rarity(text: string, encoding: string): number {
  const han = text.slice(0, 2 ** 20).match(/\p{sc=Han}/gu) ?? [];
  const rare = han.slice(0, 1000).filter((character) => {
    const [lead, trail] = iconv.encode(character, encoding);
    return lead < 0xb0 || trail < 0xa1;
  });
  return rare.length / Math.max(1, Math.min(1000, han.length));
}

function lineAt(text: string, offset: number): number {
  return text.slice(0, offset).split(/\r\n?|\n/).length;
}

function wordAt(text: string, offset: number): string {
  const before = /[^\s",;]*$/.exec(text.slice(Math.max(0, offset - 12), offset))?.[0] ?? '';
  return before + (/^.[^\s",;]*/.exec(text.slice(offset, offset + 12))?.[0] ?? '');
}
