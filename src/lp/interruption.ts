/** Lets a time limit or an abort end a thread's blocking work, even inside a linear program. */

/** Unwinds the work. It leaves every solver fit for its next program. */
export class Interrupted extends Error {}

let shouldStop = (): boolean => false;

/** Runs synchronous work, whose long loops ask `ask` every so often whether to stop. */
export function interruptible<T>(ask: () => boolean, work: () => T): T {
  const outer = shouldStop;
  shouldStop = ask;
  try {
    return work();
  } finally {
    shouldStop = outer;
  }
}

export function isInterrupted(): boolean {
  return shouldStop();
}

export function throwIfInterrupted(): void {
  if (shouldStop()) throw new Interrupted();
}
