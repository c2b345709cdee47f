import type { Oracle } from '#dist/index.js';

export interface Delays {
  pause?: number;
  hangAt?: number;
}

/** A newsvendor's recourse that takes `pause` ms a call, and never returns from call `hangAt`. */
export default function createOracle({ pause = 0, hangAt = Infinity }: Delays): Oracle {
  const sleeper = new Int32Array(new SharedArrayBuffer(4));
  let calls = 0;
  return ({ x: [stock], values }) => {
    const demand = Number(values.demand);
    if (pause > 0) Atomics.wait(sleeper, 0, 0, pause);
    if (++calls >= hangAt) for (;;);
    return { value: 4 * Math.max(0, demand - stock), gradient: [stock < demand ? -4 : 0] };
  };
}
