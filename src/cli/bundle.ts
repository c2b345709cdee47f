/** The command line as one script, which esbuild.config.js writes together with its bytecode. */
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { Script } from 'node:vm';

export const SOURCE = new URL('../bundled/cli.js', import.meta.url);
export const BYTECODE = new URL('../bundled/cli.bytecode', import.meta.url);

/** A script has no `require`, `import.meta` or `import()` of its own. */
type Program = (
  require: NodeJS.Require,
  bundleAddress: string,
  importPackage: (name: string) => Promise<unknown>,
) => void;

/** V8 ignores bytecode of another version or other flags, and compiles the source instead. */
export function compileBundle(bytecode?: Buffer): Script {
  const filename = fileURLToPath(SOURCE);
  return new Script(readFileSync(SOURCE, 'utf8'), { filename, cachedData: bytecode });
}

export function runBundle(script: Script): void {
  const program = script.runInThisContext() as Program;
  program(createRequire(SOURCE), SOURCE.href, (name) => import(name));
}
