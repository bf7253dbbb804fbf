import { ValueType } from '@opentelemetry/api';
import type { MetricData } from '@opentelemetry/sdk-metrics';
import type { Exemplar, ExemplarDataPoint } from '../model/exemplar.ts';

// These are OTLP's messages in their JSON form, which has 64-bit integers as strings.
export interface AnyValue {
  stringValue?: string;
  boolValue?: boolean;
  intValue?: string;
  /** JSON has no numbers for NaN and the infinities, so they are strings. */
  doubleValue?: number | string;
  arrayValue?: { values: AnyValue[] };
}

export interface ExemplarMessage {
  filteredAttributes: { key: string; value: AnyValue }[];
  timeUnixNano: string;
  asInt?: string;
  asDouble?: number;
  traceId: string | undefined;
  spanId: string | undefined;
}

/** Returns one list for each of the metric's points. */
export function exemplarMessages(metric: MetricData): ExemplarMessage[][] {
  const integral = metric.descriptor.valueType === ValueType.INT;
  return metric.dataPoints.map(({ exemplars = [] }: ExemplarDataPoint) =>
    exemplars.map((exemplar) => toMessage(exemplar, integral)),
  );
}

export function isInt64(value: number): boolean {
  return Number.isInteger(value) && value >= -(2 ** 63) && value < 2 ** 63;
}

function toMessage(exemplar: Exemplar, integral: boolean): ExemplarMessage {
  const { filteredAttributes, time, value, traceId, spanId } = exemplar;
  return {
    filteredAttributes: Object.entries(filteredAttributes).map(([key, attribute]) => ({
      key: wellFormed(key),
      value: toAnyValue(attribute),
    })),
    timeUnixNano: String(BigInt(time[0]) * 1_000_000_000n + BigInt(Math.trunc(time[1]))),
    ...(integral && isInt64(value) ? { asInt: String(BigInt(value)) } : { asDouble: value }),
    traceId,
    spanId,
  };
}

function toAnyValue(value: unknown): AnyValue {
  if (typeof value === 'string') return { stringValue: wellFormed(value) };
  if (typeof value === 'boolean') return { boolValue: value };
  if (Array.isArray(value)) return { arrayValue: { values: Array.from(value, toAnyValue) } };
  if (typeof value !== 'number') return {};
  if (isInt64(value)) return { intValue: String(BigInt(value)) };
  return { doubleValue: Number.isFinite(value) ? value : String(value) };
}

/** A lone surrogate is not UTF-8, and a receiver may refuse the whole request for it. */
function wellFormed(text: string): string {
  return text.replace(/\p{Surrogate}/gu, '\uFFFD');
}
