import type { Warnings } from '@otel-reservoir/common';
import type { Counts, DropReason } from '../model/counts.ts';
import type { ReadableSpan } from '../model/sdk-types.ts';
import type { Segment } from '../model/segment.ts';
import type { Parcel } from './export-queue.ts';

export interface OutcomeHooks {
  exported(record: Segment, spans: readonly ReadableSpan[]): void;
  lost(record: Segment): void;
}

export interface Loss {
  readonly message: string;
  readonly cause?: Error;
}

/** Counts and reports what became of each parcel that leaves the queue. */
export class Outcomes {
  /** The latest loss. It is a new object each time, so that a flush can tell if it had one. */
  lastLoss: Loss | undefined;
  readonly #counts: Counts;
  readonly #warnings: Warnings;
  readonly #hooks: OutcomeHooks;

  constructor(counts: Counts, warnings: Warnings, hooks: OutcomeHooks) {
    this.#counts = counts;
    this.#warnings = warnings;
    this.#hooks = hooks;
  }

  exported(parcels: readonly Parcel[]): void {
    for (const { record, spans } of parcels) {
      this.#counts.spans.held -= spans.length;
      this.#counts.spans.passed += spans.length;
      this.#hooks.exported(record, spans);
    }
  }

  lost(parcels: readonly Parcel[], reason: DropReason, cause?: Error): void {
    if (parcels.length === 0) return;
    for (const parcel of parcels) {
      this.#count(parcel, reason);
      // One oversized span need not take its trace with it.
      if (reason === 'too_large') continue;
      parcel.record.lost ??= reason;
      this.#hooks.lost(parcel.record);
    }
    const message = this.#counts.spans.messages[reason]!;
    if (cause) this.#warnings.error(reason, message, cause);
    else this.#warnings.warn(reason, message);
    this.lastLoss = { message, cause };
  }

  /** Those still worth sending. The others go the way of their lost traces. */
  withoutLost(parcels: readonly Parcel[]): Parcel[] {
    return parcels.filter((parcel) => {
      if (parcel.record.lost) this.#count(parcel, parcel.record.lost);
      return !parcel.record.lost;
    });
  }

  #count({ spans }: Parcel, reason: DropReason): void {
    this.#counts.spans.held -= spans.length;
    this.#counts.spans.lost[reason] += spans.length;
  }
}
