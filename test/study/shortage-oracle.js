export default () =>
  ({ x: [stock], values: { demand, penalty } }) =>
    demand > stock
      ? { value: penalty * (demand - stock), gradient: [-penalty] }
      : { value: 0, gradient: [0] };
