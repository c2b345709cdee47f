import { readdirSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { fitsSchema } from '../../../src/formats/network/validation/fits-schema.js';
import { jsonSchema } from '../../../src/formats/network/validation/schema.js';
import { shapeIssues } from '../../../src/formats/network/validation/shape.js';
import { elaborateInstance, planningInstance } from './support.js';

const NUMBERS = [-1e31, -1, 0, 0.5, 1, 2, 2 ** 53, 1e31, Infinity, NaN];
const LISTS = [[], [1], [1, 2], [1, 2, 3], [[1, 2]], new Array(2)];
const OBJECTS = [{}, { uniform: [1] }, { unknown: 1 }, new Date(0), JSON.parse('{"__proto__":1}')];
const VALUES = [...NUMBERS, ...LISTS, ...OBJECTS, '', 'text', true, null, undefined];

/** Without the id that is left to zod. */
const plainInstance = () =>
  JSON.parse(JSON.stringify(elaborateInstance()).replaceAll('constructor', 'builder'));

function* containersOf(node) {
  if (typeof node !== 'object' || node === null) return;
  yield node;
  for (const child of Object.values(node)) yield* containersOf(child);
}

it('recognises every shipped instance', () => {
  const names = readdirSync('instances', { recursive: true }).filter((n) => n.endsWith('.json'));
  const read = (name) => JSON.parse(readFileSync(`instances/${name}`, 'utf8'));
  expect(names.filter((name) => !fitsSchema(read(name)))).toEqual([]);
  expect(fitsSchema(plainInstance())).toBe(true);
  expect(fitsSchema(planningInstance())).toBe(true);
});

it.each([plainInstance, planningInstance])(
  'passes nothing that zod refuses, whichever value is changed, dropped or added (%#)',
  (make) => {
    const instance = make();
    const passed = [];
    const check = (change) => fitsSchema(instance) && passed.push([change, shapeIssues(instance)]);
    for (const node of [...containersOf(instance)]) {
      const added = Array.isArray(node) ? [] : ['unknown', 'constructor'];
      for (const key of [...Object.keys(node), ...added]) {
        const original = node[key];
        for (const value of VALUES) {
          node[key] = value;
          check([key, value]);
        }
        delete node[key];
        check([key]);
        if (!added.includes(key)) node[key] = original;
      }
    }
    expect(passed.length).toBeGreaterThan(100);
    expect(passed.filter(([, issues]) => issues.length > 0)).toEqual([]);
  },
);

it('knows every keyword of the schema, beside its type', () => {
  const NOTES = ['$schema', 'title', 'description', 'definitions', 'type'];
  const bounds = ['minimum', 'maximum'];
  const KNOWN = {
    number: bounds,
    integer: bounds,
    string: ['const', 'enum', 'minLength'],
    array: ['items', 'minItems', 'maxItems'],
    object: ['properties', 'required', 'additionalProperties', 'propertyNames', 'oneOf'],
  };
  const visit = (schema) => {
    const keywords = Object.keys(schema).filter((key) => !NOTES.includes(key));
    if (schema.type) expect(KNOWN[schema.type]).toEqual(expect.arrayContaining(keywords));
    else expect([['anyOf'], ['allOf'], ['$ref']]).toContainEqual(keywords);
    if (schema.propertyNames) expect(schema.propertyNames).toEqual({ type: 'string' });
    const { properties, definitions, anyOf = [], allOf = [], items, additionalProperties } = schema;
    const named = Object.values({ ...properties, ...definitions });
    [...named, ...anyOf, ...allOf, items, additionalProperties].filter(Boolean).forEach(visit);
  };
  visit(jsonSchema());
});
