import { BaseReservoir } from './reservoir.ts';
import { type AlgorithmName, load, type Snapshot, SNAPSHOT_VERSION } from './snapshot.ts';

/** A reservoir that the items in its slots and a count describe in full. */
export abstract class SlotReservoir<T> extends BaseReservoir<T> {
  protected abstract readonly algorithm: AlgorithmName;
  protected slots: T[] = [];

  sample(): T[] {
    return this.slots.slice();
  }

  override reset(): void {
    super.reset();
    this.slots = [];
  }

  /** Returns a snapshot for `restore`. `JSON.stringify` calls this. */
  toJSON(): Snapshot<T> {
    const { algorithm, size, seen } = this;
    return { version: SNAPSHOT_VERSION, algorithm, size, seen, items: this.sample() };
  }

  [load](snapshot: Snapshot<T>): void {
    this.count = snapshot.seen;
    this.slots = snapshot.items.slice();
  }
}
