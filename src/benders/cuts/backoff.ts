const LONGEST_WAIT = 32;

/** Spaces out the nodes at which a family looks for cuts, for as long as it finds none. */
export class Backoff {
  private wait = 0;
  private left = 0;

  /** Asked once per node. */
  isDue(): boolean {
    return this.left-- <= 0;
  }

  note(hasFound: boolean): void {
    this.left = this.wait = hasFound ? this.wait >> 2 : Math.min(LONGEST_WAIT, 2 * this.wait + 1);
  }
}
