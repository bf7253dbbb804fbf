import { shared, variablesOf } from '../ending.ts';
import { Warnings } from '../warnings.ts';
import { isUnsupported } from './failure.ts';
import type { Signal } from './rules.ts';

/**
 * A backend that takes only traces is no incident, so each other signal gets one line in the life of
 * the process. Returns whether that is what the error means.
 */
export function warnIfUnsupported(signal: Signal, exporter: object, error?: Error): boolean {
  if (signal === 'traces' || !isUnsupported(error)) return false;
  const [status] = error!.message.split(/[,:]/);
  const variable = `OTEL_${signal.toUpperCase()}_EXPORTER`;
  const off = variablesOf(exporter) ? `set ${variable}=none` : 'remove their exporter';
  const line = `the receiver takes no ${signal} (${status}). Check the endpoint, or ${off}`;
  shared('unsupported', () => new Warnings({ loud: true })).once(signal, line);
  return true;
}
