import { hrTimeToMilliseconds } from '@opentelemetry/core';
import type { Exemplar } from '../model/exemplar.ts';

/** OpenMetrics allows this many code points in the names and values of an exemplar's labels. */
const MAX_LABEL_LENGTH = 128;

/** Writes what follows a sample. The IDs come first, and then the filtered attributes that fit. */
export function exemplarText(exemplar: Exemplar): string {
  const { traceId, spanId, filteredAttributes, value, time } = exemplar;
  const labels: string[] = [];
  const names = new Set<string>();
  let room = MAX_LABEL_LENGTH;
  const add = (name: string, text: string | undefined): void => {
    if (names.has(name)) return;
    names.add(name);
    // Prometheus takes a null character here for the end of the scrape.
    if (!text || text.includes('\0')) return;
    // It also keeps the escapes in an exemplar's labels, and counts them towards the limit.
    const escaped = text.replace(/["\\]/g, '\\$&').replaceAll('\n', '\\n');
    const length = name.length + [...escaped].length;
    if (length > room) return;
    room -= length;
    labels.push(`${name}="${escaped}"`);
  };
  add('trace_id', traceId);
  add('span_id', spanId);
  for (const [key, attribute] of Object.entries(filteredAttributes)) {
    add(labelName(key), typeof attribute === 'string' ? attribute : JSON.stringify(attribute));
  }
  return ` # {${labels.join(',')}} ${value} ${seconds(hrTimeToMilliseconds(time))}`;
}

export function seconds(millis: number): string {
  return (millis / 1000).toFixed(3);
}

function labelName(key: string): string {
  return key.replace(/[^a-z0-9]+/gi, '_').replace(/^(?=\d|$)/, '_');
}
