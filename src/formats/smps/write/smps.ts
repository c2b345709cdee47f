/**
 * One objective of any problem, on one sample, as SMPS. It keeps to what most readers know: implicit
 * periods, and scenarios that branch from the root and change no bound or range.
 */
import { InputError } from '../../../problem/errors.js';
import type { Formulation, RecourseProgram, TwoStageProblem } from '../../../problem/problem.js';
import { type Sample, sampleMembers, scenarioSource } from '../../../problem/sample.js';
import type { SmpsFiles } from '../parse.js';
import { constantColumn, type FlatModel, type FlatRow, OBJECTIVE, sidesOf } from './flat-model.js';
import { mpsLines, record } from './mps.js';
import { Names, renamings } from './names.js';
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
  private readonly names = new Names('mps');
  private readonly core: FlatModel;
  private readonly sign: number;
  /** The first scenario, which gives the core its names and its numbers. */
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
      periodLine(core.columns[0].name, rows > 0 ? core.rows[0].name : OBJECTIVE, PERIODS[0]),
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
    core.rows = stage.rows.flatMap(({ name = 'first_stage', indices, values, lower, upper }) =>
      sidesOf(lower, upper).map((side) => ({ name: names.unique(name), ...side, indices, values })),
    );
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
    ranges.costs.forEach((range, k) => {
      const name = names.unique(shape.columnName(k));
      const cost = this.cell(name, OBJECTIVE, range, (s) => sign * s.costs[k]);
      const [lower, upper] = [ranges.lower[k].least, ranges.upper[k].most];
      core.columns.push({ name, lower, upper, cost, integer: false });
    });
    ranges.rowLower.forEach((_, r) => {
      const name = shape.rowName(r);
      for (const [type, side] of survey.sides(r)) {
        const row = this.addRow(name, type, ranges[side][r], (s) => s[side][r]);
        const entries = survey.entries(r);
        row.indices = entries.map(([column]) => column);
        row.values = entries.map(([column, range]) =>
          this.cell(
            core.columns[column].name,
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
    const name = this.names.unique(given);
    const row = { name, type, rhs: this.cell('RHS', name, range, get), indices: [], values: [] };
    this.core.rows.push(row);
    return row;
  }

  /** Notes a number for the stoch file if it varies, and returns its value for the core. */
  private cell(owner: string, row: string, { least, most }: Range, get: Getter): number {
    if (least !== most) this.random.push({ owner, row, get });
    return get(this.first);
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
