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

/** The kind of error, or an empty text if the record names none. */
function kindOf({ attributes }: ReadableLogRecord): string {
  // Bunyan's instrumentation, and older ones for pino and winston, pass the logged error on as it is.
  const { code, type, name } = Object(attributes.err ?? attributes.error) as Record<
    string,
    unknown
  >;
  const kinds = [attributes['error.type'], attributes['exception.type'], code, type, name];
  return kinds.find((kind): kind is string => typeof kind === 'string' && KIND.test(kind)) ?? '';
}
