/**
 * A cut can single out a design only among two-valued variables. So each other integer that the scenarios
 * depend on gets binary digits, x = lower + Σ 2^k · digit k, which the search alone ever sees.
 */
import { effectiveBounds } from '../../problem/first-stage.js';
import type { FirstStage, SparseRow, TwoStageProblem } from '../../problem/problem.js';
import type { SampleEvaluator } from '../../problem/sample-evaluator.js';
import { ScenarioTable } from '../../problem/scenario-table.js';
import type { Solution, Solver, SolveTask } from '../../problem/solver.js';
import { thresholdCount } from '../../problem/tail/thresholds.js';

interface Digit {
  variable: number;
  lower: number;
  power: number;
}

/** Runs a solver on the task with its digits, if it needs any. */
export function inBinaries(task: SolveTask, solve: Solver): ReturnType<Solver> {
  const expansion = new Expansion(task.problem);
  if (expansion.digits.length === 0) return solve(task);
  const { settings, control } = task;
  const stripped = (found?: Solution): Solution | undefined =>
    found && { ...found, design: [...expansion.narrow(found.design)] };
  const widened = (designs?: readonly (readonly number[])[]): number[][] | undefined =>
    designs?.map((design) => expansion.widen(design));
  const outcomes = solve({
    ...task,
    problem: expansion.problem(),
    evaluator: expansion.evaluator(task.evaluator),
    settings: {
      ...settings,
      starts: widened(settings.starts),
      inherited: widened(settings.inherited),
    },
    control: {
      ...control,
      onProgress: (progress) =>
        control.onProgress({ ...progress, incumbent: stripped(progress.incumbent) }),
    },
  });
  return outcomes.map((outcome) => ({ ...outcome, incumbent: stripped(outcome.incumbent) }));
}

class Expansion {
  readonly digits: Digit[] = [];
  /** The digits follow this many variables. Only thresholds come after them, on which no scenario has a slope. */
  private readonly own: number;

  constructor(private readonly given: TwoStageProblem) {
    const { firstStage, integerRecourse, tail } = given;
    const { lower, upper } = effectiveBounds(firstStage);
    this.own = firstStage.names.length - thresholdCount(tail);
    for (const variable of integerRecourse?.linked ?? []) {
      const range = upper[variable] - lower[variable];
      for (let power = 1; range > 1 && power <= range; power *= 2)
        this.digits.push({ variable, lower: lower[variable], power });
    }
  }

  widen(x: readonly number[]): number[] {
    return this.inserted(x, ({ variable, lower, power }) =>
      Number((Math.round(x[variable] - lower) & power) > 0),
    );
  }

  narrow(x: ArrayLike<number>): Float64Array {
    return Float64Array.from(x).filter(
      (_, j) => j < this.own || j >= this.own + this.digits.length,
    );
  }

  problem(): TwoStageProblem {
    const { given, digits, own } = this;
    const kept = given.integerRecourse!.linked.filter((j) =>
      digits.every(({ variable }) => variable !== j),
    );
    return {
      ...given,
      firstStage: this.firstStage(),
      integerRecourse: { linked: [...kept, ...digits.map((_, k) => own + k)] },
      createOracle: (lp) => {
        const oracle = given.createOracle(lp);
        return {
          evaluate: (scenario, request) =>
            oracle.evaluate(scenario, { ...request, x: this.narrow(request.x) }),
        };
      },
    };
  }

  evaluator(inner: SampleEvaluator): SampleEvaluator {
    let table: ScenarioTable | undefined;
    return {
      summaries: () => inner.summaries(),
      evaluate: (pass) => {
        const solved = inner.evaluate({ ...pass, x: this.narrow(pass.x) });
        table ??= new ScenarioTable(solved.scenarios, pass.x.length);
        for (const s of pass.only ?? Array(solved.scenarios).keys()) table.copyLine(s, solved, s);
        return table;
      },
    };
  }

  private firstStage(): FirstStage {
    const { firstStage } = this.given;
    const { names, lower, upper, integer, costs, rows } = firstStage;
    const filled = (values: Float64Array, value: number): Float64Array =>
      Float64Array.from(this.inserted(values, () => value));
    const sums = new Map<number, SparseRow>();
    this.digits.forEach(({ variable, lower: least, power }, k) => {
      const { indices = [variable], values = [1] } = sums.get(variable) ?? {};
      const terms = { indices: [...indices, this.own + k], values: [...values, -power] };
      sums.set(variable, { ...terms, lower: least, upper: least });
    });
    return {
      ...firstStage,
      names: this.inserted(names, ({ variable, power }) => `${names[variable]}.${power}`),
      lower: filled(lower, 0),
      upper: filled(upper, 1),
      integer: this.inserted(integer, () => true),
      costs: costs.map((cost) => filled(cost, 0)),
      rows: [...rows, ...sums.values()],
    };
  }

  private inserted<T>(values: ArrayLike<T>, of: (digit: Digit) => T): T[] {
    return Array.from(values).toSpliced(this.own, 0, ...this.digits.map(of));
  }
}
