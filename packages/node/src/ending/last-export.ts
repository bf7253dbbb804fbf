import { diag, type Span } from '@opentelemetry/api';
import { LOG_SOURCES, messageOf, shared, untraced } from '@otel-reservoir/common';
import type { EndingQueue, Exporter, LostAtExit, Signal } from '@otel-reservoir/common';
import { lastOutbox, METER_PROVIDERS } from '@otel-reservoir/exemplars/internal';
import { PROCESSORS } from '@otel-reservoir/traces/internal';
import { warn } from '../warn.ts';
import { ExitExporter } from './exit-exporter.ts';
import { endOpenSpans } from './open-requests.ts';
import { redisBefore } from './redis-now.ts';
import { share, type Deadline } from './run-now.ts';

/** Readies the exporters that exist now. */
export function prepareLastExport(): void {
  untraced(allExporters);
}

/** Keeps the exporters ready whose processor or provider has not shut down. */
export function refreshLastExport(): void {
  for (const exporter of allExporters()) exporter.refresh();
}

/** Whether `lastExport` can be relied on for every window, its exemplars and its log records. */
export function sendsAtExit(): boolean {
  if (PROCESSORS.all().length === 0) return false;
  if (METER_PROVIDERS.all().some(({ needsTracesFirst }) => needsTracesFirst)) return false;
  const mayStartThreads = (process as Partial<NodeJS.Process>).permission?.has('worker') ?? true;
  return mayStartThreads && allExporters().every((exporter) => exporter.isReliable());
}

function allExporters(): ExitExporter[] {
  const queues = [...PROCESSORS.all(), ...LOG_SOURCES.all()]
    .flatMap(({ queue }) => [queue, ...queue.copies])
    .filter(({ isClosed }) => !isClosed);
  const ofMetrics = METER_PROVIDERS.all().flatMap(({ exporters }) => exporters);
  return [
    ...queues.map(({ signal, exporter }) => exitExporter(signal, exporter)),
    ...ofMetrics.map((exporter) => exitExporter('metrics', exporter)),
  ];
}

/**
 * Decides the last window of every processor in the thread, and sends it with all that is queued.
 * Log records and the last metrics follow, as they point at the spans that arrived. It blocks for
 * what is left of `timeoutMillis`, but for a third of it if less is left. It never throws.
 */
export function lastExport(exitCode: number, timeoutMillis: number, spentMillis: number): void {
  const deadline: Deadline = {
    at: performance.now() + Math.max(timeoutMillis - spentMillis, timeoutMillis / 3),
    message: `no answer within signalTimeoutMillis (${timeoutMillis})`,
  };
  const [processors, logSources] = [PROCESSORS.all(), LOG_SOURCES.all()];
  // Most log records need no trace, so a silent receiver of spans must leave them some time.
  const forSpans = logSources.length > 0 ? share(deadline, 3 / 4) : deadline;
  const reported = new Set<string>();
  const drain = (queue: EndingQueue, until: Deadline): void => {
    const lost = queue.drainNow((batches) => {
      // Early in a process's life, the SDK would complain of resource detectors that have not finished.
      diag.disable();
      return exitExporter(queue.signal, queue.exporter).export(batches, until);
    }, until.at);
    for (const copy of queue.copies) drain(copy, deadline);
    if (!lost.cause) return;
    const why = messageOf(lost.cause);
    // One line is enough when metrics were lost for the same reason as the rest.
    if (queue.signal !== 'metrics' || !reported.has(why))
      warn(`${describeLoss(queue.signal, lost)}: ${why}`);
    reported.add(why);
  };

  // Processors of one provider share their spans, so none may stop before all spans have ended.
  for (const processor of processors) guarded(() => endOpenSpans(processor, exitCode));
  untraced(() => {
    for (const processor of processors) {
      guarded(() => processor.decideLastWindow(redisBefore(forSpans)));
      guarded(() => drain(processor.queue, forSpans));
    }
    for (const source of logSources) guarded(() => source.finish());
    for (const { queue } of logSources) guarded(() => drain(queue, deadline));
    for (const provider of METER_PROVIDERS.all())
      guarded(() => provider.collectNow().forEach((last) => drain(lastOutbox(last), deadline)));
  });
}

function describeLoss(signal: Signal, { items, areUnnamed }: LostAtExit): string {
  if (signal === 'metrics') return 'the last metrics are lost';
  const traceOf = (span: unknown): string => (span as Span).spanContext().traceId;
  const noun = signal === 'logs' ? 'log record' : areUnnamed ? 'span' : 'trace';
  const count = noun === 'trace' ? new Set(items.map(traceOf)).size : items.length;
  return `${count} ${noun}${count === 1 ? ' was' : 's were'} lost at exit`;
}

function exitExporter(signal: Signal, exporter: Exporter): ExitExporter {
  const known = shared('exit-routes', () => new WeakMap<Exporter, ExitExporter>());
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
