/** One scenario in this many is a suspect, within these limits. */
const SHARE = 8;
const [FEWEST, MOST] = [2, 6];
/** How fast the rate of catches follows the latest points. */
const LEARNING = 0.1;
/** A suspect costs this many scenarios of a pass: few keep fewer threads busy, and are solved again. */
const COST = 2.5;
/** After this many refusals in a row, a fractional point gets a whole pass, so that θ is cut too. */
const MOST_REFUSALS = 3;

/**
 * The scenarios that have lately been hardest to serve. Where points often fail, solving these first
 * spares most of each failed pass.
 */
export class Suspects {
  /** The latest to fail first. */
  list: number[] = [];
  /** For fractional and for whole points: how often a suspect fails. */
  private readonly rates = [0.5, 0.5];
  private readonly size: number;
  private refusals = 0;

  constructor(private readonly scenarios: number) {
    // An even number shares out better among threads.
    const size = Math.max(FEWEST, 2 * Math.round(scenarios / SHARE / 2));
    this.size = Math.min(size, MOST, scenarios);
  }

  areWorthAsking(isWhole: boolean): boolean {
    const { length } = this.list;
    if (length === 0 || (!isWhole && this.refusals >= MOST_REFUSALS)) return false;
    return this.rates[Number(isWhole)] * this.scenarios > COST * length;
  }

  /** @param failed The scenarios that a point was seen to fail, the worst first. */
  learn(failed: readonly number[], isWhole: boolean, asked: 'alone' | 'with-all'): void {
    const [kind, isCaught] = [Number(isWhole), failed.some((s) => this.list.includes(s))];
    this.rates[kind] += LEARNING * (Number(isCaught) - this.rates[kind]);
    this.refusals = asked === 'alone' ? this.refusals + 1 : 0;
    const worst = failed.slice(0, this.list.length === 0 ? this.size : 1);
    this.list = [...new Set([...worst, ...this.list])].slice(0, this.size);
  }
}
