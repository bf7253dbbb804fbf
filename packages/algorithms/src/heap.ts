/** A binary heap. `above(a, b)` says whether `a` belongs nearer the top than `b`. */
export class Heap<T> {
  readonly #nodes: T[] = [];
  readonly #above: (a: T, b: T) => boolean;

  constructor(above: (a: T, b: T) => boolean) {
    this.#above = above;
  }

  /** This is a live view, with the top first and the rest in no useful order. */
  get nodes(): readonly T[] {
    return this.#nodes;
  }

  /**
   * Counts the nodes that match, in time proportional to their number. Every node above a match
   * must match too.
   */
  countTop(matches: (node: T) => boolean): number {
    const from = (index: number): number =>
      index < this.#nodes.length && matches(this.#nodes[index]!)
        ? 1 + from(2 * index + 1) + from(2 * index + 2)
        : 0;
    return from(0);
  }

  push(node: T): void {
    const nodes = this.#nodes;
    let index = nodes.length;
    while (index > 0) {
      const parentIndex = (index - 1) >> 1;
      const parent = nodes[parentIndex]!;
      if (!this.#above(node, parent)) break;
      nodes[index] = parent;
      index = parentIndex;
    }
    nodes[index] = node;
  }

  pop(): T | undefined {
    const nodes = this.#nodes;
    const top = nodes[0];
    const last = nodes.pop();
    if (last === undefined || nodes.length === 0) return top;
    this.sink(0, last);
    return top;
  }

  /** Replaces the node at `index` with one that belongs no nearer the top. */
  sink(index: number, node: T): void {
    const nodes = this.#nodes;
    for (let child = 2 * index + 1; child < nodes.length; child = 2 * index + 1) {
      if (child + 1 < nodes.length && this.#above(nodes[child + 1]!, nodes[child]!)) child++;
      if (!this.#above(nodes[child]!, node)) break;
      nodes[index] = nodes[child]!;
      index = child;
    }
    nodes[index] = node;
  }

  removeWhere(matches: (node: T) => boolean): void {
    for (const node of this.#nodes.splice(0)) if (!matches(node)) this.push(node);
  }
}
