/** The continuous knapsack: take the cheapest units of some items, without sorting them. */
export class Knapsack {
  /** After `cheapest`, the unit price of the last item taken. */
  marginalPrice = 0;
  total = 0;
  /** After `cheapest`: its result is off by at most ROUNDOFF times this. */
  rounding = 0;
  private count = 0;
  private prices = new Float64Array(0);
  private amounts = new Float64Array(0);

  /** @param most How many items may be added. */
  clear(most: number): void {
    this.count = 0;
    this.total = 0;
    if (most <= this.prices.length) return;
    this.prices = new Float64Array(2 * most);
    this.amounts = new Float64Array(2 * most);
  }

  add(price: number, amount: number): void {
    this.prices[this.count] = price;
    this.amounts[this.count++] = amount;
    this.total += amount;
  }

  /** The least cost of `wanted` units, or of all there are. */
  cheapest(wanted: number): number {
    const cost = this.fill(wanted);
    // The terms that are positive come to at most this, and the others to the rest of the cost.
    const dear = Math.max(0, this.marginalPrice) * wanted;
    this.rounding = (this.count + 1) * (Math.abs(cost) + 2 * dear);
    return cost;
  }

  /** The least price at which there are `wanted` units, or else the highest. */
  priceAt(wanted: number): number {
    const { prices, count } = this;
    this.fill(wanted);
    if (wanted < this.total) return this.marginalPrice;
    let highest = -Infinity;
    for (let k = 0; k < count; k++) highest = Math.max(highest, prices[k]);
    return highest;
  }

  private fill(wanted: number): number {
    const { prices, amounts } = this;
    let cost = 0;
    let from = 0;
    let to = this.count;
    this.marginalPrice = 0;
    if (wanted >= this.total) {
      for (let k = 0; k < to; k++) cost += prices[k] * amounts[k];
      return cost;
    }
    while (from < to) {
      const pivot = prices[(from + to) >> 1];
      let below = from;
      let above = to;
      let amountBelow = 0;
      let costBelow = 0;
      let amountAt = 0;
      for (let k = from; k < above;) {
        if (prices[k] > pivot) this.swap(k, --above);
        else if (prices[k] < pivot) {
          amountBelow += amounts[k];
          costBelow += prices[k] * amounts[k];
          this.swap(k++, below++);
        } else amountAt += amounts[k++];
      }
      if (amountBelow >= wanted && below > from) {
        to = below;
        continue;
      }
      this.marginalPrice = pivot;
      cost += costBelow + pivot * Math.min(amountAt, wanted - amountBelow);
      wanted -= amountBelow + amountAt;
      if (wanted <= 0) break;
      from = above;
    }
    return cost;
  }

  private swap(a: number, b: number): void {
    const { prices, amounts } = this;
    const price = prices[a];
    const amount = amounts[a];
    prices[a] = prices[b];
    amounts[a] = amounts[b];
    prices[b] = price;
    amounts[b] = amount;
  }
}
