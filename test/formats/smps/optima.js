/** The public SMPS problems with known answers. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { hasPublic, PUBLIC } from '../../support/public.js';

export const smpsPath = (file) => join(PUBLIC, 'smps', file);

export function knownOptima(...kinds) {
  if (!hasPublic) return [];
  return readFileSync(smpsPath('optima.tsv'), 'utf8')
    .split('\n')
    .map((line) => line.split('\t'))
    .filter(([, kind]) => kinds.includes(kind))
    .map(([name, kind, core, time, stoch, published, , recomputed]) => ({
      name,
      kind,
      paths: [core, time, stoch].map(smpsPath),
      published,
      optimum: Number(recomputed || published),
    }));
}
