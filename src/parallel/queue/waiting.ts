/** During an outage no command is answered, so a wait that must end needs a bound of its own. */
import type { RunOptions } from '../../jobs/executor.js';
import { Stopped, watchStop } from '../../jobs/stopping.js';

export type Stop = Pick<RunOptions, 'signal' | 'deadline'>;

/** Resolves with `late` if the promise takes too long. */
export function withinTime<T, L>(promise: Promise<T>, ms: number, late: L): Promise<T | L> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(resolve, ms, late);
    promise.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}

/** @throws Stopped if the signal or the deadline comes first. */
export function unlessStopped<T>(promise: Promise<T>, stop: Stop): Promise<T> {
  return new Promise((resolve, reject) => {
    const unwatch = watchStop(stop, (reason) => reject(new Stopped(reason)));
    promise.then(resolve, reject).finally(unwatch);
  });
}

export function ignore(): void {}
