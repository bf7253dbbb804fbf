/** A counter that rises as any collection begins or ends, and so orders them among measurements. */
export interface Epoch {
  count: number;
  /** The count when the latest measurement was made. */
  measured: number;
}

/**
 * Counts the collections that the SDK is working on. It takes a meter's points once the observable
 * callbacks have finished, at a moment that we cannot see.
 */
export class Collections {
  running = 0;
  /** This rises with each collection, except one that begins while another is running. */
  round = 0;

  begin(): void {
    if (this.running++ === 0) this.round++;
  }

  end(): void {
    this.running--;
  }
}
