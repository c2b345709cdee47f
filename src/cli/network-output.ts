/** For the commands whose result is itself a network. */
import { once } from 'node:events';
import type { Command } from 'commander';
import { MAX_FILE_BYTES, megabytes } from '../io/text.js';
import type { NetworkInstance } from '../network/instance/instance.js';
import { warn } from './outputs.js';

export interface OutFlags {
  out?: string;
  force?: boolean;
}

export function addOutFlags(command: Command): Command {
  return command
    .optionsGroup('Output:')
    .option('--out <path>', 'a .json file, a .xlsx file or a folder (default: print JSON)')
    .option('--force', 'replace the file if it exists');
}

/** Checks the destination at once, and returns the function that writes to it. */
export async function networkOutput(
  { out, force }: OutFlags,
  inputs: readonly string[] = [],
): Promise<(instance: NetworkInstance) => Promise<void>> {
  const { destination, instanceJson, writeNetwork } = await import('../formats/network/write.js');
  const target = out === undefined ? undefined : await destination(out, { inputs, force });
  return async (instance) => {
    const bytes = await (target ? writeNetwork(instance, target) : print(instanceJson(instance)));
    if (bytes <= MAX_FILE_BYTES) return;
    warn(
      `this network takes ${megabytes(bytes)}, and lshaped reads at most ` +
        `${megabytes(MAX_FILE_BYTES)}; to read it back, write fewer scenarios or routes`,
    );
  };
}

/** Returns the bytes printed. */
async function print(chunks: Iterable<string>): Promise<number> {
  let bytes = 0;
  try {
    for (const chunk of chunks) {
      bytes += Buffer.byteLength(chunk);
      if (!process.stdout.write(chunk)) await once(process.stdout, 'drain');
    }
  } catch (error) {
    // The reader, such as `head`, has seen enough.
    if ((error as NodeJS.ErrnoException).code !== 'EPIPE') throw error;
  }
  return bytes;
}
