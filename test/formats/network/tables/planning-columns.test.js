/** Overflow, status, sizes, availability, limits and a longest haul, as a planner types them. */
import { describe, expect, it } from 'vitest';
import { cleanInstance, faultsOf, readWithWarnings, tablesWith } from '../support.js';

const settings = (...rows) => ['setting,value', ...rows].join('\n');
const CONFIRMED = { settings: settings('Planning columns,Yes') };

/** Adds a column to a table; the rows beyond the given cells stay empty. */
const column =
  (...cells) =>
  (text) =>
    text
      .trimEnd()
      .split(/\r?\n/)
      .map((line, k) => `${line},${cells[k] ?? ''}`)
      .join('\n');

const facilities = (...rows) => ({
  facilities: [
    'id,type,technology,size,status,fixed cost,capacity,unit cost,availability (%)',
    ...rows,
  ].join('\n'),
  distances: 'from,to,km\ng1,t1,1\nt1,d1,2\n',
  legs: 'leg,cost per km\nsource to treatment,4\ntreatment to disposal,3\n',
});
const PLANT = 't1,treatment,incineration,,,9,900,1,';
const LANDFILL = 'd1,disposal,,,,5,100,1,';

describe('sizes', () => {
  it('are rows that share an id, in any order, with what they share given once', async () => {
    const { instance, warnings } = await readWithWarnings(
      tablesWith(
        facilities(
          't1,treatment,incineration,small,OPEN,10,100,-,',
          'd1,disposal,,1,,0,50,2,90 to 100',
          't1,,autoclave,–,Closed,7,70,3,95',
          't1,,incineration,large,open,15,200,4,discrete(0: 5%; 100: 95%)',
          't1,,incineration,,,,,6,',
          'd1,,,2,-,8,90,1,',
        ),
      ),
    );
    expect(warnings).toEqual([]);
    expect(instance.treatment[0].options).toEqual([
      {
        technology: 'incineration',
        status: 'open',
        unitCost: 6,
        availability: {
          discrete: [
            [0, 0.05],
            [1, 0.95],
          ],
        },
        sizes: [
          { id: 'small', fixedCost: 10, capacity: 100 },
          { id: 'large', fixedCost: 15, capacity: 200, unitCost: 4 },
        ],
      },
      {
        technology: 'autoclave',
        status: 'closed',
        fixedCost: 7,
        capacity: 70,
        unitCost: 3,
        availability: 0.95,
      },
    ]);
    expect(instance.disposal).toEqual([
      {
        id: 'd1',
        availability: { uniform: [0.9, 1] },
        sizes: [
          { id: '1', fixedCost: 0, capacity: 50, unitCost: 2 },
          { id: '2', fixedCost: 8, capacity: 90, unitCost: 1 },
        ],
      },
    ]);
  });

  it('get a warning for a unit cost that only the first has', async () => {
    const folder = tablesWith(facilities(PLANT, 'd1,disposal,,a,,5,100,1,', 'd1,,,b,,8,200,,'));
    expect((await readWithWarnings(folder)).warnings).toEqual([
      expect.stringContaining(
        'row 4, column H (unit cost): the cell is empty, so processing costs nothing',
      ),
    ]);
  });

  it.each([
    ['d1,,,a,,8,200,1,', 'row 4, column D (size): this facility already has the size "a"'],
    ['d1,,,b,,8,,1,', 'row 4, column G (capacity): a value is required'],
    ['d1,,,,,8,,1,', 'row 4, column F (fixed cost): a facility with sizes has'],
    ['d1,,,b,closed,8,200,1,', 'row 4, column E (status): this differs from facilities.csv, row 3'],
    ['d1,,,b,,8,200,1,120', 'row 4, column I (availability (%)): 1.2 is not a share'],
    ['d1,recycling,,b,,8,200,1,', 'row 4, column A (id): the id "d1" is repeated'],
  ])('are refused at the cell: %s', async (row, message) => {
    const folder = tablesWith(facilities(PLANT, 'd1,disposal,,a,open,5,100,1,', row));
    expect(await faultsOf(folder)).toEqual([expect.stringContaining(message)]);
  });

  it.each([
    [PLANT, 'this site already has the technology "incineration"'],
    [LANDFILL, 'the id "d1" is repeated'],
  ])('are not guessed from a repeated row: %s', async (row, message) => {
    expect(await faultsOf(tablesWith(facilities(PLANT, LANDFILL, row)))).toEqual([
      expect.stringContaining(message),
    ]);
  });
});

it('reads overflow, limits and a longest haul', async () => {
  const { instance, warnings } = await readWithWarnings(
    tablesWith({
      settings: settings(
        'planning columns,TRUE',
        'Budget (€),"9,000,000"',
        'Max. open treatment,1',
        'max open disposal,-',
      ),
      'waste-types': 'id,Overflow cost,±,Overflow risk\nclinical,2000,10%,[harm]\nsolvent,-,,\n',
      scenarios: 'probability,harm\n25%,7\n75%,9\n',
      legs: column('Longest haul (miles)', 10),
    }),
  );
  expect(warnings).toEqual([]);
  expect(instance.limits).toEqual({ budget: 9e6, maxOpen: { treatment: 1 } });
  expect(instance.wasteTypes).toEqual([
    {
      id: 'clinical',
      overflow: { unitCost: { uniform: [1800, 2200] }, unitRisk: { values: [7, 9] } },
    },
    { id: 'solvent' },
  ]);
  expect(instance.routes.sourceToTreatment.maxKm).toBe(16.09344);
});

it('names the cell of a faulty setting, and converts a scaled budget', async () => {
  const bad = settings('budget,5', 'max open recycling,1.5', 'planning columns,maybe');
  expect(await faultsOf(tablesWith({ settings: bad }))).toEqual([
    'settings.csv, row 4, column B (value): expected "yes" or "no", found "maybe"',
    'settings.csv, row 3, column B (value): expected a whole number, found 1.5',
  ]);
  const { instance, warnings } = await readWithWarnings(
    tablesWith({ settings: settings('budget (million €),5') }),
  );
  expect(instance.limits).toEqual({ budget: 5e6 });
  expect(warnings).toEqual([expect.stringContaining('so it is taken to be in €')]);
});

describe("a column that may hold someone's own notes", () => {
  const FOREIGN = [
    [
      { facilities: column('Status', 'open', 'proposed') },
      'row 3, column L (Status): unknown status "proposed"',
    ],
    [{ facilities: column('status', 'opne') }, 'did you mean "open"?'],
    [{ facilities: column('availability', '24/7') }, 'row 2, column L (availability): expected'],
    [{ facilities: column('availability', 95) }, 'for 95% write 0.95'],
    [{ facilities: column('availabilty', 0.5) }, 'did you mean "availability"?'],
    [{ 'waste-types': column('overflow cost', 900) }, 'overflow needs both a cost and a risk'],
    [{ legs: column('max distance', 'a day') }, 'expected a number, found "a day"'],
  ];

  it.each(FOREIGN)(
    'is ignored with a warning if it does not fit (%#)',
    async (changes, message) => {
      const { instance, warnings } = await readWithWarnings(tablesWith(changes));
      expect(instance).toEqual(cleanInstance());
      expect(warnings.at(-1)).toContain(message);
      expect(warnings.at(-1)).toContain('ignored');
    },
  );

  it.each(FOREIGN)('is an error once the settings confirm it (%#)', async (changes, message) => {
    expect(await faultsOf(tablesWith({ ...changes, ...CONFIRMED }))).toEqual([
      expect.stringContaining(message),
    ]);
  });

  it('is read with a warning if it fits, whatever becomes of the others', async () => {
    const both = (text) => column('availability', 'weekdays')(column('status', 'Closed')(text));
    const { instance, warnings } = await readWithWarnings(tablesWith({ facilities: both }));
    const expected = cleanInstance();
    expected.treatment[0].options[0].status = 'closed';
    expect(instance).toEqual(expected);
    expect(warnings).toEqual([
      'facilities.csv: ignored the column "availability"',
      expect.stringContaining('column L (status): this column is part of the model'),
      expect.stringContaining('the whole column of availability is ignored'),
    ]);
  });

  it('is ignored if the settings say no', async () => {
    const changes = {
      facilities: column('status', 'closed'),
      settings: settings('planning columns,no'),
    };
    expect(await readWithWarnings(tablesWith(changes))).toEqual({
      instance: cleanInstance(),
      warnings: ['facilities.csv: ignored the column "status"'],
    });
  });

  it('does not rename facilities that have one row each, unless confirmed', async () => {
    const changes = { facilities: column('size', 'large', 'small', '2 ha', '9 ha') };
    expect(await readWithWarnings(tablesWith(changes))).toEqual({
      instance: cleanInstance(),
      warnings: [
        'facilities.csv: ignored the column "size"',
        expect.stringContaining('(size): not read as sizes, since no facility has several rows'),
      ],
    });
    const { instance } = await readWithWarnings(tablesWith({ ...changes, ...CONFIRMED }));
    expect(instance.disposal[0].sizes).toMatchObject([{ id: '9 ha', capacity: 4490 }]);
  });

  it('adds no error to those of the other columns', async () => {
    const changes = {
      facilities: (text) => column('status', 'running')(text.replace('4490', 'big')),
    };
    expect(await faultsOf(tablesWith(changes))).toEqual([
      expect.stringContaining('(capacity): expected a number'),
    ]);
  });
});
