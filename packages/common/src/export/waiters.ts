import type { Parcels } from './parcels.ts';
import { isSuspect } from './retry-plan.ts';

interface Waiter {
  readonly sequence: number;
  readonly withSuspects: boolean;
  readonly resolve: (failure?: Error) => void;
}

/** Those who wait for the parcels that were queued when they began to. */
export class Waiters<Owner, Item> {
  readonly #parcels: Parcels<Owner, Item>;
  #waiters: Waiter[] = [];

  constructor(parcels: Parcels<Owner, Item>) {
    this.#parcels = parcels;
  }

  add(withSuspects: boolean): Promise<Error | undefined> {
    const { sequence } = this.#parcels;
    return new Promise((resolve) => this.#waiters.push({ sequence, withSuspects, resolve }));
  }

  /** Wakes those whose parcels have all left, and with `error` those who wait for `stalled` ones. */
  release(stalled: 'all' | 'suspects' | undefined, error: Error | undefined): void {
    this.#waiters = this.#waiters.filter(({ sequence, withSuspects, resolve }) => {
      const oldest = this.#parcels.find((parcel) => withSuspects || !isSuspect(parcel));
      if (!oldest || oldest.whole.sequence > sequence) resolve();
      else if (stalled === 'all' || (stalled && withSuspects)) resolve(error);
      else return true;
      return false;
    });
  }
}
