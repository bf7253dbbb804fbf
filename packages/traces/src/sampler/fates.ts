import type { Configuration } from '../config/configuration.ts';
import { NONE } from '../config/lists.ts';
import { hasPolicy } from '../config/settings.ts';
import type { Counts, DropReason } from '../observe/counts.ts';
import { copyTexts, LONG_TEXT } from '../span/heap.ts';
import type { Claim } from '../trace/claim.ts';
import type { TraceRecord } from '../trace/record.ts';
import type { Offer } from '../trace/request.ts';
import { Segment, type Entry, type Period } from '../trace/segment.ts';
import type { TraceTable } from '../trace/table.ts';
import type { Account } from './account.ts';
import { storedWith } from './chance.ts';
import type { Output } from './output.ts';
import { shipmentOf, type Circumstances } from './shipment.ts';

/** When, and how, a trace is settled. */
export interface Moment extends Pick<Circumstances, 'isLast' | 'completes'> {
  readonly now: number;
  /** Whether spans may go on waiting for anything but the place that they hold. */
  readonly mayWait: boolean;
  readonly open: Account;
  /** The account of the close that is being settled, if one is. It pays for what waited for it. */
  readonly closed: Account | undefined;
}

/**
 * Holds spans from when they are offered until their fate is known. A trace is stored if any of its
 * claims wins, and the spans of those that lost go with it as context.
 */
export class Fates {
  readonly #waiting = new Set<TraceRecord>();
  readonly #config: Configuration;
  readonly #counts: Counts;
  readonly #table: TraceTable;

  constructor(config: Configuration, counts: Counts, table: TraceTable) {
    this.#config = config;
    this.#counts = counts;
    this.#table = table;
  }

  /** The traces that have segments. */
  get waiting(): TraceRecord[] {
    return [...this.#waiting];
  }

  /** Takes over an offer's spans. Returns them as a segment, unless nothing could save them. */
  hold(offer: Offer, entry: Entry, period: Period, now: number): Segment | undefined {
    const { request, spans } = offer;
    const [{ trace }, { claim }] = [request, entry];
    const { isAlive } = claim;
    if (isAlive && entry.competes) trace.claims = trace.claims.concat(claim);
    const mayBeSaved =
      isAlive ||
      trace.claims.length > 0 ||
      trace.heldUntil > 0 ||
      (trace.active > 0 && hasPolicy(this.#config.settings));
    if (!mayBeSaved || claim.weight === 0) {
      // The usual request ends here.
      trace.lacksSpans ||= claim.weight > 0;
      this.#counts.buffer(-spans.length, -offer.retained);
      this.#counts.spans.lost.sampled_out += spans.length;
      return undefined;
    }
    // Few of the spans that are kept only as context are ever wanted.
    for (const span of spans) copyTexts(span, isAlive ? undefined : LONG_TEXT);
    const segment = new Segment(offer, entry, period, now);
    if (!trace.waiting?.push(segment)) trace.waiting = [segment];
    this.#waiting.add(trace);
    this.#counts.buffer(0, segment.retained - offer.retained);
    return segment;
  }

  /**
   * Sends or drops the trace's segments whose fate is known, and lets the record go if nothing is left.
   * It looks only at those from the index `from` on, so that work that goes on does not scan them all.
   */
  settle(trace: TraceRecord, moment: Moment, output: Output, from = 0): void {
    if (trace.claims.some(isDead)) trace.claims = trace.claims.filter((claim) => !isDead(claim));
    if (trace.waiting) {
      const staying = trace.waiting;
      const leaving: Segment[] = [];
      for (const segment of staying.splice(from)) {
        const step = this.#stepOf(segment, trace, moment);
        if (step === 'wait') staying.push(segment);
        else if (step === 'send') leaving.push(segment);
        else this.#drop(trace, segment, step, output);
      }
      if (staying.length === 0) {
        trace.waiting = undefined;
        this.#waiting.delete(trace);
      }
      for (const segment of leaving) {
        this.#counts.buffer(-segment.spans.length, -segment.retained);
        const account = accountOf(segment, moment);
        const { isLast, completes, closed } = moment;
        const [{ limitsCost }, isLate] = [account, !closed || !segment.period.isDecided];
        const shipment = shipmentOf(this.#config.settings, segment, {
          limitsCost,
          isLast,
          completes,
          isLate,
        });
        account.charge(shipment);
        output.ship(shipment);
        this.#table.store(trace, moment.now);
      }
    }
    if (this.#table.release(trace)) output.forget(trace);
  }

  /** Drops all that waits of a trace, whatever its fate. The trace must then be settled. */
  dropAll(trace: TraceRecord, reason: DropReason, output: Output): void {
    for (const segment of trace.waiting?.splice(0) ?? NONE)
      this.#drop(trace, segment, reason, output);
  }

  #stepOf(segment: Segment, trace: TraceRecord, moment: Moment): 'wait' | 'send' | DropReason {
    const { claim, period, late } = segment;
    if (claim.isHeld) return 'wait';
    // Another claim may yet store these spans, or raise their `th`.
    const hasHope = moment.mayWait && (trace.active > 0 || trace.claims.some(isHeld));
    if (storedWith(segment) === 0) {
      const isYoung = moment.now - segment.since < 2 * this.#config.settings.windowMillis;
      const waits = (hasHope && (isYoung || !period.isDecided)) || trace.heldUntil > 0;
      return waits ? 'wait' : 'sampled_out';
    }
    const chance = Math.max(segment.sharedProbability, claim.win ? claim.probability : 0);
    const mayRise =
      (hasHope || (moment.mayWait && moment.completes)) && chance < claim.prior.ceiling;
    if (mayRise && !period.isDecided) return 'wait';
    if (late?.isHeld && segment.paidUpTo === 0) return 'wait';
    if (accountOf(segment, moment).limitsCost && segment.paidUpTo === 0) return 'window_budget';
    if (trace.loss && !(segment.competes && claim.win)) return trace.loss;
    // A new winner is worth sending even if earlier spans of its trace were lost.
    trace.loss = undefined;
    return 'send';
  }

  #drop(
    trace: TraceRecord,
    { spans, retained }: Segment,
    reason: DropReason,
    output: Output,
  ): void {
    this.#counts.buffer(-spans.length, -retained);
    this.#counts.spans.lose(reason, spans.length);
    trace.lacksSpans = true;
    output.lack(trace);
  }
}

function accountOf({ period }: Segment, { open, closed }: Moment): Account {
  return closed && period.isDecided ? closed : open;
}

function isHeld(claim: Claim): boolean {
  return claim.isHeld;
}

function isDead(claim: Claim): boolean {
  return !claim.isAlive;
}
