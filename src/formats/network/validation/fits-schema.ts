/**
 * Recognises an instance of the right shape by the published JSON Schema, which is generated from
 * zod's. Loading zod takes as long as a small solve, so it is left to word the faults.
 */
import { readFileSync } from 'node:fs';
import { isObject } from './values.js';

/** The keywords that zod's schema turns into. A test fails if the file has any other. */
interface Schema {
  type?: 'object' | 'array' | 'string' | 'number' | 'integer';
  const?: string;
  enum?: string[];
  minimum?: number;
  maximum?: number;
  minLength?: number;
  items?: Schema;
  minItems?: number;
  maxItems?: number;
  properties?: Record<string, Schema>;
  required?: string[];
  additionalProperties?: Schema | false;
  anyOf?: Schema[];
  allOf?: Schema[];
  $ref?: string;
  definitions?: Record<string, Schema>;
}

const FILE = new URL('../../../../schema/network.schema.json', import.meta.url);
const ROOT = JSON.parse(readFileSync(FILE, 'utf8')) as Schema;

/** True means that zod would find no fault. False only means that zod must be asked. */
export function fitsSchema(data: unknown): boolean {
  return fits(data, ROOT);
}

function fits(value: unknown, schema: Schema | false | undefined): boolean {
  if (!schema) return false;
  const { minimum = -Infinity, maximum = Infinity } = schema;
  switch (schema.type) {
    case 'number':
    case 'integer':
      if (typeof value !== 'number' || !(value >= minimum && value <= maximum)) return false;
      return schema.type === 'number' ? Number.isFinite(value) : Number.isInteger(value);
    case 'string':
      if (typeof value !== 'string' || value.length < (schema.minLength ?? 0)) return false;
      return value === (schema.const ?? value) && (schema.enum?.includes(value) ?? true);
    case 'array':
      return Array.isArray(value) && listFits(value, schema);
    case 'object':
      return isObject(value) && objectFits(value as Record<string, unknown>, schema);
    default:
      if (schema.anyOf) return schema.anyOf.some((one) => fits(value, one));
      if (schema.allOf) return schema.allOf.every((one) => fits(value, one));
      return fits(value, ROOT.definitions?.[schema.$ref?.slice('#/definitions/'.length) ?? '']);
  }
}

function listFits(list: unknown[], { items, minItems = 0, maxItems = Infinity }: Schema): boolean {
  if (list.length < minItems || list.length > maxItems) return false;
  // Unlike `every`, a loop visits the holes.
  for (const item of list) if (!fits(item, items)) return false;
  return true;
}

/** Like zod, it leaves each `oneOf` to check-numbers.ts and check-facilities.ts. */
function objectFits(object: Record<string, unknown>, schema: Schema): boolean {
  const { properties, required, additionalProperties } = schema;
  if (Object.getPrototypeOf(object) !== Object.prototype) return false;
  if (required && !required.every((key) => Object.hasOwn(object, key))) return false;
  for (const key of Object.keys(object)) {
    // zod has rules of its own for names such as `constructor` and `__proto__`.
    if (key in Object.prototype) return false;
    if (!fits(object[key], properties?.[key] ?? additionalProperties)) return false;
  }
  return true;
}
