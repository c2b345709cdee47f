/** The faults of overflow, status, sizes, availability, limits and a longest haul. */
import { describe, expect, it } from 'vitest';
import { validateInstance } from '../../../src/formats/network/validation/validate.js';
import { faultsOf, refusalOf, scratchFile, smallInstance } from './support.js';

/** A file takes the quick check and an object takes zod, so each fault is sought in both. */
async function faults(fields) {
  const instance = smallInstance(fields);
  const lines = await refusalOf(() => validateInstance(instance));
  const fromFile = await faultsOf(scratchFile('network.json', JSON.stringify(instance)));
  expect(fromFile).toEqual(lines.map((line) => `FILE, ${line}`));
  return lines;
}

const size = (id) => ({ id, fixedCost: 5, capacity: 100 });
const landfill = (fields) => ({ disposal: [{ id: 'd', ...fields }] });
const plain = (fields) => landfill({ ...size('d'), ...fields });
const starting = (...texts) => texts.map((text) => expect.stringContaining(text));

describe('a facility', () => {
  it.each([
    [landfill({}), '.fixedCost: a value is required', '.capacity: a value is required'],
    [landfill({ sizes: [size('s')], capacity: 1 }), '.capacity: a facility with sizes has'],
    [landfill({ sizes: [] }), '.sizes: list at least one size'],
    [landfill({ sizes: 'big' }), '.sizes: expected a list'],
    [landfill({ sizes: [{ id: 's', capacity: 1 }] }), '.sizes[0].fixedCost: a value is required'],
    [
      landfill({ sizes: [size('s'), size('s')] }),
      '.sizes[1].id: this facility already has the size "s"',
    ],
    [
      landfill({ sizes: [{ ...size('s'), status: 'open' }] }),
      '.sizes[0].status: all sizes share this',
    ],
    [
      landfill({ sizes: [{ ...size('s'), unitCost: { uniform: [2, 1] } }] }),
      '.sizes[0].unitCost.uniform: the range is reversed',
    ],
    [plain({ status: 'Opened' }), '.status: unknown status "Opened"; did you mean "open"?'],
    [
      plain({ status: 'existing' }),
      '.status: unknown status "existing"; expected one of "candidate", "open", "closed"',
    ],
    [plain({ status: true }), '.status: expected "candidate" or "open" or "closed", found true'],
    [
      plain({ availability: 95 }),
      '.availability: 95 is not a share between 0 and 1; for 95% write 0.95',
    ],
    [
      plain({ availability: { uniform: [-0.1, 1] } }),
      '.availability.uniform[0]: -0.1 is not a share',
    ],
    [
      plain({ availability: { discrete: [[100, 1]] } }),
      '.availability.discrete[0][0]: 100 is not a share',
    ],
    [plain({ availability: { normal: [90, 0.1] } }), '.availability.normal[0]: 90 is not a share'],
    [plain({ availability: { values: [2] } }), '.availability.values[0]: 2 is not a share'],
  ])('is refused with place and cause (%#)', async (fields, ...messages) => {
    expect(await faults(fields)).toEqual(starting(...messages.map((text) => `disposal[0]${text}`)));
  });

  it('has its status at the technology, not at the site', async () => {
    const [site] = smallInstance().treatment;
    expect(await faults({ treatment: [{ ...site, status: 'open' }] })).toEqual(
      starting('treatment[0].status: this belongs to a technology at the site'),
    );
  });

  it('takes a factor on its availability only if the product stays a share', async () => {
    const scaled = (values) => ({
      probabilities: [0.5, 0.5],
      factors: [{ id: 'f', value: { values } }],
      ...plain({ availability: { values: [0.5, 1], factor: 'f' } }),
    });
    expect(validateInstance(smallInstance(scaled([2, 1]))).factors).toHaveLength(1);
    expect(await faults(scaled([1, 2]))).toEqual([
      'disposal[0].availability: the factor "f" can raise this share above 1',
    ]);
  });
});

describe('two decisions with one name', () => {
  const sized = (technology, ...ids) => ({ technology, sizes: ids.map(size) });
  const technologies = ['burn', 'burn:big'].map((id) => ({ id, treats: {} }));

  it.each([
    [
      'd:s',
      { disposal: [size('d:s'), { id: 'd', sizes: [size('s')] }] },
      'disposal[1].sizes[0].id',
    ],
    ['d:s', { disposal: [{ id: 'd', sizes: [size('s')] }, size('d:s')] }, 'disposal[1].id'],
    ['t:burn', { disposal: [size('t:burn')] }, 'treatment[0].options[0].technology'],
    [
      't:burn:big',
      { disposal: [size('t:burn:big')], treatment: [{ id: 't', options: [sized('burn', 'big')] }] },
      'treatment[0].options[0].sizes[0].id',
    ],
    [
      't:burn:big',
      {
        technologies,
        treatment: [{ id: 't', options: [sized('burn', 'big'), sized('burn:big', 's')] }],
      },
      'treatment[0].options[1].technology',
    ],
  ])('are refused: %s (%#)', async (name, fields, place) => {
    expect(await faults(fields)).toEqual([
      `${place}: "${name}" would name two facilities; take the colon out of an id`,
    ]);
  });
});

it.each(['unitCost', 'unitRisk'])('says why overflow needs its %s', async (field) => {
  const overflow = { unitCost: 1, unitRisk: 1, [field]: undefined };
  expect(await faults({ wasteTypes: [{ id: 'w', overflow }] })).toEqual(
    starting(`wasteTypes[0].overflow.${field}: a value is required: overflow needs both`),
  );
});

it('refuses a longest haul where a length is unknown', async () => {
  const leg = (link) => ({
    routes: { sourceToTreatment: { maxKm: 5, links: [{ from: 'g', to: 't', ...link }] } },
  });
  const message = `sources[0]: the route from "g" to "t" needs a length for its leg's longest haul`;
  expect(await faults({ routes: { sourceToTreatment: { maxKm: 5 } } })).toEqual(starting(message));
  expect(await faults(leg())).toEqual(starting(message));
  expect(validateInstance(smallInstance(leg({ km: 9 }))).routes.sourceToTreatment.maxKm).toBe(5);
});

it('refuses limits that are not amounts, but leaves their conflicts to the solve', async () => {
  expect(
    await faults({ limits: { budget: -1, maxOpen: { treatment: 1.5, landfill: 1 } } }),
  ).toEqual(
    starting(
      'budget: -1 must not be negative',
      'treatment: expected a whole number',
      'landfill: unknown field',
    ),
  );
  const limits = { budget: 0, maxOpen: { disposal: 0 } };
  expect(validateInstance(smallInstance({ limits, ...plain({ status: 'open' }) })).limits).toEqual(
    limits,
  );
});
