/** Preloaded into a measured process, to report its peak memory and processor time as it exits. */
import { writeSync } from 'node:fs';
import { isMainThread } from 'node:worker_threads';

if (isMainThread) {
  process.on('exit', () => {
    const { maxRSS, userCPUTime, systemCPUTime } = process.resourceUsage();
    writeSync(2, `\nusage ${maxRSS / 1024} ${(userCPUTime + systemCPUTime) / 1e6}\n`);
  });
}
