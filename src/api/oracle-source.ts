import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { OracleSource } from '../general/custom-oracle.js';
import { copied, expected } from '../problem/arguments.js';

export function oracleSource(module: string | URL, data: unknown): OracleSource {
  if (typeof module !== 'string' && !(module instanceof URL)) {
    throw expected('oracle', 'the path or file URL of a module, which the workers import', module);
  }
  const isUrl = module instanceof URL || module.startsWith('file:');
  const url = String(isUrl ? module : pathToFileURL(resolve(module)));
  if (!url.startsWith('file:')) throw expected('oracle', 'a path or a file URL', url);
  return { url, data: copied(data, 'oracle data') };
}
