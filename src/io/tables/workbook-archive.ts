/** The zipped XML parts of a workbook. */
import { buffer } from 'node:stream/consumers';
import { constants, inflateRawSync } from 'node:zlib';
import { Parser } from 'saxen';
import { fromBufferPromise } from 'yauzl';
import type { Entry, ZipFile } from 'yauzl';
import { InputError } from '../../problem/errors.js';
import { MAX_FILE_BYTES, megabytes } from '../text.js';

const MAX_PARTS = 10_000;

/** Element names come without their namespace prefix. */
export interface XmlVisitor {
  open?(name: string, attribute: (name: string) => string | undefined): void;
  text?(text: string): void;
  close?(name: string): void;
  /** Asked after each closing tag. */
  hasEnough?(): boolean;
}

export interface XmlPart {
  text: string;
  visit(visitor: XmlVisitor): void;
}

export interface Archive {
  has(part: string): boolean;
  read(part: string): Promise<XmlPart>;
}

/** The sizes are checked before anything is unpacked, and each part is held to its stated size. */
export async function openArchive(bytes: Buffer, file: string): Promise<Archive> {
  const damaged = (error: unknown): never => {
    if (error instanceof InputError) throw error;
    const cause = (error as Error).message.split(/[.\n]/)[0];
    throw InputError.at(file, `the workbook is damaged (${cause}); save it again as .xlsx`);
  };
  const zip = await fromBufferPromise(bytes).catch(damaged);
  if (zip.entryCount > MAX_PARTS) {
    throw InputError.at(file, `the workbook is over the limit of ${MAX_PARTS} parts`);
  }
  const entries = new Map<string, Entry>();
  let unpacked = 0;
  const spend = (size: number, total: number): number => {
    if (total + size <= MAX_FILE_BYTES) return total + size;
    const limit = megabytes(MAX_FILE_BYTES);
    throw InputError.at(file, `unpacked, the workbook is over the limit of ${limit}`);
  };
  try {
    for await (const entry of zip.eachEntry()) {
      entries.set(entry.fileName.toLowerCase(), entry);
      unpacked = spend(entry.uncompressedSize, unpacked);
    }
  } catch (error) {
    damaged(error);
  }

  let visited = 0;
  const read = async (part: string): Promise<XmlPart> => {
    const entry = entries.get(part.toLowerCase()) ?? damaged(new Error('a part is missing'));
    // Several sheets may name one part, which would multiply its size.
    visited = spend(entry.uncompressedSize, visited);
    const text = decoded(await unpack(zip, entry).catch(damaged));
    return { text, visit: (visitor) => walk(text, visitor, damaged) };
  };
  return { has: (part) => entries.has(part.toLowerCase()), read };
}

function decoded(xml: Buffer): string {
  const encoding = { fffe: 'utf-16le', feff: 'utf-16be' }[xml.toString('hex', 0, 2)];
  return encoding ? new TextDecoder(encoding).decode(xml) : xml.toString().replace(/^\uFEFF/, '');
}

/** Inflates into one buffer of the stated size, which is several times faster than a stream. */
async function unpack(zip: ZipFile, entry: Entry): Promise<Buffer> {
  if (!entry.isCompressed()) return buffer(await zip.openReadStreamPromise(entry));
  const packed = await buffer(await zip.openReadStreamPromise(entry, { decodeFileData: false }));
  const size = entry.uncompressedSize;
  const chunkSize = Math.max(size + 1, constants.Z_MIN_CHUNK);
  const bytes = inflateRawSync(packed, { chunkSize, maxOutputLength: size + 1 });
  if (bytes.length !== size) throw new Error('a part does not have its stated size');
  return bytes;
}

export async function unpackedSize(bytes: Buffer): Promise<number> {
  let size = 0;
  for await (const entry of (await fromBufferPromise(bytes)).eachEntry())
    size += entry.uncompressedSize;
  return size;
}

/** saxen would cut a reference to a character above U+FFFF down to 16 bits. */
function withAstral(text: string): string {
  if (!text.includes('&#')) return text;
  return text.replace(/&#(x[0-9a-f]+|\d+);/gi, (reference, digits: string) => {
    const code = Number(`0${digits}`);
    if (code <= 0xffff) return reference;
    return code <= 0x10ffff ? String.fromCodePoint(code) : '\uFFFD';
  });
}

function walk(xml: string, visitor: XmlVisitor, fail: (error: Error) => never): void {
  const local = (name: string): string => name.slice(name.indexOf(':') + 1);
  const parser = new Parser();
  parser.on('error', fail);
  parser.on('openTag', (name, attributes, decode) =>
    visitor.open?.(local(name), (wanted) => {
      const all = attributes();
      // A leading colon stands for any prefix.
      const key = wanted[0] === ':' ? Object.keys(all).find((k) => k.endsWith(wanted)) : wanted;
      const value = key === undefined ? undefined : all[key];
      return value && decode(withAstral(value));
    }),
  );
  parser.on('text', (text, decode) => visitor.text?.(decode(withAstral(text))));
  parser.on('cdata', (text) => visitor.text?.(text));
  parser.on('closeTag', (name) => {
    visitor.close?.(local(name));
    if (visitor.hasEnough?.()) parser.stop();
  });
  parser.parse(xml);
}
