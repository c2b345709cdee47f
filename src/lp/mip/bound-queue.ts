/** The open regions of a search, least bound first: a binary heap. */
export class BoundQueue<T extends { bound: number }> {
  private readonly heap: T[] = [];

  get bound(): number {
    return this.heap[0]?.bound ?? Infinity;
  }

  push(region: T): void {
    const { heap } = this;
    let place = heap.length;
    for (let parent; place > 0 && heap[(parent = (place - 1) >> 1)].bound > region.bound;) {
      heap[place] = heap[parent];
      place = parent;
    }
    heap[place] = region;
  }

  pop(): T | undefined {
    const { heap } = this;
    const first = heap[0];
    const last = heap.pop();
    if (!last || heap.length === 0) return last;
    let place = 0;
    for (let child = 1; child < heap.length; child = 2 * place + 1) {
      if (child + 1 < heap.length && heap[child + 1].bound < heap[child].bound) child++;
      if (heap[child].bound >= last.bound) break;
      heap[place] = heap[child];
      place = child;
    }
    heap[place] = last;
    return first;
  }
}
