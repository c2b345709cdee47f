/** Which studies are likely to end before threads would have paid for their start. */
import { readFile, stat } from 'node:fs/promises';
import { unpackedSize } from '../io/compression.js';
import { countRoutes } from '../network/instance/limits.js';
import type { StudyConfig } from '../study/options/config.js';
import type { PreparedModel } from './model.js';

/** More than this takes long enough to read for threads to boot meanwhile. */
const MOST_BYTES = 2 ** 15;
/** Of a sample's recourse, in routes times waste types, or in rows and columns. */
const MOST_ENTRIES = 30_000;
const MOST_FIRST_STAGE = 40;

/** A folder or a pipe has no size, and counts as large. */
export async function isQuickToRead(files: readonly string[]): Promise<boolean> {
  let bytes = 0;
  for (const file of files) {
    const status = await stat(file).catch(() => undefined);
    if (!status?.isFile() || status.size > MOST_BYTES) return false;
    bytes += await readFile(file).then(unpackedSize, () => Infinity);
  }
  return bytes <= MOST_BYTES;
}

export function isSmallStudy(
  { problem, network, smps }: PreparedModel,
  config: StudyConfig,
): boolean {
  // The monolithic method needs HiGHS, which only threads load.
  if (config.methodNotice) return false;
  const { rows = Infinity, columns = Infinity } = smps?.recourse ?? {};
  const entries = network ? countRoutes(network) * network.wasteTypes.length : rows + columns;
  return (
    config.scenarios * entries <= MOST_ENTRIES &&
    problem.firstStage.names.length <= MOST_FIRST_STAGE
  );
}
