/**
 * A plain branch and bound on certified LPs. It is far slower than HiGHS's search, but an integer is
 * whole only when it is exactly so, and every bound is proven.
 */
import { Interrupted, throwIfInterrupted } from '../interruption.js';
import { type Basis, LpFailure, type LpSolver } from '../program.js';
import { BoundQueue } from './bound-queue.js';
import { DepthBudget } from './depth-budget.js';
import type { MipOptions, MipResult, MixedProgram, Solution } from './program.js';
import { better, boundOf, completed, cutoffOf } from './solution.js';

/** A point this close to whole is worth completing. */
const NEARLY_WHOLE = 1e-4;

interface Node {
  bound: number;
  depth: number;
  /** By integer column. */
  lower: Float64Array;
  upper: Float64Array;
  basis?: Basis;
}

export class CertifiedSearch {
  /** Whether a node was set aside for its depth. */
  wentTooDeep = false;
  private readonly integers: number[];
  private readonly depths: DepthBudget;
  private readonly queue = new BoundQueue<Node>();
  private current: Node | undefined;
  private discarded = Infinity;
  private nodes = 0;
  private descends = false;

  /** @param best A solution that is already known. */
  constructor(
    private readonly program: MixedProgram,
    private readonly lp: LpSolver,
    private readonly options: MipOptions,
    private best?: Solution,
  ) {
    this.integers = [...program.integer.keys()].filter((j) => program.integer[j]);
    this.depths = new DepthBudget([...this.integers.keys()]);
    const [lower, upper] = [program.lower, program.upper].map((side) =>
      Float64Array.from(this.integers, (j) => side[j]),
    );
    this.current = { bound: -Infinity, depth: 0, lower, upper };
  }

  run(mostNodes: number): MipResult {
    try {
      while (this.nodes < mostNodes && (this.current ??= this.queue.pop())) {
        throwIfInterrupted();
        const [next, other] = this.explore(this.current);
        if (this.descends) return this.anyPoint(mostNodes);
        if (other) this.queue.push(other);
        this.current = next && !this.depths.isDeep(next) ? next : undefined;
        if (next && !this.current) this.queue.push(next);
        this.options.watch(this.state);
      }
    } catch (error) {
      if (!(error instanceof Interrupted)) throw error;
      return { ...this.state, status: 'stopped' };
    }
    const { state, best } = this;
    const isClosed = state.bound >= cutoffOf(best, this.options.relativeGap);
    return { ...state, status: !isClosed ? 'unproven' : best ? 'optimal' : 'infeasible' };
  }

  private get state(): Omit<MipResult, 'status'> {
    const { best, nodes, discarded, queue, current } = this;
    return { best, nodes, bound: Math.min(discarded, queue.bound, current?.bound ?? Infinity) };
  }

  /** The relaxation has a ray, so the program is unbounded if it has a point at all. */
  private anyPoint(mostNodes: number): MipResult {
    const free = { ...this.program, cost: new Float64Array(this.program.columns), offset: 0 };
    const search = new CertifiedSearch(free, this.lp, { ...this.options, watch() {} });
    const { status, best, nodes } = search.run(mostNodes - this.nodes);
    this.wentTooDeep = search.wentTooDeep;
    const bound = status === 'infeasible' ? Infinity : -Infinity;
    return { status: best ? 'unbounded' : status, bound, nodes: this.nodes + nodes };
  }

  /** The children of a node, the more promising first, or none if it is set aside. */
  private explore(node: Node): Node[] {
    const isTooDeep = !this.depths.allows(node);
    this.wentTooDeep ||= isTooDeep;
    try {
      const children = isTooDeep || this.isBeaten(node) ? undefined : this.boundAndSplit(node);
      if (children) return children;
    } catch (error) {
      if (!(error instanceof LpFailure)) throw error;
    }
    this.discarded = Math.min(this.discarded, node.bound);
    return [];
  }

  private isBeaten({ bound }: Node): boolean {
    return bound >= cutoffOf(this.best, this.options.relativeGap);
  }

  private boundAndSplit(node: Node): Node[] | undefined {
    const { program, integers, lp } = this;
    const [lower, upper] = [program.lower.slice(), program.upper.slice()];
    integers.forEach((j, k) => ([lower[j], upper[j]] = [node.lower[k], node.upper[k]]));
    this.nodes++;
    const result = lp.solve({ ...program, lower, upper }, node.basis);
    this.descends = result.status === 'unbounded';
    if (result.status === 'infeasible') node.bound = Infinity;
    if (result.status !== 'optimal') return undefined;
    node.bound = Math.max(node.bound, boundOf(program, result));
    if (this.isBeaten(node)) return undefined;

    const { basis } = result;
    const point = result.values.slice(0, program.columns);
    const distances = integers.map((j) => Math.abs(point[j] - Math.round(point[j])));
    const k = distances.reduce((far, distance, i) => (distance > distances[far] ? i : far), 0);
    if (!(distances[k] > NEARLY_WHOLE)) {
      this.best = better(this.best, completed(program, point, lp, basis));
      if (this.isBeaten(node) || !(distances[k] > 0)) return undefined;
    }
    const below = Math.floor(point[integers[k]]);
    const child = { ...node, depth: node.depth + 1, basis };
    return [
      { ...child, lower: node.lower.with(k, below + 1) },
      { ...child, upper: node.upper.with(k, below) },
    ];
  }
}
