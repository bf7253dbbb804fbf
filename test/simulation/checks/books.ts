import { sum } from '../../support/statistics.ts';
import { LOSSES } from '../exceptions.ts';
import type { Ledger } from '../ledger.ts';

/** By a process's own metrics, each ended span is in one place, and the buffers keep their bounds. */
export function* books({ processes, setting }: Ledger) {
  const { maxBufferedSpans = Infinity } = setting.options ?? {};
  for (const process of processes) {
    for (const page of process.books) {
      const { ended, received, buffered, queued, exported, dropped } = page;
      const isLast = page === process.books.at(-1) && !process.isKilled;
      const faults = {
        'do not add up': buffered + queued + exported + sum(Object.values(dropped)) !== ended,
        'differ from the receiver': exported !== received,
        'exceed maxBufferedSpans': buffered > maxBufferedSpans,
        'hold spans after the shutdown': isLast && buffered + queued > 0,
      };
      for (const [fault, isFound] of Object.entries(faults))
        if (isFound) yield `the books of ${process.name} ${fault}: ${JSON.stringify(page)}`;
    }
  }
}

/** Nothing is lost without a cause. */
export function* losses(ledger: Ledger) {
  for (const process of ledger.processes) {
    for (const reason of Object.keys(process.books.at(-1)?.dropped ?? {})) {
      if (reason !== 'sampled_out' && process.lost(reason) && !LOSSES[reason]?.(ledger, process))
        yield `${process.name} lost ${process.lost(reason)} spans as ${reason}`;
    }
  }
}
