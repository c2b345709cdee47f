import type { LpResult, LpSolver } from '../../lp/program.js';
import { FLAT_SLOPE } from '../../lp/tolerances.js';
import { NumericalError } from '../../problem/errors.js';
import type {
  Affine,
  RecourseOracle,
  RecourseOutcome,
  RecourseRequest,
} from '../../problem/problem.js';
import type { Graph } from '../graph.js';
import type { Layout } from '../layout.js';
import type { NetworkScenario, PastPrices, PathRow } from '../scenario.js';
import { CutBuilder } from './cut-builder.js';
import { FlowProgram } from './flow-program.js';
import { FlowSolver } from './flow-solver.js';
import { PathRows } from './path-rows.js';
import { Prices } from './prices.js';
import { Shortlist } from './shortlist.js';

/** A path row is forgotten after this many evaluations in which it did not bind. */
const PATH_PATIENCE = 2;
/** The work of pricing one arc for a cut. */
const ARC_WORK = 5;

/** Routes a scenario through the open facilities, and prices every facility for the cut. */
export class NetworkOracle implements RecourseOracle<NetworkScenario> {
  private readonly prices: Prices;
  private readonly flows: FlowProgram;
  private readonly solver: FlowSolver;
  private cutBuilder: CutBuilder | undefined;
  private paths: PathRows | undefined;
  /** The request's x, and 1 for the sink. */
  private readonly openness: Float64Array;

  constructor(
    private readonly layout: Layout,
    private readonly graph: Graph,
    lp: LpSolver,
  ) {
    const prices = (this.prices = new Prices(graph));
    this.flows = new FlowProgram(graph, new Shortlist(graph, prices), prices);
    this.solver = new FlowSolver(graph, this.flows, prices, lp);
    this.openness = new Float64Array(graph.receivers).fill(1);
  }

  evaluate(scenario: NetworkScenario, request: RecourseRequest): RecourseOutcome {
    const { x, direction, want } = request;
    if (scenario.starved.some((facility) => x[facility] > 0)) {
      const gradient = new Float64Array(x.length);
      for (const facility of scenario.starved) gradient[facility] = 1;
      return { status: 'infeasible', cut: { constant: 0, gradient } };
    }
    if (want === 'cut') scenario.values = undefined;
    const result = this.solve(scenario, request);
    if (result.status === 'unbounded') throw new NumericalError('bounded flows came out unbounded');
    const work = this.solver.work + ARC_WORK * this.graph.arcOrigin.length;
    if (result.status === 'infeasible') {
      const cut = want === 'cut' ? this.feasibilityCut(scenario, result.ray) : undefined;
      return { status: 'infeasible', cut, work };
    }
    const { objectives, sizes, solution } = this.measure(scenario, result.values, want);
    if (want !== 'cut') return { status: 'optimal', objectives, solution };
    const cut = this.cut(scenario);
    this.remember(scenario, { direction, sizes, paid: cut.constant });
    return { status: 'optimal', objectives, sizes, cut, work };
  }

  /** A cut starts from the scenario's past. Path rows that the solution violates are added once. */
  private solve(scenario: NetworkScenario, request: RecourseRequest): LpResult {
    const { direction, want, tighten } = request;
    const { prices, solver, openness: x } = this;
    x.set(request.x);
    const past = want === 'cut' ? scenario.past : undefined;
    const applies = ({ receiver }: PathRow): boolean => x[receiver] > 0 && x[receiver] < 1;
    const pathRows = tighten ? scenario.pathRows?.filter(applies) : undefined;
    const factor = prices.begin(scenario, direction, past, pathRows);
    solver.begin(x, factor * (past?.width ?? 0) || undefined);
    const result = solver.solve(scenario);
    if (!tighten || result.status !== 'optimal') return result;
    this.paths ??= new PathRows(this.graph, this.flows);
    const added = this.paths.separate(scenario.supply, x, result.values);
    prices.pathRows.push(...added);
    return added.length > 0 ? solver.solve(scenario, true) : result;
  }

  /** An oracle that only evaluates designs never builds the tables that a cut needs. */
  private cut(scenario: NetworkScenario): Affine {
    this.cutBuilder ??= new CutBuilder(this.layout, this.graph, this.flows, this.prices);
    return this.cutBuilder.cut(scenario);
  }

  private feasibilityCut(scenario: NetworkScenario, ray: Float64Array): Affine {
    const { prices } = this;
    prices.begin(scenario, [0, 0], undefined, prices.pathRows);
    this.flows.readPrices(ray, 'ray');
    const cut = this.cut(scenario);
    // Prices that cancel leave slopes that no master can resolve. A lower slope is as valid.
    const { gradient } = cut;
    const noise = FLAT_SLOPE * gradient.reduce((most, slope) => Math.max(most, Math.abs(slope)), 0);
    gradient.forEach((slope, j) => slope > 0 && slope <= noise && (gradient[j] = 0));
    // The rows stay with the scenario, and a ray's tolls are no start for them.
    for (const row of prices.pathRows) row.toll = 0;
    return cut;
  }

  private measure(
    scenario: NetworkScenario,
    shares: Float64Array,
    want: RecourseRequest['want'],
  ): { objectives: number[]; sizes: number[]; solution: Float64Array | undefined } {
    const { arcOrigin } = this.graph;
    const { arcs, count } = this.flows.shortlist;
    const solution = want === 'solution' ? new Float64Array(arcOrigin.length) : undefined;
    let cost = 0;
    let risk = 0;
    let costTerms = 0;
    for (let column = 0; column < count; column++) {
      if (shares[column] <= 0) continue;
      const arc = arcs[column];
      const amount = shares[column] * scenario.supply[arcOrigin[arc]];
      cost += amount * scenario.cost[arc];
      costTerms += amount * Math.abs(scenario.cost[arc]);
      risk += amount * scenario.risk[arc];
      if (solution) solution[arc] = amount;
    }
    return { objectives: [cost, risk], sizes: [costTerms, risk], solution };
  }

  private remember(
    scenario: NetworkScenario,
    solved: Pick<PastPrices, 'direction' | 'sizes' | 'paid'>,
  ): void {
    const { origin, load, pathRows } = this.prices;
    const past = scenario.past;
    past?.origin.set(origin);
    past?.load.set(load);
    scenario.past = {
      origin: past?.origin ?? origin.slice(),
      load: past?.load ?? load.slice(),
      ...solved,
      width: this.solver.nextWidth(),
    };
    for (const row of pathRows) row.idle = row.toll > 0 ? 0 : row.idle + 1;
    scenario.pathRows = pathRows.filter((row) => row.idle < PATH_PATIENCE);
  }
}
