import { placeOfThrow } from '@otel-reservoir/common';
import type { TraceFates } from '@otel-reservoir/traces/internal';
import { SEVERITIES, type ReadableLogRecord } from './sdk-types.ts';

/** A type or a code is one word. What has spaces or is long would be a message. */
const KIND = /^[\w$.:/\\-]{1,64}$/;

/** Tells a record's request if the record is an error. Strata can then keep that request apart. */
export function noteIfError(fates: TraceFates, record: ReadableLogRecord): void {
  const { severityNumber = 0, spanContext } = record;
  if (severityNumber >= SEVERITIES.error && spanContext)
    fates.noteLoggedError(spanContext, kindOf(record));
}

/** As much of `ECONNRESET at cart.js:41:9` as the record tells, which may be nothing. */
function kindOf({ attributes }: ReadableLogRecord): string {
  // Bunyan's instrumentation, and older ones for pino and winston, pass the logged error on as it is.
  const error = Object(attributes.err ?? attributes.error) as Record<string, unknown>;
  const { code, type, name, stack, message } = error;
  const kinds = [code, attributes['error.type'], attributes['exception.type'], type, name]
    .map((kind) => (typeof kind === 'number' ? String(kind) : kind))
    .filter((kind): kind is string => typeof kind === 'string' && KIND.test(kind));
  const kind = kinds.find((one) => one !== 'Error') ?? kinds[0] ?? '';
  const place =
    placeOfThrow(attributes['exception.stacktrace'], attributes['exception.message']) ||
    placeOfThrow(stack, message);
  return place ? `${kind} at ${place}` : kind;
}
