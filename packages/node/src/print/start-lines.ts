import { ExportResultCode, type ExportResult } from '@opentelemetry/core';
import { messageOf } from '@otel-reservoir/common';
import type { TraceLink } from '@otel-reservoir/traces/internal';
import { warn } from '../warn.ts';
import { duration, plural, printable, size, timeOfDay } from './format.ts';

export interface StartFacts {
  /** The strata as the user wrote them. */
  readonly strata: string | undefined;
  readonly destination: string;
  readonly fleet: string | undefined;
  readonly dryRun: boolean;
  /** Whether the first request leaves without waiting for the window's end. */
  readonly startsAtOnce: boolean;
}

/** Says what is about to happen, and when. A new user would otherwise wait a minute in silence. */
export function printStart({ budget, windowMillis }: TraceLink, facts: StartFacts): void {
  const limits = [
    plural(budget.traces, 'trace'),
    budget.spans < Infinity && plural(budget.spans, 'span'),
    budget.bytes < Infinity && size(budget.bytes),
  ].filter(Boolean);
  const shared = facts.fleet === undefined ? '' : `, shared by the fleet "${facts.fleet}"`;
  const plan = `up to ${limits.join(', ')} every ${duration(windowMillis)}${shared}; strata: ${facts.strata ?? 'none'}`;
  const wait = windowMillis - (Date.now() % windowMillis);
  const when = `at ${timeOfDay(Date.now() + wait)}, in ${duration(Math.ceil(wait / 1000) * 1000)}`;
  const first = facts.startsAtOnce ? 'the first request leaves at once, and other' : 'first';
  const line = facts.dryRun
    ? `dry run: sending every span to ${facts.destination}; would keep ${plan}; first report ${when}`
    : `keeping ${plan}; sending to ${facts.destination}; ${first} traces leave ${when}`;
  warn(printable(line));
}

/** Returns a listener for the outcome of exports, which prints the first. */
export function firstExportPrinter(destination: string): (result: ExportResult) => void {
  let printed = false;
  return ({ code, error }) => {
    if (printed) return;
    printed = true;
    const outcome =
      code === ExportResultCode.SUCCESS
        ? 'was acknowledged'
        : `failed: ${messageOf(error ?? 'no cause given')}`;
    warn(printable(`the first export to ${destination} ${outcome}`));
  };
}
