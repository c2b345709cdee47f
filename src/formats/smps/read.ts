import { isUtf8 } from 'node:buffer';
import { decodeText, readBytes, type TextOptions } from '../../io/text.js';
import { parseSmps, type SmpsFiles, type SmpsModel, type SmpsOptions } from './parse.js';
import type { SourceFile } from './records.js';

export async function readSmps(
  paths: SmpsFiles<string>,
  options: SmpsOptions & TextOptions = {},
): Promise<SmpsModel> {
  const read = async (path: string): Promise<SourceFile> => {
    const bytes = await readBytes(path);
    return { path, text: await decodeText(withPlainComments(bytes), path, options) };
  };
  return parseSmps([await read(paths[0]), await read(paths[1]), await read(paths[2])], options);
}

/** Old files use a code page in their comments alone, which is no reason to ask which it is. */
function withPlainComments(bytes: Buffer): Buffer {
  if (isUtf8(bytes) || bytes.includes(0)) return bytes;
  return Buffer.from(bytes.toString('latin1').replace(/^\*[^\r\n]*/gm, '*'), 'latin1');
}
