import { readFileSync } from 'node:fs';

/** The text of a file in which Linux describes the process. Empty wherever it cannot be read. */
export function systemFile(path: string): string {
  try {
    return readFileSync(path, 'utf8');
  } catch {
    return '';
  }
}
