import type { QueueLoss } from '@otel-reservoir/common';
import { NONE } from '../config/lists.ts';
import type { TraceFollower } from '../observe/link.ts';
import type { Claim } from './claim.ts';
import type { Hashed } from './notes.ts';
import type { Segment } from './segment.ts';

/** What the other members of a fleet have said of a trace. */
export interface TraceNews {
  /** Whether one of them has let spans of it go. */
  lacksSpans: boolean;
  /** The highest probability among its winners, or 0 while it has none. */
  probability: number;
  /** The same, among the winners that the fleet was sure to hear of. */
  sharedProbability: number;
}

/** What this process knows of a trace while it has requests in progress or waiting, or is stored. */
export class TraceRecord {
  /** The trace's ID. A request that competes apart from its trace has a span's ID added. */
  readonly id: string;
  readonly isApart: boolean;
  /** Until such a request is offered, the record that it was parted from, if there is one. */
  origin: TraceRecord | undefined = undefined;

  /** How many of its requests have spans open, or spans that are yet to be offered. */
  active = 0;
  /** How many times a request of it has become active. */
  activations = 0;
  /** Whether it has made more than one claim to a place. */
  isShared = false;
  /** Its claims to a place that were alive when it was last settled, the oldest first. */
  claims: readonly Claim[] = NONE;
  /** The spans that have been offered, and are neither sent nor dropped yet. The oldest are first. */
  waiting: Segment[] | undefined = undefined;
  /** Whether spans of it have been dropped here, or other members may not have heard of it in time. */
  lacksSpans: boolean;
  /** Whether a request of it was sent at once as the first of its kind, here or in another member. */
  isEarly = false;
  /** Why stored spans of it could not be delivered. Its further spans then go the same way. */
  loss: QueueLoss | undefined = undefined;
  /** The newest of those that want news of it. */
  follower: TraceFollower | undefined = undefined;

  // These are for a fleet that completes traces.
  news: TraceNews | undefined = undefined;
  /** The exchange of news until which its spans wait for the other members, or 0. */
  heldUntil = 0;

  // These are its places in the `TraceTable`.
  readonly home: number;
  readonly fingerprint: number;
  nextInBucket: TraceRecord | undefined = undefined;
  storedAt = 0;
  previous: TraceRecord | undefined = undefined;
  next: TraceRecord | undefined = undefined;

  constructor(id: string, { home, fingerprint }: Hashed, isApart: boolean) {
    this.id = id;
    this.home = home;
    this.fingerprint = fingerprint;
    this.isApart = this.lacksSpans = isApart;
  }

  /** Counts a request that becomes active, and returns its ordinal. */
  activate(): number {
    if (this.active++ === 0 && this.waiting) {
      const chances = this.claims.map((claim) => (claim.isAlive ? claim.probability : 0));
      const last = this.waiting[this.waiting.length - 1]!;
      last.chanceHeld = Math.min(last.chanceHeld, Math.max(0, ...chances));
    }
    return ++this.activations;
  }
}
