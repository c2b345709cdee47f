/** The file that says which study a checkpoint folder belongs to. */
import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { writeAtomically } from '../../io/output.js';
import { decodeText } from '../../io/text.js';
import { InputError } from '../../problem/errors.js';
import { decode, encode } from '../encoding.js';

const FILE = 'lshaped-checkpoint.json';
export const CHECKPOINT_VERSION = 1;
/** Ample for another run that has just created the manifest to fill it. */
const WRITE_MS = 250;

export interface StudyIdentity {
  /** Recorded only: a finished job stays right, so any later release may build on it. */
  release: string;
  instance: { name: string; hash: string };
  /** Every option that changes the result, by the name that the user knows it by. */
  settings: Record<string, unknown>;
}

type Manifest = StudyIdentity & { version: number };

/**
 * Makes the folder this study's, or refuses it untouched. There is no lock, which kill -9 would
 * leave behind: results are named by their content, so runs that share a folder cannot mix them up.
 */
export async function claimFolder(folder: string, study: StudyIdentity): Promise<void> {
  const path = join(folder, FILE);
  const text = `${encode({ version: CHECKPOINT_VERSION, ...study })}\n`;
  await mkdir(folder, { recursive: true });
  try {
    return await writeFile(path, text, { flag: 'wx' });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
  }
  const stored = (await readManifest(path)) ?? (await pause(WRITE_MS), await readManifest(path));
  if (!stored) return writeAtomically(path, text);
  const found = differences(stored, study);
  if (found.length === 0) return;
  throw InputError.at(
    'options.checkpoint',
    `${folder} belongs to another study: ${found.join('; ')}. ` +
      'It was left untouched. Repeat that study, or name another folder.',
  );
}

/** Undefined when the file is torn. */
async function readManifest(path: string): Promise<Manifest | undefined> {
  const bytes = await readFile(path);
  try {
    const manifest = decode(await decodeText(bytes, path)) as Manifest;
    const whole = manifest.release && manifest.instance?.hash && manifest.settings;
    return whole || manifest.version > CHECKPOINT_VERSION ? manifest : undefined;
  } catch {
    return undefined;
  }
}

function differences(stored: Manifest, study: StudyIdentity): string[] {
  if (stored.version !== CHECKPOINT_VERSION) {
    return [
      `its format is version ${stored.version}, and this lshaped reads ${CHECKPOINT_VERSION}`,
    ];
  }
  const found: string[] = [];
  if (stored.instance.hash !== study.instance.hash) {
    const [was, is] = [stored, study].map(({ instance }) => JSON.stringify(instance.name));
    found.push(
      was === is ? `the instance ${is} has changed` : `the instance was ${was}, not ${is}`,
    );
  }
  for (const name of Object.keys({ ...stored.settings, ...study.settings })) {
    const [was, is] = [stored, study].map(({ settings }) =>
      settings[name] === undefined ? 'unset' : encode(settings[name]),
    );
    if (was !== is) found.push(`${name} was ${was}, not ${is}`);
  }
  return found;
}
