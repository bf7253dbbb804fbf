import type { Warnings } from '@otel-reservoir/common';
import type { Settings } from '../config/settings.ts';
import type { Decision, FleetMember, JoinFleet, Summary } from '../model/fleet.ts';
import { FleetAllowance } from './fleet-allowance.ts';

type Conclude = (decision: Decision | undefined) => void;

/** A processor's membership of a fleet, and the windows that await a verdict. */
export class FleetSession {
  member: FleetMember;
  readonly allowance: FleetAllowance = new FleetAllowance(() => this.member);
  readonly #join: (former?: FleetMember) => FleetMember;
  readonly #warnings: Warnings;
  #lastDecision: Promise<unknown> = Promise.resolve();
  /** What a flush has to wait for, and how to cut each wait short. */
  readonly #waits = new Map<Promise<void>, Conclude | undefined>();

  constructor(join: JoinFleet, settings: Settings, warnings: Warnings) {
    this.#join = (former) => join({ ...settings }, warnings, former);
    this.#warnings = warnings;
    this.member = this.#join();
  }

  announce(): void {
    this.#track(this.member.announce(), undefined);
  }

  /** Joins the members that have the new `tracesPerWindow`, once the last window with the old is decided. */
  rejoin(): void {
    const member = (this.member = this.#join(this.member));
    this.#track(
      this.#lastDecision.then(() => member.announce()),
      undefined,
    );
  }

  /** Publishes a window. `conclude` is called once, with nothing if the fleet gave no verdict. */
  submit(endTimeMillis: number, summary: Summary, awaited: boolean, conclude: Conclude): void {
    let finish: Conclude | undefined;
    const concluded = new Promise<void>((resolve) => {
      finish = (decision) => {
        finish = undefined;
        resolve();
        try {
          conclude(decision);
        } catch (error) {
          this.#warnings.error('window', 'a window could not be closed', error);
        }
      };
    });
    const once: Conclude = (decision) => finish?.(decision);
    this.#lastDecision = this.member.decide(endTimeMillis, summary).then(once);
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
