/** Synthetic cities of any size: sources near a dense centre, and candidate sites further out. */
import seedrandom from 'seedrandom';
import { InputError } from '../../problem/errors.js';
import { sitePopulation, PAPER_EXPOSURE } from './geography.js';
import { NETWORK_FORMAT } from './instance.js';
import type { FacilityFields, NetworkInstance, Place, Quantity } from './instance.js';
import { LIMITS, overLimit, sizeIssue } from './limits.js';

export interface GenerateOptions {
  /** `city`: one waste and one technology. `mixed`: three of each, recycling and minimum loads. */
  family: 'city' | 'mixed';
  sources: number;
  treatment: number;
  /** Only in the mixed family. */
  recycling: number;
  disposal: number;
  seed: string;
}

/** Every uncertain number lies within this share of its mean, as in the paper's section 7. */
const SPREAD = 0.2;

export function generateInstance(options: GenerateOptions): NetworkInstance {
  const { family, sources, treatment, recycling, disposal, seed } = options;
  const places = sources + treatment + disposal + (family === 'mixed' ? recycling : 0);
  if (places > LIMITS.places) {
    throw InputError.at('options.sources', overLimit(places, 'sources and sites', LIMITS.places));
  }
  const city = new City(seed);
  const instance = {
    format: NETWORK_FORMAT,
    name: `synthetic ${family === 'mixed' ? 'mixed ' : ''}city, ${sources} sources, seed ${seed}`,
    ...(family === 'mixed' ? mixedNetwork : plainNetwork)(city, options),
  } as const;
  const tooLarge = sizeIssue(instance);
  if (tooLarge) throw InputError.at('options.sources', tooLarge.message.split(';')[0]);
  return instance;
}

type Network = Omit<NetworkInstance, 'format'>;

const hundredths = (value: number): number => Math.round(100 * value) / 100 + 0;

function about(mean: number): Quantity {
  return { uniform: [hundredths(mean * (1 - SPREAD)), hundredths(mean * (1 + SPREAD))] };
}

const road = (): { detour: number; costPerKm: Quantity } => ({ detour: 1.3, costPerKm: about(40) });
const exposedRoad = (): object => ({ ...road(), corridorKm: about(PAPER_EXPOSURE.corridorKm) });

class City {
  private readonly random: () => number;

  constructor(seed: string) {
    this.random = seedrandom(seed);
  }

  between(low: number, high: number, step = 1): number {
    return step * Math.round((low + (high - low) * this.random()) / step);
  }

  /** @param spreadKm The standard deviation of each coordinate, within a city of 40 km radius. */
  places(prefix: string, count: number, spreadKm: number): Place[] {
    return Array.from({ length: count }, (_, k) => {
      const within = 1 - Math.exp(-((40 / spreadKm) ** 2) / 2);
      const radius = spreadKm * Math.sqrt(-2 * Math.log(1 - within * this.random()));
      const angle = 2 * Math.PI * this.random();
      const density =
        (300 + 7000 * Math.exp(-((radius / 14) ** 1.5))) * this.between(0.8, 1.2, 0.01);
      const [x, y] = [Math.cos(angle), Math.sin(angle)].map((part) => hundredths(radius * part));
      return { id: `${prefix}${k + 1}`, x, y, density: Math.round(density) };
    });
  }

  exposedSites(prefix: string, count: number): (Place & { population: Quantity })[] {
    return this.places(prefix, count, 21).map((site) => ({
      ...site,
      population: about(Math.round(sitePopulation(site, PAPER_EXPOSURE) as number)),
    }));
  }

  landfills(count: number, residue: number): Network['disposal'] {
    return this.exposedSites('d', count).map((site) => ({
      ...site,
      fixedCost: this.between(5e6, 8e6, 1000),
      capacity: roomFor(residue, count, 8000),
      unitCost: about(900),
    }));
  }

  /** One of `count` plants that together serve any load from `low` to `high`. */
  plant(
    usual: number,
    minShare: number,
    count: number,
    [low, high]: number[],
  ): Pick<FacilityFields, 'capacity' | 'minUtilization'> {
    const typical = roomFor(high, count, Math.min(usual, 1.5 * low));
    const capacity = Math.ceil(typical * this.between(0.65, 1.35, 0.01));
    return {
      capacity,
      minUtilization: Math.min(minShare, Math.floor((90 * low) / capacity) / 100),
    };
  }
}

/** The usual capacity, or more where so few sites would leave no choice between them. */
function roomFor(load: number, sites: number, usual: number): number {
  return Math.max(usual, 100 * Math.ceil((1.6 * load) / sites / 100));
}

const sum = (values: readonly number[]): number => values.reduce((a, b) => a + b, 0);

function plainNetwork(city: City, size: GenerateOptions): Network {
  const places = city.places('g', size.sources, 7.5);
  const amounts = places.map(() => city.between(100, 520));
  const most = (1 + SPREAD) * sum(amounts);
  return {
    wasteTypes: [{ id: 'clinical', riskFactor: 1.3 }],
    technologies: [
      { id: 'incineration', riskFactor: 1.5, treats: { clinical: { massLoss: 0.8 } } },
    ],
    sources: places.map((place, k) => ({ ...place, generation: { clinical: about(amounts[k]) } })),
    treatment: city.exposedSites('t', size.treatment).map((site) => ({
      ...site,
      options: [
        {
          technology: 'incineration',
          fixedCost: city.between(8e6, 12e6, 1000),
          capacity: roomFor(most, size.treatment, 11_000),
          unitCost: about(1200),
        },
      ],
    })),
    disposal: city.landfills(size.disposal, 0.2 * most),
    routes: { sourceToTreatment: exposedRoad(), treatmentToDisposal: exposedRoad() },
  };
}

/** Sites take these in turn. The first pair alone treats every waste. */
const TECHNOLOGY_PAIRS = [
  ['incineration', 'chemical'],
  ['incineration', 'immobilisation'],
  ['chemical', 'immobilisation'],
];

function mixedNetwork(city: City, size: GenerateOptions): Network {
  const places = city.places('g', size.sources, 7.5);
  const amounts = places.map(() => [0, 1, 2].map(() => city.between(60, 300)));
  const totals = [0, 1, 2].map((waste) => sum(amounts.map((amount) => amount[waste])));
  /** The least and the most of a mix of solvent, clinical and metal waste. */
  const load = (least: number[], most: number[]): number[] => [
    (1 - SPREAD) * sum(totals.map((total, waste) => total * least[waste])),
    (1 + SPREAD) * sum(totals.map((total, waste) => total * most[waste])),
  ];
  const [burnt, metal] = [load([0.6, 1, 0], [0.8, 1, 0]), load([0, 0, 0.7], [0, 0, 0.9])];
  const offers = Array.from({ length: size.treatment }, (_, k) => TECHNOLOGY_PAIRS[k % 3]);
  const offering = new Map<string, number>();
  for (const technology of offers.flat())
    offering.set(technology, (offering.get(technology) ?? 0) + 1);
  return {
    wasteTypes: [
      { id: 'solvent', riskFactor: 1.6, recyclableFraction: { uniform: [0.2, 0.4] } },
      { id: 'clinical', riskFactor: 1.3 },
      { id: 'metal', recyclableFraction: { uniform: [0.1, 0.3] } },
    ],
    technologies: [
      {
        id: 'incineration',
        riskFactor: 1.5,
        treats: { solvent: { massLoss: 0.9 }, clinical: { massLoss: 0.8 } },
      },
      {
        id: 'chemical',
        riskFactor: 1.2,
        treats: {
          solvent: { massLoss: 0.3, recyclableFraction: 0.5 },
          metal: { massLoss: 0.2, recyclableFraction: 0.3 },
        },
      },
      { id: 'immobilisation', treats: { metal: { massLoss: 0 } } },
    ],
    sources: places.map((place, k) => {
      const [solvent, clinical, metals] = amounts[k].map(about);
      return { ...place, generation: { solvent, clinical, metal: metals } };
    }),
    treatment: city.exposedSites('t', size.treatment).map((site, k) => ({
      ...site,
      options: offers[k].map((technology) => ({
        technology,
        fixedCost: city.between(5e6, 11e6, 1000),
        ...city.plant(
          6500,
          0.2,
          offering.get(technology)!,
          technology === 'incineration' ? burnt : metal,
        ),
        unitCost: about(city.between(700, 1400)),
      })),
    })),
    recycling: city.places('r', size.recycling, 21).map((site) => ({
      ...site,
      fixedCost: city.between(3e6, 5e6, 1000),
      ...city.plant(4500, 0.1, size.recycling, load([0.2, 0, 0.1], [0.4, 0, 0.5])),
      unitCost: about(700),
      massLoss: 0.85,
    })),
    disposal: city.landfills(size.disposal, load([0, 0, 0], [0.2, 0.2, 1])[1]),
    routes: {
      sourceToTreatment: exposedRoad(),
      sourceToRecycling: road(),
      treatmentToRecycling: road(),
      treatmentToDisposal: exposedRoad(),
      recyclingToDisposal: road(),
    },
  };
}
