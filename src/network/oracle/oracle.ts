import { type LpResult, type LpSolver, workOf } from '../../lp/program.js';
import { NumericalError } from '../../problem/errors.js';
import type { RecourseOracle, RecourseOutcome, RecourseRequest } from '../../problem/problem.js';
import type { Graph } from '../graph.js';
import type { Layout } from '../layout.js';
import type { NetworkScenario, PathRow } from '../scenario.js';
import { CutBuilder } from './cut-builder.js';
import { FlowProgram } from './flow-program.js';
import { PathRows } from './path-rows.js';
import { Prices } from './prices.js';
import { Shortlist } from './shortlist.js';

const E = (n: string, d: number): number => +(process.env[n] ?? d);
/** How often one evaluation adds path rows and solves again. */
const PATH_ROUNDS = E('PR', 1);
/** A path row is forgotten after this many evaluations in which it did not bind. */
const PATH_PATIENCE = E('PP', 2);
/** With no more open facilities than this, a shortlist saves nothing. */
const FEW_CHOICES = E('FC', 6);
/** Without a past, the shortlist's width is this share of a source's least cost. */
const FIRST_WIDTH = E('FW', 0.1);
/** Prices may move by this many widths before the shortlist is drawn up again. */
const REACH = E('RE', 3);
/** The next solve starts with this share of the width that sufficed. */
const NARROWING = E('NA', 0.6);
const WIDEN = E('WI', 2);
const LAZY = E('LAZY', 0), NB = E('NB', 0.95), CL = E('CL', 30);
const DR = E('DR', 0), DM = E('DM', 0), OV = E('OV', 4);
const ARC_WORK = 5;
const MOST_ROUNDS = 20;
export const ST = { rounds: 0, reach: 0, fall: 0 };

/** Routes a scenario through the open facilities, and prices every facility for the cut. */
export class NetworkOracle implements RecourseOracle<NetworkScenario> {
  private readonly prices: Prices;
  private readonly shortlist: Shortlist;
  private readonly flows: FlowProgram;
  private readonly cutBuilder: CutBuilder;
  private paths: PathRows | undefined;
  private width = 0;
  private work = 0;

  constructor(
    layout: Layout,
    private readonly graph: Graph,
    private readonly lp: LpSolver,
  ) {
    this.prices = new Prices(graph);
    this.shortlist = new Shortlist(graph, this.prices);
    this.flows = new FlowProgram(layout, graph, this.shortlist, this.prices);
    this.cutBuilder = new CutBuilder(layout, graph, this.flows, this.prices);
  }

  evaluate(scenario: NetworkScenario, request: RecourseRequest): RecourseOutcome {
    const { x, direction, want, tighten } = request;
    const { prices } = this;
    if (scenario.starved.some((facility) => x[facility] > 0)) {
      const gradient = new Float64Array(x.length);
      for (const facility of scenario.starved) gradient[facility] = 1;
      return { status: 'infeasible', cut: { constant: 0, gradient } };
    }
    if (want === 'cut') scenario.values = undefined;
    const past = want === 'cut' ? scenario.past : undefined;
    const applies = ({ receiver }: PathRow): boolean => x[receiver] > 0 && x[receiver] < 1;
    const pathRows = tighten ? scenario.pathRows?.filter(applies) : undefined;
    const factor = (this.factor = prices.begin(scenario, direction, past, pathRows));
    this.shortlist.begin(scenario, x);
    this.width = factor * (past?.width ?? 0) || FIRST_WIDTH * this.typicalCost(scenario);
    this.work = 0;
    let result = this.solve(scenario, x);
    for (let round = 0; tighten && round < PATH_ROUNDS && result.status === 'optimal'; round++) {
      this.paths ??= new PathRows(this.graph, this.flows);
      const added = this.paths.separate(scenario.supply, x, result.values);
      if (added.length === 0) break;
      prices.pathRows.push(...added);
      if (LAZY) break;
      result = this.solve(scenario, x, true);
    }
    if (result.status === 'unbounded') throw new NumericalError('bounded flows came out unbounded');
    const work = this.work + this.shortlist.work + ARC_WORK * this.graph.arcOrigin.length;
    if (result.status === 'infeasible') {
      if (want !== 'cut') return { status: 'infeasible' };
      prices.begin(scenario, [0, 0], undefined, prices.pathRows);
      this.flows.readPrices(result.ray, 'ray');
      const cut = this.cutBuilder.cut(scenario);
      for (const row of prices.pathRows) row.toll = 0;
      return { status: 'infeasible', cut, work };
    }

    const { objectives, sizes, solution } = this.measure(scenario, result.values, want);
    if (want !== 'cut') return { status: 'optimal', objectives, solution };
    const cut = this.cutBuilder.cut(scenario);
    this.remember(scenario, direction, sizes);
    return { status: 'optimal', objectives, sizes, cut, work };
  }

  /** Solves over ever wider shortlists, until no other arc is wanted. It leaves the prices at the optimum's. */
  private solve(scenario: NetworkScenario, x: Float64Array, isListed = false): LpResult {
    const { shortlist, flows, lp } = this;
    for (let round = 0; lp.solveSets; round++) {
      const isAll = round >= MOST_ROUNDS || shortlist.choices <= FEW_CHOICES || !(this.width > 0);
      if (round > 0 || !isListed) shortlist.select(isAll ? Infinity : this.width);
      flows.build(scenario, x);
      ST.rounds++;
      const reach = shortlist.isWhole ? undefined : flows.reach(REACH * this.width);
      const result = lp.solveSets(flows.program, flows.startingPrices(), reach);
      if (!result) break;
      this.work += result.work;
      if (result.status === 'out-of-reach') {
        ST.reach++;
        flows.readPrices(result.rowDuals, 'unfinished');
        this.width *= Math.min(OV, Math.max(WIDEN, result.overshoot));
        continue;
      }
      if (result.status === 'optimal') flows.readPrices(result.rowDuals, 'optimum');
      if (result.status === 'optimal' ? shortlist.suffices() : shortlist.isWhole) return result;
      this.width *= result.status === 'optimal' ? WIDEN : 4;
    }
    ST.fall++;
    shortlist.select(Infinity);
    flows.build(scenario, x);
    const result = lp.solve(flows.program, flows.cheapestColumns());
    this.work += workOf(flows.program, result);
    if (result.status === 'optimal') flows.readPrices(result.rowDuals, 'optimum');
    return result;
  }

  /** The mean over the sources of their cheapest arc's cost per unit. */
  private typicalCost({ supply }: NetworkScenario): number {
    const { arcOrigin, sourceOrigins } = this.graph;
    const { cost } = this.prices;
    const cheapest = new Float64Array(supply.length).fill(Infinity);
    for (let arc = 0; arc < cost.length; arc++) {
      if (cost[arc] < cheapest[arcOrigin[arc]]) cheapest[arcOrigin[arc]] = cost[arc];
    }
    let sum = 0;
    for (let o = 0; o < sourceOrigins; o++) if (cheapest[o] < Infinity) sum += Math.abs(cheapest[o]);
    return sum / sourceOrigins;
  }

  private measure(
    scenario: NetworkScenario,
    shares: Float64Array,
    want: RecourseRequest['want'],
  ): { objectives: number[]; sizes: number[]; solution: Float64Array | undefined } {
    const { arcOrigin } = this.graph;
    const { arcs, count } = this.shortlist;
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

  private nextWidth(past: NetworkScenario['past']): number {
    if (!past) return this.width * E('W0', 0.3);
    const { columns, rows, sets } = this.flows.program;
    if (this.shortlist.choices <= FEW_CHOICES) return this.width;
    return this.width * (this.shortlist.isWhole || columns > CL * (rows - sets) ? NARROWING : NB);
  }
  private factor = 0;

  private remember(scenario: NetworkScenario, direction: readonly number[], sizes: number[]): void {
    const { origin, load, pathRows } = this.prices;
    const past = scenario.past;
    const width = this.nextWidth(past);
    past?.origin.set(origin);
    past?.load.set(load);
    scenario.past = {
      origin: past?.origin ?? origin.slice(),
      load: past?.load ?? load.slice(),
      direction,
      sizes,
      width,
    };
    for (const row of pathRows) row.idle = row.toll > 0 ? 0 : row.idle + 1;
    scenario.pathRows = pathRows.filter((row) => row.idle < PATH_PATIENCE);
  }
}
