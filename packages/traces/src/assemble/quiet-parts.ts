import { SpanKind } from '@opentelemetry/api';
import { backgroundTimer, type Warnings } from '@otel-reservoir/common';
import type { Part } from '../model/trace-record.ts';
import type { WindowClock } from '../model/window-clock.ts';
import { lacksRoute } from './part-finder.ts';
import { PartList } from './part-list.ts';

/** A part is judged when it has been quiet for this long, or up to twice that. */
const QUIET_MILLIS = 250;
// It is judged sooner when this many have gone quiet after it, so that most spans die young.
const MAX_ORDINARY = 32;
const MAX_WITHOUT_ROUTE = 1000;

/**
 * Holds parts whose spans have all ended for a moment, so that a continuation can join them. One is
 * most likely after a server span without a route, which is what Next.js makes for its middleware.
 */
export class QuietParts {
  readonly #ordinary = new PartList();
  readonly #withoutRoute = new PartList();
  readonly #clock: WindowClock;
  readonly #judge: (part: Part) => void;
  readonly #warnings: Warnings;
  #timer: NodeJS.Timeout | undefined;

  constructor(clock: WindowClock, warnings: Warnings, judge: (part: Part) => void) {
    this.#clock = clock;
    this.#judge = judge;
    this.#warnings = warnings;
  }

  add(part: Part): void {
    const withoutRoute = awaitsRoute(part);
    const list = withoutRoute ? this.#withoutRoute : this.#ordinary;
    list.push(part);
    if (list.size > (withoutRoute ? MAX_WITHOUT_ROUTE : MAX_ORDINARY)) this.#judge(list.first!);
    this.#timer ??= backgroundTimer(QUIET_MILLIS, () => this.#tick());
  }

  /** Judges all, but for those without a route that have been quiet for less than `graceMillis`. */
  judgeAll(now: number = Infinity, graceMillis = 0): void {
    this.#judgeUpTo(this.#ordinary, Infinity);
    this.#judgeUpTo(this.#withoutRoute, now - Math.min(graceMillis, QUIET_MILLIS));
    if (this.#withoutRoute.size > 0) return;
    clearTimeout(this.#timer);
    this.#timer = undefined;
  }

  toArray(): Part[] {
    return [...this.#withoutRoute.toArray(), ...this.#ordinary.toArray()];
  }

  #tick(): void {
    this.#timer = undefined;
    try {
      const before = this.#clock.poll() - QUIET_MILLIS;
      this.#judgeUpTo(this.#ordinary, before);
      this.#judgeUpTo(this.#withoutRoute, before);
    } catch (error) {
      this.#warnings.error('span', 'a span could not be processed', error);
    }
    if (this.#ordinary.size + this.#withoutRoute.size > 0)
      this.#timer = backgroundTimer(QUIET_MILLIS, () => this.#tick());
  }

  #judgeUpTo(list: PartList, quietSince: number): void {
    while (list.first && list.first.quietSince <= quietSince) this.#judge(list.first);
  }
}

function awaitsRoute({ root, spans }: Part): boolean {
  if (root?.kind !== SpanKind.SERVER || !lacksRoute(root)) return false;
  return !spans.some((span) => span.kind === SpanKind.SERVER && span.attributes['http.route']);
}
