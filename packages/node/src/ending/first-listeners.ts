type Listener = Parameters<NodeJS.EventEmitter['on']>[1];

/** Listeners of `process` that run before the application's, even those that it prepends later. */
export class FirstListeners {
  readonly #listeners: ReadonlyMap<string, Listener>;
  readonly #process: NodeJS.EventEmitter = process;

  constructor(listeners: Record<string, Listener>) {
    this.#listeners = new Map(Object.entries(listeners));
    for (const event of this.#listeners.keys()) this.add(event);
    this.#process.on('newListener', (event: string, listener: Listener) => {
      const ours = this.#listeners.get(event);
      if (!ours || ours === listener) return;
      process.nextTick(() => {
        // `off` removes the later of the two, so a signal is caught throughout.
        if (this.#process.listeners(event).indexOf(ours) > 0)
          this.#process.prependListener(event, ours).off(event, ours);
      });
    });
  }

  add(event: string): void {
    if (!this.#has(event)) this.#process.prependListener(event, this.#of(event));
  }

  remove(event: string): void {
    this.#process.off(event, this.#of(event));
  }

  hasOthers(event: string): boolean {
    return this.#process.listenerCount(event) > Number(this.#has(event));
  }

  #has(event: string): boolean {
    return this.#process.listeners(event).includes(this.#of(event));
  }

  #of(event: string): Listener {
    return this.#listeners.get(event)!;
  }
}
