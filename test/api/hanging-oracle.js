/** A newsvendor's recourse that never returns once the shared count of calls is used up. */
export default (calls) =>
  ({ x: [stock], values: { demand } }) => {
    if (Atomics.sub(calls, 0, 1) <= 0) for (;;);
    return { value: 4 * Math.max(0, demand - stock), gradient: [stock < demand ? -4 : 0] };
  };
