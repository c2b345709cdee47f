/** Every word of a unit that tables may use, and what each kind of column measures. */

export type Dimension = 'length' | 'area' | 'load' | 'period' | 'money' | 'people';

export interface Unit {
  dimension: Dimension;
  /** Only units of one family convert into each other. */
  family: string;
  /** In km, km², tonnes, m³, years or hours. */
  size: number;
  name: string;
}

const MILE = 1.609344;
const POUND = 0.00045359237;

export const SHORT_TON = 2000 * POUND;

/** A size, then its spellings in lower case and in the singular. The first is its name. */
type Sizes = [size: number, spellings: string][];

const FAMILIES: [Dimension, family: string, Sizes][] = [
  [
    'length',
    'length',
    [
      [1, 'km|kilometre|kilometer|公里|千米'],
      [0.001, 'm|metre|meter|米'],
      [MILE, 'mile|mi|meilen|milla|英里'],
      [MILE / 1760, 'yard|yd'],
      [MILE / 5280, 'ft|foot|feet'],
      [1.852, 'nautical mile|nmi|nm'],
    ],
  ],
  [
    'area',
    'area',
    [
      [0.01, 'ha|hectare|公顷'],
      [MILE ** 2 / 640, 'acre|ac'],
    ],
  ],
  [
    'load',
    'mass',
    [
      [1, 't|tonne|metric ton|metric tonne|mt|te|tonnen|tonelada|吨|т'],
      // A short ton beside pounds: see conversions.ts.
      [1, 'ton'],
      [1000, 'kt|kilotonne|kiloton'],
      [0.001, 'kg|kilogram|kilogramme|kilo|千克|公斤|кг'],
      [1e-6, 'g|gram|gramme'],
      [POUND, 'lb|pound'],
      [SHORT_TON, 'short ton|us ton'],
      [2240 * POUND, 'long ton|imperial ton'],
    ],
  ],
  [
    'load',
    'volume',
    [
      [1, 'cbm'],
      [0.001, 'litre|liter|l'],
    ],
  ],
  [
    'period',
    'calendar',
    [
      [1, 'year|yr|y|a|annum|an|jahr|año|ano|年|год'],
      [1 / 4, 'quarter|qtr'],
      [1 / 12, 'month|mo|mth|monat|mois|mes|月'],
      [7 / 365, 'week|wk|woche|周'],
      [1 / 365, 'day|d|tag|jour|día|dia|天|日'],
    ],
  ],
  // A rating by the hour says nothing of the hours that a plant runs in a day.
  [
    'period',
    'clock',
    [
      [1, 'hour|h|hr|小时'],
      [1 / 60, 'minute|min|分钟'],
      [1 / 3600, 'second|sec'],
    ],
  ],
  ['period', 'duration', [[1, 'time|duration']]],
  ['people', 'people', [[1, 'people|person|inhabitant|inh|hab|resident|capita|bed|patient|人']]],
];

/** Each of these is a family of its own. */
const SINGLES: [Dimension, names: string][] = [
  ['load', 'gallon,gal|truck,truckload,lorry,vehicle|trip,journey|load|container|drum|bag|box|bin'],
  ['period', 'shift|batch|cycle|working day,workday'],
  ['money', 'USD|EUR,euro|GBP|CNY,rmb,yuan,元|JPY,yen|INR|CHF|$,dollar'],
];

export const UNITS = new Map<string, Unit>([
  ...FAMILIES.flatMap(([dimension, family, sizes]) =>
    sizes.flatMap(([size, text]) => spelt(text.split('|'), dimension, size, family)),
  ),
  ...SINGLES.flatMap(([dimension, text]) =>
    text.split('|').flatMap((spellings) => spelt(spellings.split(','), dimension, 1)),
  ),
]);

function spelt(
  spellings: string[],
  dimension: Dimension,
  size: number,
  family = spellings[0],
): [string, Unit][] {
  const unit = { dimension, family, size, name: spellings[0] };
  return spellings.map((spelling) => [spelling.toLowerCase(), unit]);
}

/** Words that multiply a unit. The first is the name. */
export const SCALES: Sizes = [
  [0.01, 'cent|ct|¢|pence'],
  [100, 'hundred'],
  [1e3, 'thousand|k|ths|thsd|tsd|tausend|千'],
  [1e4, 'ten thousand|万'],
  [1e5, 'lakh'],
  [1e6, 'million|mn|mm|mln|mio|mil|mill|millionen|millone|百万'],
  [1e7, 'crore'],
  [1e8, 'hundred million|亿'],
  [1e9, 'billion|bn|mrd'],
];

/** Words that stand for several. */
export const SHORT_FORMS = new Map(
  Object.entries({
    'annual|annually|yearly|annualised|annualized|pa': '/year',
    quarterly: '/quarter',
    monthly: '/month',
    weekly: '/week',
    daily: '/day',
    hourly: '/hour',
    'tpa|tpy|mtpa': 't/year',
    ktpa: 'kt/year',
    tpm: 't/month',
    tpw: 't/week',
    tpd: 't/day',
    tph: 't/hour',
    tkm: 't km',
    'sqkm|平方公里|平方千米': 'km2',
    sqmi: 'mile2',
    sqm: 'm2',
  }).flatMap(([words, meaning]) => words.split('|').map((word) => [word, meaning] as const)),
);

/** Words that may stand in a unit's brackets and change nothing. */
export const REMARKS =
  /^(in|of|x|the|unit|site|facility|plant|source|route|period|waste|road|driving|straight|line|one|way|utm|east(ing)?|north(ing)?|mean|average|avg|total|net|max|approx|estimated?|est|us)$/;

/** The power of each dimension. The first is what a word such as "thousand" multiplies. */
export const MEASURES = {
  km: { length: 1 },
  density: { people: 1, area: -1 },
  people: { people: 1 },
  amount: { load: 1, period: -1 },
  money: { money: 1, period: -1 },
  unitCost: { money: 1, load: -1 },
  costPerKm: { money: 1, load: -1, length: -1 },
} satisfies Record<string, Partial<Record<Dimension, 1 | -1>>>;

export type Measure = keyof typeof MEASURES;

export function powersOf(measure: Measure): [Dimension, power: number][] {
  return Object.entries(MEASURES[measure]) as [Dimension, number][];
}
