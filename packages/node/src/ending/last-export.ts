import { diag } from '@opentelemetry/api';
import { messageOf, shared, untraced } from '@otel-reservoir/common';
import { METER_PROVIDERS, totalsSwitch } from '@otel-reservoir/exemplars/internal';
import { PROCESSORS, type TraceEnding } from '@otel-reservoir/traces/internal';
import { warn } from '../warn.ts';
import type { Signal } from './destination.ts';
import { ExitExporter, resultOf } from './exit-exporter.ts';
import { endOpenSpans } from './open-requests.ts';
import type { Exporter } from './otlp-exporters.ts';
import { redisBefore } from './redis-now.ts';
import type { Deadline, Failure } from './run-now.ts';

/** Readies the exporters that exist now. */
export function prepareLastExport(): void {
  totalsSwitch().on = true;
  allExporters();
}

/** Whether `lastExport` can be relied on for every window and its exemplars. */
export function sendsAtExit(): boolean {
  if (PROCESSORS.all().length === 0) return false;
  if (METER_PROVIDERS.all().some(({ needsTracesFirst }) => needsTracesFirst)) return false;
  const mayStartThreads = (process as Partial<NodeJS.Process>).permission?.has('worker') ?? true;
  return mayStartThreads && allExporters().every((exporter) => exporter.isReliable());
}

function allExporters(): ExitExporter[] {
  const ofMetrics = METER_PROVIDERS.all().flatMap(({ exporters }) => exporters);
  return [
    ...PROCESSORS.all().map(({ exporter }) => exitExporter('TRACES', exporter)),
    ...ofMetrics.map((exporter) => exitExporter('METRICS', exporter)),
  ];
}

/**
 * Decides the last window of every processor in the thread, and sends it with all that is queued.
 * The last metrics follow. It blocks for what is left of `timeoutMillis`, but for a third of it if
 * less is left. It never throws.
 */
export function lastExport(exitCode: number, timeoutMillis: number, spentMillis: number): void {
  const deadline: Deadline = {
    at: performance.now() + Math.max(timeoutMillis - spentMillis, timeoutMillis / 3),
    message: `no answer within signalTimeoutMillis (${timeoutMillis})`,
  };
  const links = PROCESSORS.all();
  // Processors of one provider share their spans, so none may stop before all spans have ended.
  for (const link of links) guarded(() => endOpenSpans(link, exitCode));
  untraced(() => {
    const reported = links.map((link) => guarded(() => exportSpans(link, deadline)));
    for (const provider of METER_PROVIDERS.all()) {
      guarded(() => {
        for (const { exporter, collections } of provider.collectNow()) {
          const failure = send('METRICS', exporter, collections, deadline).find(Boolean);
          // One line is enough when traces were lost for the same reason.
          if (failure && !reported.includes(failure)) warn(`the last metrics are lost: ${failure}`);
        }
      });
    }
  });
}

/** Reports the traces that were lost, and returns why they were. */
function exportSpans(link: TraceEnding, deadline: Deadline): Failure {
  link.decideLastWindow(redisBefore(deadline));
  // The newest go first, in case time runs out.
  const batches = link.takeUndelivered().reverse();
  if (batches.length === 0) return undefined;
  const failures = send('TRACES', link.exporter, batches, deadline);
  const failure = failures.find(Boolean);
  link.acknowledge(batches.filter((_, index) => !failures[index]).flat(), resultOf(failure));
  const lost = batches.filter((_, index) => failures[index]).flat();
  const { size } = new Set(lost.map((span) => span.spanContext().traceId));
  if (failure) warn(`${size} ${size === 1 ? 'trace was' : 'traces were'} lost at exit: ${failure}`);
  return failure;
}

function send(
  signal: Signal,
  exporter: Exporter,
  batches: readonly unknown[],
  deadline: Deadline,
): Failure[] {
  if (batches.length === 0) return [];
  // Early in a process's life, the SDK would complain of resource detectors that have not finished.
  diag.disable();
  return exitExporter(signal, exporter).export(batches, deadline);
}

function exitExporter(signal: Signal, exporter: Exporter): ExitExporter {
  const known = shared('exit-exporters', () => new WeakMap<Exporter, ExitExporter>());
  if (!known.has(exporter)) known.set(exporter, new ExitExporter(signal, exporter));
  return known.get(exporter)!;
}

/** What an `exit` listener throws would change the exit code and the message. */
export function guarded<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    warn(`the last window may not have been exported: ${messageOf(error)}`);
    return undefined;
  }
}
