import { smallNetwork } from './study-network.js';

/** The small town with sizes, statuses and overflow. Its plant is half out when there is most waste. */
export function plannedTown(names) {
  const network = smallNetwork(names);
  const [north, south] = network.treatment.map(({ options }) => options[0]);
  Object.assign(network.wasteTypes[0], {
    recyclableFraction: 0.1,
    overflow: { unitCost: 90, unitRisk: 2 },
  });
  north.sizes = [
    { id: 'small', fixedCost: 80, capacity: 10 },
    { id: 'large', fixedCost: 100, capacity: 40 },
  ];
  north.availability = { values: [1, 0.5] };
  delete north.fixedCost;
  delete north.capacity;
  south.status = 'closed';
  network.disposal[0].status = 'open';
  return network;
}
