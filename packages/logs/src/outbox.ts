import type { Attributes } from '@opentelemetry/api';
import { ExportQueue } from '@otel-reservoir/common';
import type { LogCounts } from './counts.ts';
import type { Line } from './line.ts';
import type { Settings } from './options.ts';
import type { ReadableLogRecord } from './sdk-types.ts';

/** gRPC receivers usually take 4 MiB, and the sizes of lines are estimates. */
const MAX_BATCH_BYTES = 3 * 2 ** 20;

/** A queue of lines, within as many bytes of heap as `room` gives. */
export class Outbox extends ExportQueue<undefined, Line, ReadableLogRecord[]> {
  constructor(
    settings: Settings,
    counts: LogCounts,
    room: () => number,
    marksOf?: (line: Line) => Attributes,
  ) {
    super(
      {
        signal: 'logs',
        settings,
        ordered: false,
        maxBatchItems: settings.maxExportBatchSize,
        maxBatchBytes: () => MAX_BATCH_BYTES,
        measure: (_, line) => line,
        build: (batch) =>
          batch.flatMap(({ items }) => items.map((line) => line.toRecord(marksOf?.(line)))),
        overflows: (_, retained) => retained > room(),
        onLost: ({ items }) => items.forEach((line) => (line.isGone = true)),
      },
      counts,
    );
  }

  enqueue(lines: Line[]): void {
    const total = (size: 'bytes' | 'retained'): number =>
      lines.reduce((sum, line) => sum + line[size], 0);
    this.push(undefined, lines, { bytes: total('bytes'), retained: total('retained') });
    this.send();
  }
}
