import type { Attributes } from '@opentelemetry/api';
import { fail, show, Warnings } from '@otel-reservoir/common';
import type { Stratify, Trace } from './types.ts';
import { resourceReader } from './resource-reader.ts';

/** An attribute that this many traces from the first all lack gets a warning. */
const TRACES_BEFORE_WARNING = 100;

/**
 * One stratum per combination of these attributes, each taken from the root span, its resource or
 * else another span: `byAttributes('tenant.id', 'region')` gives `tenant.id="acme" region="eu"`.
 */
export function byAttributes(...keys: string[]): Stratify {
  if (keys.length === 0) fail('byAttributes keys', 'at least one attribute name', undefined);
  for (const key of keys) {
    if (typeof key !== 'string' || key === '') fail('byAttributes keys', 'attribute names', key);
  }
  const parts = keys.map(byAttribute);
  return parts.length === 1 ? parts[0]! : (trace) => parts.map((part) => part(trace)).join(' ');
}

function byAttribute(key: string): Stratify {
  const attributesOf = resourceReader();
  const find = ({ root, spans }: Trace): Attributes[string] =>
    root.attributes[key] ??
    attributesOf(root.resource)[key] ??
    spans.find(({ attributes }) => attributes[key] !== undefined)?.attributes[key];
  let untilWarning = TRACES_BEFORE_WARNING;
  return (trace) => {
    const value = find(trace);
    if (value !== undefined) untilWarning = Infinity;
    else if (--untilWarning === 0) {
      new Warnings({ loud: true }).once(
        'attribute',
        `none of the first ${TRACES_BEFORE_WARNING} traces had the attribute ${show(key)}, so they share one stratum. Check its spelling, and set it on a span of each request or on the resource`,
      );
    }
    return `${key}=${JSON.stringify(value) ?? ''}`;
  };
}
