import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const STORED = fileURLToPath(new URL('../../fixtures/release-89f2684', import.meta.url));

export const readJson = (...path) => JSON.parse(readFileSync(join(...path), 'utf8'));

/** What the release printed for one of the invocations. */
export const released = (name) => readJson(STORED, 'results', `${name}.json`);

/**
 * A copy of the stored files to run in, so that commands name relative paths and may write.
 * It adds `regional/`: the stored tables, in a form that reads rightly only when told how.
 */
export function createWorkspace() {
  const folder = mkdtempSync(join(tmpdir(), 'lshaped-release-'));
  cpSync(STORED, folder, { recursive: true });
  mkdirSync(join(folder, 'regional'));
  for (const name of readdirSync(join(STORED, 'tables'))) {
    if (name === 'guide.csv') continue;
    const text = readFileSync(join(STORED, 'tables', name), 'utf8')
      .replace('\uFEFF', '')
      .replaceAll(',', ';')
      // No other number shows whether the comma marks decimals or thousands.
      .replace(/(\d)\.(\d+)/g, (_, whole, decimals) => `${whole},${decimals.padEnd(3, '0')}`)
      // The byte of é in code page 850.
      .replace('Example region', 'R\x82gion');
    writeFileSync(join(folder, 'regional', name), text, 'latin1');
  }
  return folder;
}
