import type { Warnings } from '@otel-reservoir/common';
import type { FleetMember, Summary } from '../model/fleet.ts';
import type { Round } from './round.ts';
import type { Verdict } from '../model/fleet.ts';

type Conclude = (verdicts: readonly Verdict[] | undefined) => void;

/** A selector's place in a fleet: its share of the budget, and the windows that await a verdict. */
export class FleetSeat {
  readonly member: FleetMember;
  readonly #budget: number;
  readonly #warnings: Warnings;
  /** What a flush has to wait for, and how to cut each wait short. */
  readonly #waits = new Map<Promise<void>, Conclude | undefined>();

  constructor(member: FleetMember, budget: number, warnings: Warnings) {
    this.member = member;
    this.#budget = budget;
    this.#warnings = warnings;
  }

  /** Places for what it decides alone. Never none, or its traffic would go uncounted. */
  get allowance(): number {
    return Math.max(1, Math.floor(this.#budget / this.member.size));
  }

  announce(): void {
    this.#track(this.member.announce(), undefined);
  }

  /** Publishes a window. `conclude` is called once, with nothing if the fleet gave no verdict. */
  submit(endTimeMillis: number, round: Round | undefined, spent: number, conclude: Conclude): void {
    const summary: Summary = { spent, strata: round?.summarize() ?? [] };
    let finish: Conclude | undefined;
    const concluded = new Promise<void>((resolve) => {
      finish = (verdicts) => {
        finish = undefined;
        resolve();
        try {
          conclude(verdicts);
        } catch (error) {
          this.#warnings.error('window', 'a window could not be closed', error);
        }
      };
    });
    const once: Conclude = (verdicts) => finish?.(verdicts);
    void this.member.decide(endTimeMillis, summary).then(once);
    if (round) this.#track(concluded, once);
  }

  /** Undefined if there is nothing to wait for. */
  waiting(): Promise<unknown> | undefined {
    return this.#waits.size > 0 ? Promise.all(this.#waits.keys()) : undefined;
  }

  /** Has every window that awaits a verdict decided alone, now. */
  stopWaiting(): void {
    for (const conclude of this.#waits.values()) conclude?.(undefined);
  }

  #track(wait: Promise<void>, conclude: Conclude | undefined): void {
    this.#waits.set(wait, conclude);
    void wait.then(() => this.#waits.delete(wait));
  }
}
