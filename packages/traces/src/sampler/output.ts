import type { WindowReport } from '../config/options.ts';
import type { TraceFollower } from '../observe/link.ts';
import type { Claim } from '../trace/claim.ts';
import type { TraceRecord } from '../trace/record.ts';
import type { Segment } from '../trace/segment.ts';
import type { Shipment } from './shipment.ts';

/** What a step of the sampler has for the processor to do. */
export type Effect =
  | { readonly type: 'ship'; readonly shipment: Shipment }
  /** The trace of these followers will export nothing more. */
  | { readonly type: 'gone'; readonly follower: TraceFollower }
  /** A request is the first of its kind. It competes, or leaves at once, when `answer` is called. */
  | { readonly type: 'first'; readonly kind: string; readonly segment: Segment }
  /** A window has ended, and all that it has decided has been shipped. */
  | { readonly type: 'report'; readonly report: Omit<WindowReport, 'lost'> }
  // These are for a fleet that completes traces.
  | { readonly type: 'admitted'; readonly segment: Segment }
  | {
      readonly type: 'won';
      readonly trace: TraceRecord;
      readonly claim: Claim;
      /** The end of the window, if the whole fleet decided it. */
      readonly sharedEnd: number | undefined;
      /** Whether room has been set aside for the other members' parts, or none is needed. */
      readonly hasRoom: boolean;
    }
  | { readonly type: 'early'; readonly segment: Segment; readonly hasRoom: boolean }
  | { readonly type: 'lacks'; readonly trace: TraceRecord };

const NOTHING: readonly Effect[] = [];

/** Gathers the effects of one step. The usual step has none, and allocates nothing. */
export class Output {
  #effects: Effect[] | undefined;

  add(effect: Effect): void {
    (this.#effects ??= []).push(effect);
  }

  ship(shipment: Shipment): void {
    this.add({ type: 'ship', shipment });
    if (shipment.marks['sampling.partial']) this.lack(shipment.trace);
  }

  lack(trace: TraceRecord): void {
    if (trace.news?.lacksSpans === false) this.add({ type: 'lacks', trace });
  }

  forget(trace: TraceRecord): void {
    if (trace.follower) this.add({ type: 'gone', follower: trace.follower });
    trace.follower = undefined;
  }

  take(): readonly Effect[] {
    const effects = this.#effects ?? NOTHING;
    this.#effects = undefined;
    return effects;
  }
}
