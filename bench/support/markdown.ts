/** How every benchmark prints. */
export function line(...cells: (string | number)[]): void {
  console.log(`| ${cells.join(' | ')} |`);
}

export function heading(title: string, ...columns: string[]): void {
  console.log(`\n### ${title}\n`);
  line(...columns);
  line(...columns.map(() => '---'));
}

/** Fails the benchmark, but lets it finish: its other rows may have taken an hour. */
export function fail(message: string): void {
  console.error(`FAILED ${message}`);
  process.exitCode = 1;
}
