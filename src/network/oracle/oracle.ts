import { type LpResult, type LpSolver, workOf } from '../../lp/program.js';
import { NumericalError } from '../../problem/errors.js';
import type { RecourseOracle, RecourseOutcome, RecourseRequest } from '../../problem/problem.js';
import type { Graph } from '../graph.js';
import type { Layout } from '../layout.js';
import type { NetworkScenario, PathRow } from '../scenario.js';
import { CutBuilder } from './cut-builder.js';
import { FlowProgram } from './flow-program.js';
import { PathRows } from './path-rows.js';

/** How often one evaluation adds path rows and solves again. */
const PATH_ROUNDS = 1;
/** A path row is forgotten after this many evaluations in which it did not bind. */
const PATH_PATIENCE = 2;

/** The work of pricing one arc for a cut. */
const ARC_WORK = 4;

/** Routes a scenario through the open facilities, and prices every facility for the cut. */
export class NetworkOracle implements RecourseOracle<NetworkScenario> {
  private readonly paths: PathRows;
  private readonly flows: FlowProgram;
  private readonly cutBuilder: CutBuilder;

  constructor(
    layout: Layout,
    private readonly graph: Graph,
    private readonly lp: LpSolver,
  ) {
    this.paths = new PathRows(graph);
    this.flows = new FlowProgram(layout, graph, this.paths);
    this.cutBuilder = new CutBuilder(layout, graph, this.flows, this.paths);
  }

  evaluate(scenario: NetworkScenario, request: RecourseRequest): RecourseOutcome {
    const { x, direction, want } = request;
    const { flows, cutBuilder } = this;
    if (scenario.starved.some((facility) => x[facility] > 0)) {
      const gradient = new Float64Array(x.length);
      for (const facility of scenario.starved) gradient[facility] = 1;
      return { status: 'infeasible', cut: { constant: 0, gradient } };
    }
    flows.build(scenario, x, direction);
    const result =
      want === 'cut'
        ? this.solveWarm(scenario, request)
        : this.lp.solve(flows.program, flows.start());
    if (result.status === 'unbounded') throw new NumericalError('bounded flows came out unbounded');
    const solves = request.tighten ? PATH_ROUNDS + 1 : 1;
    const work = solves * workOf(flows.program, result) + ARC_WORK * this.graph.arcOrigin.length;
    if (result.status === 'infeasible') {
      const cut = want === 'cut' ? cutBuilder.cut(scenario, [0, 0], result.ray, 1) : undefined;
      return { status: 'infeasible', cut, work };
    }

    const { arcOrigin } = this.graph;
    const solution = want === 'solution' ? new Float64Array(arcOrigin.length) : undefined;
    const { values } = result;
    let cost = 0;
    let risk = 0;
    let costTerms = 0;
    for (let column = 0, { columns } = flows.program; column < columns; column++) {
      if (values[column] <= 0) continue;
      const arc = flows.arcOf[column];
      const amount = values[column] * scenario.supply[arcOrigin[arc]];
      cost += amount * scenario.cost[arc];
      costTerms += amount * Math.abs(scenario.cost[arc]);
      risk += amount * scenario.risk[arc];
      if (solution) solution[arc] = amount;
    }
    if (want !== 'cut') return { status: 'optimal', objectives: [cost, risk], solution };
    const cut = cutBuilder.cut(scenario, direction, result.rowDuals, flows.costUnit);
    return { status: 'optimal', objectives: [cost, risk], sizes: [costTerms, risk], cut, work };
  }

  /** Starts from the scenario's last basis, and leaves it the new one. */
  private solveWarm(scenario: NetworkScenario, { x, tighten }: RecourseRequest): LpResult {
    const { flows, lp } = this;
    scenario.values = undefined;
    const result = tighten
      ? this.solveWithPathRows(scenario, x)
      : lp.solve(flows.program, flows.start(scenario.basis));
    if (result.status !== 'optimal') return result;
    if (!tighten) scenario.pathRows = undefined;
    scenario.basis = flows.portable(result.basis);
    return result;
  }

  /** Starts from the scenario's last path rows too, and leaves it the new ones. */
  private solveWithPathRows(scenario: NetworkScenario, x: Float64Array): LpResult {
    const { flows, paths, lp } = this;
    const applies = ({ receiver }: PathRow): boolean => x[receiver] > 0 && x[receiver] < 1;
    const kept = (scenario.pathRows ?? []).filter(applies);
    flows.addPathRows(
      scenario,
      x,
      kept.filter((row) => row.idle === 0),
    );
    const start = flows.start(scenario.basis);
    const slack = flows.addPathRows(
      scenario,
      x,
      kept.filter((row) => row.idle > 0),
    );
    let result = lp.solve(flows.program, Int32Array.from([...start, ...slack]));
    for (let round = 0; round < PATH_ROUNDS && result.status === 'optimal'; round++) {
      const added = flows.addPathRows(
        scenario,
        x,
        paths.separate(flows, scenario, x, result.values),
      );
      if (added.length === 0) break;
      result = lp.solve(flows.program, Int32Array.from([...result.basis, ...added]));
    }
    if (result.status !== 'optimal') return result;
    const basic = new Set(result.basis.filter((id) => ~id >= flows.firstPathRow));
    flows.pathRows.forEach(
      (row, k) => (row.idle = basic.has(~(flows.firstPathRow + k)) ? row.idle + 1 : 0),
    );
    scenario.pathRows = flows.pathRows.filter((row) => row.idle < PATH_PATIENCE);
    return result;
  }
}
