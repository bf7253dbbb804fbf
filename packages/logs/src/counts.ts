import { Counters, type CounterNames } from '@otel-reservoir/common';
import type { Line } from './line.ts';

const LOSSES = {
  sampled_out: undefined,
  span_lost: undefined,
  buffer_full:
    'the chattiest requests keep only a sample of their log records. Log less, or raise maxBufferedBytes for logs',
  queue_full:
    'the oldest log records are lost from a full queue. Check the receiver, or raise maxBufferedBytes for logs',
  rejected: 'log records are lost because the exporter refused them for good',
  too_large: 'a log record is lost because the receiver finds it too large',
  retries_exhausted:
    'log records are lost after failed retries. Check the receiver, or raise maxRetryMillis for logs',
  shutdown:
    'log records are lost at shutdown. Check the receiver, or raise flushTimeoutMillis for logs',
  unreadable: 'a log record could not be processed',
};

export type DropReason = keyof typeof LOSSES;

export const LOG_METRICS: CounterNames = {
  component: 'reservoir_log_processor',
  unit: '{log_record}',
  passed: {
    name: 'otel_reservoir.logs.exported',
    description: 'Log records that the exporter acknowledged.',
  },
  held: {
    name: 'otel_reservoir.logs.buffered',
    description: 'Log records that wait for their trace or for the exporter.',
  },
  lost: {
    name: 'otel_reservoir.logs.dropped',
    description: 'Log records not exported, by reason.',
  },
  processed: {
    name: 'otel.sdk.processor.log.processed',
    description: 'Log records exported or lost.',
  },
};

/** The lines whose fate was decided since the last report. */
export class LogReport {
  readonly lines = { seen: 0, kept: 0 };
  /** Their size as OTLP protobuf, roughly, and without counts. */
  readonly bytes = { seen: 0, kept: 0 };
  /** How many of the kept ones were not subject to sampling. */
  unsampled = 0;
  readonly lost: Partial<Record<DropReason, number>> = {};
}

/** The running totals, and the figures of the next report. */
export class LogCounts extends Counters<DropReason> {
  #report = new LogReport();
  #lostBefore = { ...this.lost };

  constructor() {
    super(LOSSES);
  }

  /** Enters a line in the next report, unless it has been in one. */
  decide(line: Line, fate: 'kept' | 'unsampled' | 'dropped'): void {
    if (line.decided) return;
    line.decided = true;
    const report = this.#report;
    report.lines.seen++;
    report.bytes.seen += line.bytes;
    if (fate === 'dropped') return;
    report.lines.kept++;
    report.bytes.kept += line.bytes;
    if (fate === 'unsampled') report.unsampled++;
  }

  /** Counts a line that will not be sent. It gives no warning. */
  drop(line: Line, reason: DropReason): void {
    this.decide(line, 'dropped');
    this.lost[reason]++;
    line.isGone = true;
  }

  takeReport(): LogReport {
    const report = this.#report;
    for (const reason of Object.keys(LOSSES) as DropReason[]) {
      const lines = this.lost[reason] - this.#lostBefore[reason];
      if (lines > 0 && reason !== 'sampled_out') report.lost[reason] = lines;
    }
    this.#report = new LogReport();
    this.#lostBefore = { ...this.lost };
    return report;
  }
}
