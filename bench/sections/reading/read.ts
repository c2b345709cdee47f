/** Reads a network in a process of its own, after a tiny file has loaded the libraries. */
import { existsSync, readFileSync } from 'node:fs';
import { readNetwork } from '#dist/formats/network/read.js';
import { countRoutes } from '#dist/network/instance/limits.js';
import { secondsSince } from '../../support/timing.js';

export interface Reading {
  routes: number;
  seconds: number;
  /** The bytes that reading added to the peak. */
  memory: number;
}

/** On Linux, maxRSS carries over the parent's peak; VmHWM starts afresh. */
function peakMemory(): number {
  const status = existsSync('/proc/self/status') ? readFileSync('/proc/self/status', 'utf8') : '';
  return 1024 * Number(/VmHWM:\s*(\d+)/.exec(status)?.[1] ?? process.resourceUsage().maxRSS);
}

const [tiny, path] = process.argv.slice(2);
await readNetwork(tiny);
const [before, start] = [process.memoryUsage.rss(), performance.now()];
const routes = countRoutes(await readNetwork(path));
const reading: Reading = { routes, seconds: secondsSince(start), memory: peakMemory() - before };
console.log(JSON.stringify(reading));
