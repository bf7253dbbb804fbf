import type { Warnings } from '@otel-reservoir/common';
import type { Settings } from '../config/settings.ts';
import { mapBudget, type Budget } from '../model/budget.ts';
import type { FleetMember, JoinFleet, Summary, Verdict } from '../model/fleet.ts';

type Conclude = (verdicts: readonly Verdict[] | undefined) => void;

/** A processor's membership of a fleet: its share of the budget, and the windows that await a verdict. */
export class FleetSession {
  member: FleetMember;
  readonly #join: () => FleetMember;
  readonly #warnings: Warnings;
  /** What a flush has to wait for, and how to cut each wait short. */
  readonly #waits = new Map<Promise<void>, Conclude | undefined>();

  constructor(join: JoinFleet, settings: Settings, warnings: Warnings) {
    this.#join = () => join({ ...settings }, warnings);
    this.#warnings = warnings;
    this.member = this.#join();
  }

  /** What it may spend when it decides alone. Never nothing, or its traffic would go uncounted. */
  shareOf(budget: Budget): Budget {
    return mapBudget((key) => Math.max(1, Math.floor(budget[key] / this.member.size)));
  }

  announce(): void {
    this.#track(this.member.announce(), undefined);
  }

  /** After a change of budget: joins the members that have the new one. */
  rejoin(): void {
    const { size } = this.member;
    this.member = this.#join();
    this.member.size = size;
    this.announce();
  }

  /** Publishes a window. `conclude` is called once, with nothing if the fleet gave no verdict. */
  submit(endTimeMillis: number, summary: Summary, awaited: boolean, conclude: Conclude): void {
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
    if (awaited) this.#track(concluded, once);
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
