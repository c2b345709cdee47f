/**
 * One objective of any problem, on one sample, as SMPS. It keeps to what most readers know: implicit
 * periods that each have a column and a constraint, and scenarios that branch from the root and
 * change no bound or range.
 */
import { InputError } from '../../../problem/errors.js';
import type { Formulation, RecourseProgram, TwoStageProblem } from '../../../problem/problem.js';
import { type Sample, sampleMembers, scenarioSource } from '../../../problem/sample.js';
import type { SmpsFiles } from '../parse.js';
import { constantColumn, type FlatModel, type FlatRow, OBJECTIVE, sidesOf } from './flat-model.js';
import { mpsLines, record } from './mps.js';
import { renamings, SmpsNames } from './names.js';
import { type Range, type Snapshot, snapshotOf, Survey } from './survey.js';

export interface SmpsExport {
  problem: TwoStageProblem;
  name: string;
  sample: Sample;
  objective: number;
  formulation: Formulation;
}

type Getter = (snapshot: Snapshot) => number;

const PERIODS = ['STAGE1', 'STAGE2'];

/** The lines of the core, time and stoch files. */
export function smpsLines(task: SmpsExport): SmpsFiles<Iterable<string>> {
  return new SmpsWriter(task).files();
}

class SmpsWriter {
  private readonly names = new SmpsNames();
  private readonly core: FlatModel;
  private readonly sign: number;
  /** The first scenario, which gives the core its names and most of its numbers. */
  private readonly shape: RecourseProgram;
  private readonly first: Snapshot;
  /** The numbers that differ between scenarios, each with the two names that SMPS gives it. */
  private readonly random: { owner: string; row: string; get: Getter }[] = [];

  constructor(private readonly task: SmpsExport) {
    const { problem, objective, name } = task;
    const { maximised } = problem.objectives[objective];
    this.sign = maximised ? -1 : 1;
    this.core = { name: this.names.safe(name), maximised, columns: [], rows: [], comments: [] };
    [[this.shape]] = this.scenarios();
    this.first = snapshotOf(this.shape, objective);
  }

  files(): SmpsFiles<Iterable<string>> {
    const { core, task } = this;
    this.addFirstStage();
    const [columns, rows] = [core.columns.length, core.rows.length];
    this.addRecourse(this.survey());
    const time = [
      `TIME          ${core.name}`,
      'PERIODS       IMPLICIT',
      periodLine(core.columns[0].name, core.rows[0].name, PERIODS[0]),
      periodLine(core.columns[columns].name, core.rows[rows].name, PERIODS[1]),
      'ENDATA',
    ];
    const offset = this.sign * task.problem.firstStage.offsets[task.objective];
    return [mpsLines(core, offset), time, this.stochLines()];
  }

  private *scenarios(): Generator<[RecourseProgram, probability: number]> {
    const { problem, sample, formulation } = this.task;
    if (!problem.recourseProgram) {
      throw InputError.at('model', 'its recourse is an oracle, which cannot be written to a file');
    }
    for (const member of sampleMembers(problem, sample)) {
      const program = problem.recourseProgram(
        problem.scenario(scenarioSource(member)),
        formulation,
      );
      yield [program, member.probability];
    }
  }

  private addFirstStage(): void {
    const { core, names, task } = this;
    const stage = task.problem.firstStage;
    core.columns = stage.names.map((name, j) => ({
      name: names.unique(name),
      lower: stage.lower[j],
      upper: stage.upper[j],
      cost: this.sign * stage.costs[task.objective][j],
      integer: stage.integer[j],
    }));
    core.comments = renamings(stage.names, core.columns);
    if (core.columns.length === 0) core.columns.push(constantColumn(names, 0));
    core.rows = stage.rows.flatMap(({ name = 'first_stage', indices, values, lower, upper }) =>
      sidesOf(lower, upper).map((side) => ({ name: names.unique(name), ...side, indices, values })),
    );
    if (core.rows.length > 0) return;
    // SCIP drops free rows, and gives the core's first constraint to the first period in any case.
    const name = names.unique('first_stage');
    core.rows.push({ name, type: 'L', rhs: 1, indices: [], values: [] });
  }

  /** Finds, in one pass over the scenarios, the range of every number. */
  private survey(): Survey {
    const survey = new Survey();
    for (const [program] of this.scenarios()) survey.add(snapshotOf(program, this.task.objective));
    return survey;
  }

  private addRecourse(survey: Survey): void {
    const { core, names, shape, sign } = this;
    const { ranges } = survey;
    const [variables, firstRows] = [core.columns.length, core.rows.length];
    // A column that only fills an empty first stage moves the recourse's along.
    const shift = variables - this.task.problem.firstStage.names.length;
    ranges.costs.forEach((range, k) => {
      const name = names.unique(shape.columnName(k));
      const cost = this.cell(name, OBJECTIVE, range, (s) => sign * s.costs[k]);
      const [lower, upper] = [ranges.lower[k].least, ranges.upper[k].most];
      core.columns.push({ name, lower, upper, cost, integer: shape.integer?.[k] === 1 });
    });
    ranges.rowLower.forEach((_, r) => {
      const name = shape.rowName(r);
      for (const [type, side] of survey.sides(r)) {
        const row = this.addRow(name, type, ranges[side][r], (s) => s[side][r]);
        const entries = survey.entries(r);
        row.indices = entries.map(([column]) => column + shift);
        row.values = entries.map(([column, range]) =>
          this.cell(
            core.columns[column + shift].name,
            row.name,
            range,
            (s) => s.entries[r].get(column) ?? 0,
          ),
        );
      }
    });
    ranges.lower.forEach((_, k) => {
      const name = shape.columnName(k);
      for (const [type, side] of [
        ['G', 'lower'],
        ['L', 'upper'],
      ] as const) {
        const range = ranges[side][k];
        if (range.least === range.most) continue;
        const row = this.addRow(`${name}.${side}`, type, range, (s) => s[side][k]);
        [row.indices, row.values] = [[variables + k], [1]];
      }
    });

    const { offset } = survey;
    const isEmpty = core.columns.length === variables || core.rows.length === firstRows;
    if (!isEmpty && offset.least === 0 && offset.most === 0) return;
    const column = constantColumn(names, 0);
    column.cost = this.cell(column.name, OBJECTIVE, offset, (s) => sign * s.offset);
    const indices = [core.columns.push(column) - 1];
    core.rows.push({ name: names.unique('constant'), type: 'E', rhs: 1, indices, values: [1] });
  }

  private addRow(given: string, type: FlatRow['type'], range: Range, get: Getter): FlatRow {
    const name = this.names.uniqueRow(given);
    const row = { name, type, rhs: this.cell('RHS', name, range, get), indices: [], values: [] };
    this.core.rows.push(row);
    return row;
  }

  /**
   * Notes a number for the stoch file if it varies, and returns its value for the core. Every
   * scenario replaces that value, so it only has to keep the place: SCIP drops an entry of zero,
   * and tells which side of a row to replace by which is finite.
   */
  private cell(owner: string, row: string, { least, most }: Range, get: Getter): number {
    const value = get(this.first);
    if (least === most) return value;
    this.random.push({ owner, row, get });
    return [value, least, most].find((one) => one !== 0 && Number.isFinite(one)) ?? 0;
  }

  private *stochLines(): Generator<string> {
    yield* [`STOCH         ${this.core.name}`, 'SCENARIOS     DISCRETE'];
    let count = 0;
    for (const [program, probability] of this.scenarios()) {
      const snapshot = snapshotOf(program, this.task.objective);
      yield `${record('SC', `S${++count}`, 'ROOT', probability).padEnd(37)}  ${PERIODS[1]}`;
      for (const { owner, row, get } of this.random) yield record('', owner, row, get(snapshot));
    }
    yield 'ENDATA';
  }
}

function periodLine(column: string, row: string, period: string): string {
  return `${record('', column, row).padEnd(37)}  ${period}`;
}
