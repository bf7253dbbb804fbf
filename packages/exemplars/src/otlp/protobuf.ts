import { DataPointType, type MetricData } from '@opentelemetry/sdk-metrics';
import {
  delimited,
  double,
  fixed64,
  int64,
  message,
  readFields,
  writeFields,
  type Field,
} from '@otel-reservoir/common';
import { exemplarMessages, type AnyValue, type ExemplarMessage } from './exemplar-message.ts';

// The field numbers are those of the OTLP schema.
/** This path leads from a request through `resource_metrics` and `scope_metrics` to `metrics`. */
const TO_METRICS = [1, 2, 2];
const DATA_POINTS = 1;
/** The field of `Metric` that holds each kind of data, and the `exemplars` field of its points. */
const KINDS = {
  [DataPointType.GAUGE]: { data: 5, exemplars: 5 },
  [DataPointType.SUM]: { data: 7, exemplars: 5 },
  [DataPointType.HISTOGRAM]: { data: 9, exemplars: 8 },
  [DataPointType.EXPONENTIAL_HISTOGRAM]: { data: 10, exemplars: 11 },
};

/** Adds the exemplars of `metrics` to the OTLP protobuf request that upstream made of them. */
export function spliceProtobuf(body: Uint8Array, metrics: MetricData[]): Uint8Array {
  const sources = metrics.values();
  return rewrite(body, TO_METRICS, (metric) => {
    const source = sources.next().value!;
    const kind = KINDS[source.dataPointType];
    const lists = exemplarMessages(source).values();
    return rewrite(metric, [kind.data, DATA_POINTS], (point) => {
      const fields = lists.next().value!.map((one) => message(kind.exemplars, exemplarFields(one)));
      return Buffer.concat([point, writeFields(fields)]);
    });
  });
}

function exemplarFields(exemplar: ExemplarMessage): Field[] {
  const { filteredAttributes, timeUnixNano, asInt, asDouble, spanId, traceId } = exemplar;
  return [
    fixed64(2, BigInt(timeUnixNano)),
    asInt === undefined ? double(3, asDouble!) : fixed64(6, BigInt(asInt)),
    ...(spanId ? [delimited(4, Buffer.from(spanId, 'hex'))] : []),
    ...(traceId ? [delimited(5, Buffer.from(traceId, 'hex'))] : []),
    ...filteredAttributes.map(({ key, value }) =>
      message(7, [delimited(1, Buffer.from(key)), message(2, anyValueFields(value))]),
    ),
  ];
}

function anyValueFields(value: AnyValue): Field[] {
  const { stringValue, boolValue, intValue, doubleValue, arrayValue } = value;
  if (stringValue !== undefined) return [delimited(1, Buffer.from(stringValue))];
  if (boolValue !== undefined) return [int64(2, BigInt(boolValue))];
  if (intValue !== undefined) return [int64(3, BigInt(intValue))];
  if (doubleValue !== undefined) return [double(4, Number(doubleValue))];
  const elements = arrayValue?.values.map((element) => message(1, anyValueFields(element)));
  return elements ? [message(5, elements)] : [];
}

/** Replaces the messages at the end of a path, in order, and corrects the lengths around them. */
function rewrite(
  bytes: Uint8Array,
  [first, ...rest]: number[],
  replace: (found: Uint8Array) => Uint8Array,
): Uint8Array {
  if (first === undefined) return replace(bytes);
  return writeFields(
    readFields(bytes).map((field) =>
      field.number === first ? delimited(first, rewrite(field.value, rest, replace)) : field,
    ),
  );
}
