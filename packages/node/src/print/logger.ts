import { format } from 'node:util';
import { DiagConsoleLogger, type DiagLogFunction, type DiagLogger } from '@opentelemetry/api';
import { hideSecrets } from '@otel-reservoir/common';
import { warn } from '../warn.ts';

/** This many kinds of message are shown in each period, once each. */
const MAX_KINDS = 10;
const PERIOD_MILLIS = 3_600_000;

/**
 * A console logger that shows all of this package's messages, which limit their own rate, and keeps
 * the others from flooding. An instrumentation may have something to say on every request.
 */
export function unfloodedLogger(): DiagLogger {
  const logger = new DiagConsoleLogger();
  const shown = new Set<string>();
  let periodEnd = -Infinity;
  let explained = false;
  let afterOurs = false;

  const isNews = (message: unknown, details: unknown[]): boolean => {
    if (performance.now() >= periodEnd) {
      periodEnd = performance.now() + PERIOD_MILLIS;
      shown.clear();
    }
    const kind = kindOf([message, details[0]]);
    if (shown.size < MAX_KINDS && !shown.has(kind)) return Boolean(shown.add(kind));
    if (!explained)
      warn(
        "repeats of OpenTelemetry's own warnings are hidden. OTEL_LOG_LEVEL=warn shows them all",
      );
    explained = true;
    return false;
  };
  const limited =
    (write: DiagLogFunction): DiagLogFunction =>
    (message, ...details) => {
      // The global error handler repeats the cause of our warning as JSON.
      const echo = afterOurs && String(message).startsWith('{"stack"');
      afterOurs = String(message).startsWith('otel-reservoir');
      if (afterOurs) return write(message, ...details);
      if (!echo && isNews(message, details)) write(hideSecrets(format(message, ...details)));
    };
  return { ...logger, error: limited(logger.error), warn: limited(logger.warn) };
}

/** The start of a message without its numbers and IDs. A component's logger puts its name first. */
function kindOf(parts: unknown[]): string {
  const texts = parts.map((part) => (typeof part === 'string' ? part.slice(0, 200) : ''));
  return texts.map((text) => text.replace(/[\da-f]{16,}|\d+/g, '').slice(0, 50)).join();
}
