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

/** A size, then its spellings in lower case and in the singular. The first is its name. */
type Sizes = [size: number, spellings: string][];

const FAMILIES: [Dimension, family: string, Sizes][] = [
  [
    'length',
    'length',
    [
      [1, 'km|kilometre|kilometer|км|公里|千米'],
      [0.001, 'm|metre|meter|м|米'],
      [MILE, 'mile|mi|mls|mileage|meilen|milla|milha|英里'],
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
      [1, 't|tonne|metric ton|metric tonne|mt|te|tonnen|tonelada|吨|トン|톤|т'],
      // A short ton beside pounds: see conversions.ts.
      [1, 'ton'],
      [1000, 'kt|kilotonne|kiloton|gg'],
      [0.001, 'kg|kilogram|kilogramme|kilo|千克|公斤|кг'],
      [1e-6, 'g|gram|gramme'],
      [POUND, 'lb|pound'],
      [2000 * POUND, 'short ton|us ton'],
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
      [14 / 365, 'fortnight'],
      [7 / 365, 'week|wk|woche|semaine|semana|周'],
      [1 / 365, 'day|d|j|tag|jour|día|dia|天|日'],
    ],
  ],
  // A rating by the hour says nothing of the hours that a plant runs in a day.
  [
    'period',
    'clock',
    [
      [1, 'hour|h|hr|小时'],
      [1 / 60, 'minute|min|minuten|分钟'],
      [1 / 3600, 'second|sec'],
    ],
  ],
  ['period', 'duration', [[1, 'time|duration|fahrzeit']]],
  // Several countries share each of these, so they agree with any currency.
  [
    'money',
    '',
    'kr|zł|kč|lei|tl|rs|rp|fr|rand|peso|rupee|franc|руб|円|원'.split('|').map((name) => [1, name]),
  ],
  [
    'people',
    'people',
    [
      [
        1,
        'people|person|pop|ew|einw|inhabitant|inh|hab|resident|capita|cap|bed|patient|outpatient|employee|人',
      ],
    ],
  ],
];

/** Each of these is a family of its own. */
const SINGLES: [Dimension, names: string][] = [
  [
    'load',
    'gallon,gal|truck,truckload,lorry,vehicle|trip,journey|load|container|drum|barrel|pallet|bag|box|bin',
  ],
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
  [0.1, 'tenth'],
  [100, 'hundred'],
  [1e3, 'thousand|k|ths|thsd|thou|thous|tsd|tausend|millier|miles de|тыс|千|천'],
  [1e4, 'ten thousand|万|만'],
  [1e5, 'lakh|lac'],
  [1e6, 'million|mn|mm|mln|mio|millionen|millone|juta|млн|百万|백만'],
  [1e7, 'crore|cr'],
  [1e8, 'hundred million|亿|億|억'],
  [1e9, 'billion|bn|bln|mrd|md|млрд'],
  [1e12, 'trillion'],
];

/** Words that stand for several. The exponent of a period puts it below the line. */
export const SHORT_FORMS = new Map(
  Object.entries({
    'annual|annually|yearly|annualised|annualized|pa': 'year-1',
    quarterly: 'quarter-1',
    'monthly|pm|pcm': 'month-1',
    'weekly|pw': 'week-1',
    fortnightly: 'fortnight-1',
    'daily|pd': 'day-1',
    hourly: 'hour-1',
    'tpa|tpy': 'ton/year',
    'mtpa|mtpy': 'Mt/year',
    'kta|ktpa|ktpy': 'kt/year',
    tpm: 'ton/month',
    tpw: 'ton/week',
    tpd: 'ton/day',
    mtpd: 't/day',
    tph: 'ton/hour',
    tkm: 't km',
    'sqkm|平方公里|平方千米': 'km2',
    sqmi: 'mile2',
    sqm: 'm2',
    us: 'US',
    us$: 'USD',
    'a$|au$': 'AUD',
    'c$|ca$': 'CAD',
    hk$: 'HKD',
    nz$: 'NZD',
    r$: 'BRL',
  }).flatMap(([words, meaning]) => words.split('|').map((word) => [word, meaning] as const)),
);

/** Words that may stand in a unit's brackets and change nothing. */
export const REMARKS = new RegExp(
  `^(${[
    'within|over|at|for|from|by|as|with|up|to|and|or|not|incl|excl|ex|inc|about|above|below',
    'unit|site|facility|plant|source|hospital|clinic|line|route|period|waste|cat|ewc|annex|option',
    'road|rail|straight|shortest|path|one|way|round|google|maps?|osm|utm|east|north|crow|grid',
    'mean|avg|average|total|net|gross|max|approx|est|estimate|design|nameplate|forecast|baseline',
    'input|output|tonnage|weight|mass|wet|dry|metric|short|long|us|nearest|base|peak|full|red',
    'vat|tax|rate|basis|real|prices?|capex|opex|fy|off|census|radius|[a-z]{3,}(ed|ing|al|ly)',
  ].join('|')})$`,
  'i',
);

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
