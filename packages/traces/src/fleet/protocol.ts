// What a processor and its fleet say to each other. `packages/redis` carries it.
import type { Warnings } from '@otel-reservoir/common';
import type { Summary, Verdict, Winner } from '../budget/summary.ts';
import type { Budget } from '../config/budget.ts';
import type { AskRedis } from '../observe/link.ts';
import type { Wants } from '../sampler/flush.ts';

export interface FleetTerms {
  readonly tracesPerWindow: number;
  readonly windowMillis: number;
  readonly maxStrata: number;
}

/** A processor's way to its fleet. No promise rejects, and each settles within a stated time. */
export interface FleetMember {
  /** The last known number of members. */
  readonly size: number;
  /** Present if this member completes traces. */
  readonly news: NewsChannel | undefined;
  /** Makes this member known, and learns the size. */
  announce(): Promise<void>;
  /** The fleet's verdict, or undefined if this member must decide alone. `kinds` are its failures. */
  decide(endTimeMillis: number, summary: Summary, kinds: string[]): Promise<Verdict | undefined>;
  /** Sets budget aside for flushes. Returns how much in all, `spent` included, or undefined if unknown. */
  reserve(endTimeMillis: number, wants: Wants): Promise<Budget | undefined>;
  /**
   * Whether this member is the first to send something of this kind at once, within this part of the
   * budget for all that goes that way. It is false if any member had the kind in the last window,
   * and undefined if the fleet cannot be asked.
   */
  claimFirst(
    endTimeMillis: number,
    wants: Wants,
    kind: string,
    part: number,
  ): Promise<boolean | undefined>;
  /** How much it may spend on its last window, beyond `spent`, or undefined if unknown. */
  leave(endTimeMillis: number, wants: Wants): Promise<Budget | undefined>;
  /** The same for a process that is exiting, which cannot wait for a promise. */
  leaveNow(endTimeMillis: number, wants: Wants, ask: AskRedis): Budget | undefined;
}

/** The member that is returned takes the place of `former`, which had other terms, when it is announced. */
export type JoinFleet = (
  terms: FleetTerms,
  warnings: Warnings,
  former?: FleetMember,
) => FleetMember;

/** Whether the verdict could have this member export anything. */
export function awaitsVerdict({ strata, completes }: Summary): boolean {
  return strata.length > 0 || completes;
}

/** Traces that may yet be stored, so that their spans should be kept for this long. */
export interface Pins {
  readonly millis: number;
  readonly ids: readonly string[];
}

/** What members tell each other between verdicts. */
export interface News {
  readonly pins: readonly Pins[];
  /** Traces of which a member has let spans go. */
  readonly partial: readonly string[];
  /** `isEarly` is whether the request was sent at once, as the first of its kind. */
  readonly winners: readonly (Winner & { readonly isEarly?: boolean })[];
}

/** The traces that one stratum of a member has admitted since it last said so. */
export interface Admissions {
  readonly endTimeMillis: number;
  readonly stratum: string;
  /** The most places that the fleet can give the stratum, or `Infinity` if no key rules another out. */
  readonly places: number;
  readonly keys: readonly { readonly id: string; readonly key: number }[];
}

export interface NewsChannel {
  readonly holdMillis: number;
  /**
   * Sends news, and returns what the other members have sent since the last call, or undefined
   * after a failure. Admissions reach them as pins, unless better keys already rule them out.
   */
  exchange(news: News, admissions: readonly Admissions[]): Promise<News | undefined>;
}
