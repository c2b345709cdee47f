/** Describes a two-stage problem by named variables and constraints. */
import type { OracleSource } from '../general/custom-oracle.js';
import { checkEnumerationLimit, compileDraft } from '../general/draft.js';
import type { Datum, Draft, DraftColumn, DraftRow } from '../general/draft.js';
import type { GeneralModel } from '../general/model.js';
import { generalProblem } from '../general/problem.js';
import type { PreparedModel } from '../pipeline/model.js';
import {
  checkFinite,
  checkList,
  checkName,
  checkObject,
  expected,
  isList,
} from '../problem/arguments.js';
import { InputError } from '../problem/errors.js';
import type { ModelSpec } from '../problem/problem.js';
import { type Model, prepare } from './model.js';
import { oracleSource } from './oracle-source.js';
import {
  fromDistributions,
  fromScenarios,
  HostSampler,
  type ParameterDistribution,
  parameterNames,
  type Sampler,
  type Scenario,
  type Uncertainty,
} from './uncertainty.js';

/** A number, a parameter's name, or `plus + times × parameter`. */
export type Coefficient = number | string | { parameter: string; times?: number; plus?: number };

export type Sense = 'min' | 'max';

export interface ModelSettings {
  name?: string;
  /** Of the one objective, which is called `cost`. Default: `min`. */
  sense?: Sense;
  /** One or two objectives by name, in place of `sense`. */
  objectives?: Record<string, Sense>;
  /** The most scenarios that are enumerated. A model with more must be sampled. */
  enumerationLimit?: number;
}

export interface RecourseVariable<Value = Coefficient> {
  /** Its coefficient in the objective, or one for each objective. Default: 0. */
  cost?: Value | readonly Value[];
  /** Default: 0. */
  min?: Value;
  /** Default: Infinity. */
  max?: Value;
  /** Default: `continuous`. A `binary` one is 0 or 1, as far as `min` and `max` allow. */
  type?: 'continuous' | 'integer' | 'binary';
}

export type FirstStageVariable = RecourseVariable<number>;

export type Terms = Record<string, Coefficient> | Iterable<readonly [string, Coefficient]>;

export type Limits = { min?: Coefficient; max?: Coefficient } | { equals: Coefficient };

interface Column<Value> extends DraftColumn<Value> {
  integer: boolean;
}

interface RecourseColumn extends Column<Datum> {
  /** The random limits of a binary variable, whose bounds are taken by 0 and 1. */
  limits: [side: 'min' | 'max', limit: Datum][];
}

interface Constraint {
  terms: Map<string, Datum>;
  sides: Pick<DraftRow<Datum>, 'rhs' | 'below' | 'above'>;
}

export class ModelBuilder implements Model {
  readonly #name?: string;
  readonly #enumerationLimit: number;
  readonly #objectives: Draft['objectives'];
  readonly #first = new Map<string, Column<number>>();
  readonly #recourse = new Map<string, RecourseColumn>();
  readonly #constraints = new Map<string, Constraint>();
  /** The parameters in order of first use, each with the place of that use. */
  readonly #parameters = new Map<string, { id: number; place: string }>();
  readonly #uncertainty: Uncertainty[] = [];
  #sampler?: HostSampler;
  #oracle?: OracleSource;

  constructor(settings: ModelSettings = {}) {
    checkObject(settings, 'model', ['name', 'sense', 'objectives', 'enumerationLimit']);
    this.#name = settings.name === undefined ? undefined : checkName(settings.name, 'model.name');
    this.#enumerationLimit = checkEnumerationLimit(settings.enumerationLimit);
    this.#objectives = objectivesOf(settings);
  }

  /** A decision that is taken before the parameters are known. */
  firstStage(name: string, variable: FirstStageVariable = {}): this {
    const place = this.#newVariable(name);
    const column = this.#column(name, variable, place, checkFinite);
    if (variable.type === 'binary') {
      [column.lower, column.upper] = [Math.max(0, column.lower), Math.min(1, column.upper)];
    }
    this.#first.set(name, column);
    return this;
  }

  /** A decision that is taken in each scenario. */
  recourse(name: string, variable: RecourseVariable = {}): this {
    const place = this.#newVariable(name);
    const column = this.#column(name, variable, place, (v, at) => this.#datum(v, at));
    this.#recourse.set(
      name,
      variable.type === 'binary' ? binary(column) : { ...column, limits: [] },
    );
    return this;
  }

  /** It holds in every scenario if it has a recourse variable or a parameter. */
  constraint(name: string, terms: Terms, limits: Limits): this {
    const place = `constraint ${JSON.stringify(checkName(name, 'constraint'))}`;
    if (this.#constraints.has(name)) throw InputError.at(place, 'this name is already in use');
    this.#constraints.set(name, {
      terms: this.#terms(terms, place),
      sides: this.#sides(limits, place),
    });
    return this;
  }

  /** Sets the constant term of the objective, or of each objective. */
  constant(value: Coefficient | readonly Coefficient[]): this {
    const offsets = this.#perObjective(value, 'constant', (v, at) => this.#datum(v, at));
    this.#objectives.forEach((objective, i) => (objective.offset = offsets[i]));
    return this;
  }

  /** Lists the joint outcomes of some parameters. Separate lists are independent of each other. */
  scenarios(scenarios: readonly Scenario[]): this {
    this.#uncertainty.push(fromScenarios(scenarios));
    return this;
  }

  /** Gives some parameters independent distributions. */
  distributions(byName: Record<string, ParameterDistribution>): this {
    this.#uncertainty.push(fromDistributions(byName));
    return this;
  }

  /** Draws all the parameters with a function, which runs on the caller's thread. */
  sampler(sampler: Sampler): this {
    this.#sampler = new HostSampler(sampler);
    return this;
  }

  /**
   * Leaves the recourse to a module, which every worker imports.
   * @param data Copied, and handed to the module's default export.
   */
  oracle(module: string | URL, data?: unknown): this {
    this.#oracle = oracleSource(module, data);
    return this;
  }

  [prepare](): PreparedModel {
    const [sampler, oracle] = [this.#sampler, this.#oracle];
    if (sampler && this.#uncertainty.length > 0) {
      throw InputError.at(
        'sampler',
        'a model with a sampler cannot have scenarios or distributions too',
      );
    }
    const parts = sampler ? [sampler.pilot] : this.#uncertainty;
    const layout = parts.flatMap((part) => part.layout);
    const draft = this.#draft(parameterNames(layout));
    if (oracle && draft.columns.length + draft.rows.length > 0) {
      const { name } = draft.columns[0] ?? draft.rows[0];
      throw InputError.at(
        'oracle',
        `it is the whole recourse, so ${JSON.stringify(name)} has no place`,
      );
    }
    const model = compileDraft({ ...draft, blocks: parts.flatMap((part) => part.blocks) });
    const specOf = (packed: GeneralModel): ModelSpec =>
      oracle
        ? { kind: 'module', data: { ...oracle, layout, model: packed } }
        : { kind: 'matrix', data: packed };
    const problem = generalProblem(model);
    if (sampler) delete problem.probabilities;
    if (sampler) delete problem.discrete;
    if (oracle) delete problem.recourseProgram;
    return {
      name: this.#name,
      spec: specOf(model),
      problem,
      warnings: parts.flatMap((part) => part.warnings),
      listing:
        sampler &&
        (async (members, check) => specOf({ ...model, drawn: await sampler.draw(members, check) })),
    };
  }

  #draft(parameters: readonly string[]): Omit<Draft, 'blocks'> {
    if (this.#first.size === 0) throw InputError.at('model', 'it has no first-stage variable');
    const numbers = this.#parameterNumbers(parameters);
    const resolve = (datum: Datum): Datum =>
      typeof datum === 'number' ? datum : { ...datum, parameter: numbers[datum.parameter] };
    const positions = new Map(
      [...this.#first.keys(), ...this.#recourse.keys()].map((name, j) => [name, j]),
    );
    const firstRows: DraftRow<number>[] = [];
    const rows: DraftRow<Datum>[] = [];
    for (const [name, { terms, sides }] of [...this.#constraints, ...this.#limitRows()]) {
      const row = {
        name,
        columns: Array.from(terms.keys(), (variable) => positions.get(variable) as number),
        values: Array.from(terms.values(), resolve),
        rhs: resolve(sides.rhs),
        below: resolve(sides.below),
        above: resolve(sides.above),
      };
      if (isCertain(row) && row.columns.every((j) => j < this.#first.size)) firstRows.push(row);
      else rows.push(row);
    }
    return {
      objectives: this.#objectives.map((objective) => ({
        ...objective,
        offset: resolve(objective.offset),
      })),
      firstColumns: [...this.#first.values()],
      firstRows,
      columns: Array.from(this.#recourse.values(), ({ name, lower, upper, costs, integer }) => ({
        name,
        lower: resolve(lower),
        upper: resolve(upper),
        costs: costs.map(resolve),
        integer,
      })),
      rows,
      enumerationLimit: this.#enumerationLimit,
    };
  }

  *#limitRows(): Generator<[name: string, row: Constraint]> {
    for (const [variable, { limits }] of this.#recourse) {
      for (const [side, limit] of limits) {
        let name = `${variable}.${side}`;
        while (this.#constraints.has(name)) name += '_';
        const [below, above] = side === 'min' ? [limit, Infinity] : [-Infinity, limit];
        yield [name, { terms: new Map([[variable, 1]]), sides: { rhs: 0, below, above } }];
      }
    }
  }

  /** Where each parameter that the model uses stands among those that have values. */
  #parameterNumbers(given: readonly string[]): number[] {
    const numbers = new Map(given.map((name, i) => [name, i]));
    const repeated = given.find((name, i) => numbers.get(name) !== i);
    if (repeated !== undefined) {
      throw InputError.at(
        'model',
        `the parameter ${JSON.stringify(repeated)} is given values twice`,
      );
    }
    return Array.from(this.#parameters, ([name, { place }]) => {
      const number = numbers.get(name);
      if (number !== undefined) return number;
      const message = `no scenario list, distribution or sampler gives the parameter ${JSON.stringify(name)}`;
      throw InputError.at(place, message);
    });
  }

  #newVariable(name: string): string {
    const place = `variable ${JSON.stringify(checkName(name, 'variable'))}`;
    if (this.#first.has(name) || this.#recourse.has(name)) {
      throw InputError.at(place, 'this name is already in use');
    }
    return place;
  }

  #column<Value extends Datum>(
    name: string,
    variable: RecourseVariable,
    place: string,
    read: (value: Coefficient, place: string) => Value,
  ): Column<Value | number> {
    checkObject(variable, place, ['cost', 'min', 'max', 'type']);
    const { cost, min = 0, max = Infinity, type = 'continuous' } = variable;
    if (!['continuous', 'integer', 'binary'].includes(type)) {
      throw expected(`${place}.type`, 'continuous, integer or binary', type);
    }
    return {
      name,
      lower: min === -Infinity ? min : read(min, `${place}.min`),
      upper: max === Infinity ? max : read(max, `${place}.max`),
      costs: this.#perObjective(cost ?? this.#objectives.map(() => 0), `${place}.cost`, read),
      integer: type !== 'continuous',
    };
  }

  #perObjective<Value>(
    given: Coefficient | readonly Coefficient[],
    place: string,
    read: (value: Coefficient, place: string) => Value,
  ): Value[] {
    const count = this.#objectives.length;
    if (count === 1 && !isList(given)) return [read(given as Coefficient, place)];
    return checkList(given as Coefficient[], place, count).map((v, i) => read(v, `${place}[${i}]`));
  }

  #terms(terms: Terms, place: string): Constraint['terms'] {
    const isIterable = Array.isArray(terms) || Symbol.iterator in checkObject(terms, place);
    const pairs = isIterable
      ? (terms as Iterable<readonly [string, Coefficient]>)
      : Object.entries(terms);
    const merged: Constraint['terms'] = new Map();
    for (const pair of pairs) {
      if (!Array.isArray(pair))
        throw expected(place, 'a pair of a variable and a coefficient', pair);
      const [variable, coefficient] = pair as [string, Coefficient];
      const at = `${place}, term ${JSON.stringify(variable)}`;
      if (!this.#first.has(variable) && !this.#recourse.has(variable)) {
        throw InputError.at(at, 'there is no such variable; declare it before the constraint');
      }
      const [datum, earlier] = [this.#datum(coefficient, at), merged.get(variable)];
      if (earlier === undefined) merged.set(variable, datum);
      else if (typeof earlier === 'number' && typeof datum === 'number') {
        merged.set(variable, earlier + datum);
      } else throw InputError.at(at, 'a variable with a random coefficient may appear only once');
    }
    return merged;
  }

  #sides(limits: Limits, place: string): Constraint['sides'] {
    if ('equals' in checkObject(limits, `${place} limits`, ['min', 'max', 'equals'])) {
      const { equals } = checkObject(limits, place, ['equals']) as { equals: Coefficient };
      return { rhs: this.#datum(equals, `${place}.equals`), below: 0, above: 0 };
    }
    const given = limits as { min?: Coefficient; max?: Coefficient };
    if (given.min === undefined && given.max === undefined) {
      throw InputError.at(place, 'give it a min, a max or equals');
    }
    const { min = -Infinity, max = Infinity } = given;
    return {
      rhs: 0,
      below: min === -Infinity ? min : this.#datum(min, `${place}.min`),
      above: max === Infinity ? max : this.#datum(max, `${place}.max`),
    };
  }

  #datum(coefficient: Coefficient, place: string): Datum {
    if (typeof coefficient === 'string') return this.#datum({ parameter: coefficient }, place);
    if (typeof coefficient !== 'object') return checkFinite(coefficient, place);
    const {
      parameter,
      times = 1,
      plus = 0,
    } = checkObject(coefficient, place, ['parameter', 'times', 'plus']);
    const [base, factor] = [
      checkFinite(plus, `${place}.plus`),
      checkFinite(times, `${place}.times`),
    ];
    const known = this.#parameters.get(checkName(parameter, `${place}.parameter`)) ?? {
      id: this.#parameters.size,
      place,
    };
    this.#parameters.set(parameter, known);
    return { parameter: known.id, base, factor };
  }
}

function objectivesOf({ sense, objectives }: ModelSettings): Draft['objectives'] {
  if (sense !== undefined && objectives !== undefined) {
    throw InputError.at('model.sense', 'give either sense or objectives');
  }
  const entries = Object.entries(
    checkObject(objectives ?? { cost: sense ?? 'min' }, 'model.objectives'),
  );
  if (entries.length < 1 || entries.length > 2) {
    throw expected('model.objectives', 'one or two objectives', entries.length);
  }
  return entries.map(([name, given]) => {
    const place = objectives ? `model.objectives.${name}` : 'model.sense';
    if (given !== 'min' && given !== 'max') throw expected(place, 'min or max', given);
    if (name === 'goal' || !/^\p{L}/u.test(name)) {
      throw InputError.at(place, 'a name must begin with a letter, and "goal" is taken');
    }
    return { name, maximised: given === 'max', offset: 0 };
  });
}

/** The lesser of 1 and a parameter is no `Datum`, so a random limit is set aside to become a row. */
function binary({ lower, upper, ...column }: Column<Datum>): RecourseColumn {
  const limits: RecourseColumn['limits'] = [
    ['min', lower],
    ['max', upper],
  ];
  return {
    ...column,
    lower: typeof lower === 'number' ? Math.max(0, lower) : 0,
    upper: typeof upper === 'number' ? Math.min(1, upper) : 1,
    limits: limits.filter(([, limit]) => typeof limit !== 'number'),
  };
}

function isCertain(row: DraftRow<Datum>): row is DraftRow<number> {
  return [row.rhs, row.below, row.above]
    .concat(row.values)
    .every((datum) => typeof datum === 'number');
}
