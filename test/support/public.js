import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** Other people's test sets, which are read in place and are not part of this repository. */
export const PUBLIC =
  process.env.LSHAPED_PUBLIC ?? fileURLToPath(new URL('../../../shared/public', import.meta.url));

export const hasPublic = existsSync(PUBLIC);

const WRITER = join(PUBLIC, '..', 'tools', 'public_smps.py');

/** Some of the sets are not SMPS, and come with a script that writes them so. */
export const hasWriter = existsSync(WRITER);

/** What `read` makes of the core file of one such instance, and its published value. */
export async function withWritten(name, read) {
  const folder = mkdtempSync(join(tmpdir(), 'lshaped-'));
  try {
    const core = execFileSync('python3', [WRITER, name, folder], { encoding: 'utf8' }).trim();
    const lines = readFileSync(join(PUBLIC, 'harder.tsv'), 'utf8').split('\n');
    const published = lines.find((line) => line.startsWith(`${name}\t`));
    return { model: await read(core), optimum: Number(published.split('\t')[2]) };
  } finally {
    rmSync(folder, { recursive: true });
  }
}
