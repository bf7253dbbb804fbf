import { KEYS, type Budget } from './config/budget.ts';
import type { WindowClock } from './clock.ts';
import type { WindowReport } from './config/options.ts';
import type { Delivery } from './export/delivery.ts';
import type { Completion } from './fleet/completion.ts';
import type { Membership } from './fleet/membership.ts';
import type { Observers } from './observe/observers.ts';
import type { Wants } from './sampler/flush.ts';
import type { Effect } from './sampler/output.ts';
import type { Sampler } from './sampler/sampler.ts';
import type { Segment } from './trace/segment.ts';

/** Requests that leave at once may take this part of a window's budget. */
const EARLY_PART = 0.1;

/** Does what the sampler's steps return. */
export class Effects {
  readonly #sampler: Sampler;
  readonly #clock: WindowClock;
  readonly #delivery: Delivery;
  readonly #observers: Observers;
  readonly #fleet: Membership | undefined;
  readonly #completion: Completion | undefined;
  readonly #report: (report: Omit<WindowReport, 'lost'>) => void;

  constructor(
    sampler: Sampler,
    clock: WindowClock,
    delivery: Delivery,
    observers: Observers,
    fleet: Membership | undefined,
    completion: Completion | undefined,
    report: (report: Omit<WindowReport, 'lost'>) => void,
  ) {
    this.#sampler = sampler;
    this.#clock = clock;
    this.#delivery = delivery;
    this.#observers = observers;
    this.#fleet = fleet;
    this.#completion = completion;
    this.#report = report;
  }

  run(effects: readonly Effect[]): void {
    for (const effect of effects) {
      if (effect.type === 'ship') this.#delivery.enqueue(effect.shipment);
      else if (effect.type === 'gone') this.#observers.gone(effect.follower);
      else if (effect.type === 'first') this.#first(effect.kind, effect.segment);
      else if (effect.type !== 'report') this.#completion?.tell(effect, this.#clock.endTimeMillis);
    }
    // `onWindow` may end the processor, so all spans are queued first.
    for (const effect of effects) if (effect.type === 'report') this.#report(effect.report);
  }

  /** Finds out whether the first request of its kind may leave at once. */
  #first(kind: string, segment: Segment): void {
    const [sampler, fleet, { endTimeMillis }] = [this.#sampler, this.#fleet, this.#clock];
    const answer = (ofFleet: boolean | undefined): void => {
      const wants = sampler.wantsOfFirst(segment);
      const allowance = fleet?.share(endTimeMillis, wants.budget) ?? wants.budget;
      this.run(sampler.answer(segment, ofFleet ?? fitsEarly(wants, allowance), performance.now()));
      this.run(sampler.settle(segment.request.trace, performance.now()));
    };
    if (!fleet) return answer(undefined);
    // The first requests of many members that start together must leave room for failures.
    const part = kind ? EARLY_PART : EARLY_PART / 2;
    void fleet.claimFirst(endTimeMillis, sampler.wantsOfFirst(segment), kind, part).then(answer);
  }
}

/** `least` is what has already left at once. The window's end needs something of the allowance too. */
function fitsEarly({ spent, wanted, least }: Wants, allowance: Budget): boolean {
  return KEYS.every(
    (key) =>
      least[key] + wanted[key] <= EARLY_PART * allowance[key] &&
      spent[key] + wanted[key] < allowance[key],
  );
}
