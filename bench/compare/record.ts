/** Keeps runs in a file, a JSON line each, so that one solver can be rerun beside the others. */
import { appendFileSync, existsSync, readFileSync } from 'node:fs';
import type { Run } from './run.js';

/** Runs are comparable only if these agree. */
interface Terms {
  limit: number;
  gap: number;
}

type Entry = Terms & { name: string; solver: string; run: Run };

export class RunRecord {
  private readonly entries: Entry[];

  /** @param path Without one, the record lasts as long as the process. */
  constructor(
    private readonly terms: Terms,
    private readonly path?: string,
  ) {
    const text = path && existsSync(path) ? readFileSync(path, 'utf8') : '';
    this.entries = (text.match(/.+/g) ?? [])
      .map((line) => JSON.parse(line) as Entry)
      .filter(({ limit, gap }) => limit === terms.limit && gap === terms.gap);
  }

  add(name: string, solver: string, run: Run): void {
    const entry = { name, solver, ...this.terms, run };
    this.entries.push(entry);
    if (this.path) appendFileSync(this.path, `${JSON.stringify(entry)}\n`);
  }

  /** Each solver's latest run of a case. */
  runsOf(name: string): Map<string, Run> {
    const entries = this.entries.filter((entry) => entry.name === name);
    return new Map(entries.map(({ solver, run }) => [solver, run]));
  }
}
