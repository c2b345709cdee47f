/** The made-up region that `lshaped init` writes, for a planner to type over. */
import type { Sheet } from '../../io/tables/table.js';
import { PAPER_EXPOSURE } from '../../network/instance/geography.js';
import { NETWORK_FORMAT } from '../../network/instance/instance.js';
import type {
  NetworkInstance,
  Place,
  Quantity,
  TreatmentOption,
} from '../../network/instance/instance.js';

const range = (low: number, high: number): Quantity => ({ uniform: [low, high] });

function place(id: string, name: string, x: number, y: number, density: number): Place {
  return { id, name, x, y, density };
}

function plant(
  technology: string,
  fixedCost: number,
  capacity: number,
  unitCost: Quantity,
): TreatmentOption {
  return { technology, fixedCost, capacity, minUtilization: 0.2, unitCost };
}

export function templateInstance(): NetworkInstance {
  const road = { costPerKm: range(2.5, 3.5), detour: 1.3 };
  const recycler = { unitCost: range(60, 100), massLoss: 0.85 };
  return {
    format: NETWORK_FORMAT,
    name: 'Example region',
    description: 'Made-up figures. Replace them with your own.',
    units: { cost: 'EUR/year', mass: 't/year' },
    exposure: { ...PAPER_EXPOSURE },
    wasteTypes: [
      { id: 'clinical', riskFactor: 1.3 },
      { id: 'solvent', riskFactor: 1.6, recyclableFraction: range(0.2, 0.4) },
    ],
    technologies: [
      {
        id: 'incineration',
        riskFactor: 1.5,
        treats: { clinical: { massLoss: 0.8 }, solvent: { massLoss: 0.9 } },
      },
      { id: 'autoclave', riskFactor: 1, treats: { clinical: { massLoss: 0.1 } } },
    ],
    sources: [
      {
        ...place('central', 'Central hospital', 0, 0, 5200),
        generation: { clinical: range(720, 1080), solvent: 40 },
      },
      {
        ...place('north', 'North hospital', 3, 14, 2100),
        generation: { clinical: range(400, 600) },
      },
      {
        ...place('coast', 'Coast clinics', -19, -6, 900),
        generation: { clinical: range(240, 360) },
      },
      {
        ...place('campus', 'Research campus', 8, 4, 2600),
        generation: { clinical: 90, solvent: range(160, 240) },
      },
      { ...place('works', 'Paint works', 17, -11, 700), generation: { solvent: range(640, 960) } },
    ],
    treatment: [
      {
        ...place('harbour', 'Harbour estate', -6, -5, 2400),
        options: [
          plant('incineration', 900_000, 3200, range(320, 400)),
          plant('autoclave', 250_000, 1500, range(140, 180)),
        ],
      },
      {
        ...place('junction', 'East junction', 15, 2, 650),
        options: [plant('incineration', 1_050_000, 3200, range(320, 400))],
      },
      {
        ...place('moor', 'High moor', 9, 27, 60),
        options: [
          plant('incineration', 1_250_000, 3200, range(340, 420)),
          plant('autoclave', 300_000, 1500, range(140, 180)),
        ],
      },
    ],
    recycling: [
      {
        ...place('refinery', 'Solvent refinery', 21, -4, 400),
        fixedCost: 180_000,
        capacity: 600,
        ...recycler,
      },
      {
        ...place('depot', 'West depot', -12, 7, 800),
        fixedCost: 150_000,
        capacity: 600,
        ...recycler,
      },
    ],
    disposal: [
      {
        ...place('quarry', 'Old quarry', -3, -18, 450),
        fixedCost: 200_000,
        capacity: 2500,
        unitCost: range(70, 90),
      },
      {
        ...place('heath', 'Far heath', 28, 19, 40),
        fixedCost: 320_000,
        capacity: 2500,
        unitCost: range(70, 90),
      },
    ],
    routes: {
      sourceToTreatment: road,
      sourceToRecycling: road,
      treatmentToDisposal: road,
      recyclingToDisposal: road,
    },
  };
}

export const GUIDE: Sheet = {
  name: 'guide',
  rows: [
    ['topic', 'how to fill it in'],
    [
      'start',
      'Type over the example, save, and run "lshaped check" on it. This table is never read.',
    ],
    ['units', 'As in the settings, and km. A heading such as "capacity (kg/day)" is converted.'],
    ['uncertain numbers', 'Amounts, unit costs and populations: 750, or 600 to 900, or 750 ±20%.'],
    ['distributions', 'normal(750; 50), lognormal(750; 50), triangular(600; 700; 900)'],
    ['shares', 'Write 0.6 or 60%, never 60.'],
    ['dash', 'A dash (-) in a cell of numbers means none.'],
    [
      'settings',
      'Exposure comes from densities: a corridor along each route, a circle around each site.',
    ],
    ['waste types', 'The recyclable fraction goes straight from the source to recycling.'],
    ['technologies', 'One row per technology and waste it treats. Mass loss leaves no residue.'],
    [
      'sources',
      'One column of amounts per waste type. Give x and y in km, or columns lat and lon.',
    ],
    ['density', 'People per km² around the place.'],
    ['facilities', 'The candidates. Type is treatment, recycling or disposal.'],
    ['several technologies', 'Give a treatment site one row per technology, with the same id.'],
    [
      'min utilisation',
      'The share of its capacity that an open facility must use in every scenario.',
    ],
    ['legs', 'Cost per km is per unit carried. Detour is road km per straight km.'],
    ['road distances', 'Add a table "distances": columns from, to and km, or a matrix of ids.'],
    [
      'scenarios',
      'Add a table "scenarios" with a column probability. [name] in a cell uses its column.',
    ],
  ],
};
