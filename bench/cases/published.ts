/** The tables of known values that come with the public test sets. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { hasPublic, knownOptima, PUBLIC, scflpOptima } from '../support/borrowed.js';
import { UsageError } from '../support/flags.js';
import type { Published } from './case.js';

/** Of values that their authors solved to the usual gap. */
const SOLVED_TO_GAP = 1e-4;
/** Of linear programs, whose values are printed to six digits or more. */
const PRINTED = 1e-5;

export function requirePublic(): void {
  if (hasPublic) return;
  throw new UsageError(`the public test sets are not at ${PUBLIC}; set LSHAPED_PUBLIC`);
}

/** The files of an SMPS problem, if it has any, and its published value. */
export function lookUp(name: string): { paths: string[]; published: Published } | undefined {
  const known = knownOptima('lp').find((row) => row.name === name);
  if (known) return { paths: known.paths, published: exactly(known.optimum, PRINTED) };
  const row = readFileSync(join(PUBLIC, 'harder.tsv'), 'utf8')
    .split('\n')
    .map((line) => line.split('\t'))
    .find(([first]) => first === name);
  if (!row) return undefined;
  const [, files, value] = row;
  const [least, most = least] = value.replace(/[[\]]/g, '').split(',').map(Number);
  return {
    paths: files === 'tool' ? [] : files.split(' ').map((file) => join(PUBLIC, file)),
    published: { least, most, accuracy: SOLVED_TO_GAP },
  };
}

export function scflpPublished(name: string): Published | undefined {
  const known = scflpOptima().find((row) => row.name === name);
  return known && exactly(known.optimum, SOLVED_TO_GAP);
}

function exactly(value: number, accuracy: number): Published {
  return { least: value, most: value, accuracy };
}
