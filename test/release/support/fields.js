/** Their keys are the names in one design, not fields of the format. */
const KEYED_BY_VARIABLE = /\.(variables|fixed)$/;

function* walk(value, path) {
  if (value === null) return yield [path, 'null'];
  yield [path, Array.isArray(value) ? 'array' : typeof value];
  if (typeof value !== 'object') return;
  const isList = Array.isArray(value) || KEYED_BY_VARIABLE.test(path);
  for (const [key, item] of Object.entries(value)) {
    yield* walk(item, isList ? `${path}[]` : `${path}.${key}`);
  }
}

/** The paths of `before` that `now` lacks, or holds with another type. A null may gain a value. */
export function lostFields(before, now) {
  const kept = new Set([...walk(now, '$')].flatMap(([path, type]) => [path, `${path}: ${type}`]));
  const wanted = [...walk(before, '$')].map(([path, type]) =>
    type === 'null' ? path : `${path}: ${type}`,
  );
  return [...new Set(wanted)].filter((field) => !kept.has(field));
}
