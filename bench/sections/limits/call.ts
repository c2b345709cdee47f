/** Runs one library case in a process of its own, so that its garbage does not slow the next. */
import * as library from '#dist/index.js';
import { secondsSince } from '../../support/timing.js';
import { LIBRARY } from './cases.js';

const [index, limit, workers, abort] = process.argv.slice(2).map(Number);
const [, call, build, options] = LIBRARY[index];
const model = build();
const stop = abort ? { signal: AbortSignal.timeout(1000 * limit) } : { timeLimit: limit };
const start = performance.now();
const result = await library[call](model, { ...options, ...stop, workers });
console.log(JSON.stringify({ ...result, wall: secondsSince(start) }));
