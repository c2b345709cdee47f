/** Ranges, distributions and probabilities. */
import { SHARE } from '../../../network/instance/distributions.js';
import type { Range } from '../../../network/instance/distributions.js';
import type { NetworkInstance, Quantity } from '../../../network/instance/instance.js';
import { quote, shareMessage, suggestion, tidy } from '../../../network/instance/issues.js';
import type { Path, Report, Sound } from '../../../network/instance/issues.js';
import { visitQuantities } from '../../../network/instance/quantities.js';
import { FORM_NAMES, LARGEST_NUMBER } from './values.js';

/** Admits thirds and sevenths typed to seven places, and moves no objective by more than this. */
const PROBABILITY_TOLERANCE = 1e-6;

/** Every form's field at once, as the schema admits them. */
interface Forms {
  value?: number;
  values?: number[];
  uniform?: number[];
  triangular?: number[];
  normal?: number[];
  lognormal?: number[];
  discrete?: number[][];
  factor?: string;
}

export function checkNumbers(instance: Sound<NetworkInstance>, report: Report): void {
  const { probabilities } = instance;
  if (probabilities) checkTotal(probabilities, ['probabilities'], report);
  const factors = new Map(instance.factors?.map((factor) => [factor?.id, factor?.value]));

  const checkFactor = (forms: Forms, range: Range, path: Path): void => {
    if (forms.factor === undefined) return;
    if (!factors.has(forms.factor)) {
      const known = [...factors.keys()].filter((id) => id !== undefined);
      const message = `unknown factor ${quote(forms.factor)}${suggestion(forms.factor, known)}`;
      report([...path, 'factor'], message);
    } else if (range === SHARE && topShare(forms, factors.get(forms.factor)) > 1) {
      report(path, `the factor ${quote(forms.factor)} can raise this share above 1`);
    }
  };

  visitQuantities(instance, (quantity, range, path) => {
    if (typeof quantity === 'number') return checkRange(quantity, range, path, report);
    const forms = quantity as Forms;
    const given = FORM_NAMES.filter((name) => name in forms);
    const misspelt = Object.values(forms).includes(undefined);
    if (given.length > 1) report(path, `give one form, not ${given.join(' and ')}`);
    if (given.length === 0 && !misspelt) report(path, `expected one of ${FORM_NAMES.join(', ')}`);
    checkForms(forms, range, path, report);
    checkFactor(forms, range, path);
    if (!forms.values) return;
    const [found, expected] = [forms.values.length, probabilities?.length ?? 1];
    if (found === expected || (!probabilities && 'probabilities' in instance)) return;
    const scenarios = probabilities ? `${expected} probabilities` : 'no "probabilities"';
    report(
      [...path, 'values'],
      `${found} value${found === 1 ? '' : 's'}, but the instance has ${scenarios}`,
    );
  });
}

function checkForms(forms: Forms, range: Range, path: Path, report: Report): void {
  const within = (value: number | undefined, ...steps: Path): void => {
    if (value !== undefined) checkRange(value, range, [...path, ...steps], report);
  };
  within(forms.value, 'value');
  forms.values?.forEach((value, k) => inRange(value, range) || within(value, 'values', k));
  for (const name of ['uniform', 'triangular'] as const) {
    const points = forms[name] ?? [];
    points.forEach((value, k) => within(value, name, k));
    const [low, high] = [points[0], points[points.length - 1]];
    if (low > high) {
      report([...path, name], `the range is reversed: the low end ${low} is above ${high}`);
    } else if (points[1] < low || points[1] > high) {
      report([...path, name], `the most likely value ${points[1]} is outside ${low} to ${high}`);
    }
  }
  for (const name of ['normal', 'lognormal'] as const) {
    const [mean, deviation] = forms[name] ?? [];
    if (name === 'lognormal' && mean <= 0) {
      report([...path, name, 0], `the mean of a lognormal must be above 0, not ${mean}`);
    } else within(mean, name, 0);
    if (deviation < 0) report([...path, name, 1], 'a standard deviation must not be negative');
    if (deviation > LARGEST_NUMBER) report([...path, name, 1], `${deviation} is too large`);
  }
  if (!forms.discrete) return;
  const chances = forms.discrete.map((outcome, k) => {
    const [value, probability] = outcome ?? [];
    within(value, 'discrete', k, 0);
    if (probability === undefined || inRange(probability, SHARE)) return probability;
    report([...path, 'discrete', k, 1], shareMessage(probability));
    return undefined;
  });
  checkTotal(chances, [...path, 'discrete'], report);
}

function inRange(value: number, { min, max }: Range): boolean {
  return value >= min && value <= max && Math.abs(value) <= LARGEST_NUMBER;
}

function checkRange(value: number, range: Range, path: Path, report: Report): void {
  if (inRange(value, range)) return;
  if (range === SHARE) report(path, shareMessage(value));
  else report(path, `${value} ${value < range.min ? 'must not be negative' : 'is too large'}`);
}

function checkTotal(chances: readonly (number | undefined)[], path: Path, report: Report): void {
  // A missing entry has been reported already, and makes the total NaN.
  const total = chances.reduce<number>((sum, chance) => sum + (chance ?? NaN), 0);
  if (Math.abs(total - 1) > PROBABILITY_TOLERANCE) {
    report(path, `the probabilities add up to ${tidy(total)}, not 1`);
  }
}

/** The largest product of a share and its factor. Two lists of values move together. */
function topShare(share: Forms, factor: Sound<Quantity> | undefined): number {
  const listed = typeof factor === 'object' ? (factor as Forms).values : undefined;
  if (!share.values || !listed) return Math.min(1, top(share)) * top(factor);
  return top({ values: share.values.map((value, k) => Math.min(1, value) * listed[k]) });
}

/** The largest number that a quantity can draw, before its factor. */
function top(quantity: Sound<Quantity> | undefined): number {
  if (typeof quantity !== 'object') return quantity ?? 0;
  const { value, values, uniform, triangular, normal, lognormal, discrete } = quantity as Forms;
  if (normal ?? lognormal) return Infinity;
  const points = values ?? uniform ?? triangular ?? discrete?.map((outcome) => outcome?.[0]) ?? [];
  return points.reduce((most, point) => Math.max(most, point), value ?? 0);
}
