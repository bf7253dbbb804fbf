import { DataPointType, type MetricData } from '@opentelemetry/sdk-metrics';
import type { Exemplar } from '../model/exemplar.ts';
import { exemplarsOf } from './carriers.ts';
import { delimited, readFields, writeFields, type Field } from './wire.ts';

// Field numbers from the OTLP schema.
/** From a request through `resource_metrics` and `scope_metrics` to `metrics`. */
const TO_METRICS = [1, 2, 2];
const DATA_POINTS = 1;
/** The field of `Metric` that holds each kind of data, and the `exemplars` field of its points. */
const KINDS = {
  [DataPointType.GAUGE]: { data: 5, exemplars: 5 },
  [DataPointType.SUM]: { data: 7, exemplars: 5 },
  [DataPointType.HISTOGRAM]: { data: 9, exemplars: 8 },
  [DataPointType.EXPONENTIAL_HISTOGRAM]: { data: 10, exemplars: 11 },
};
/** From `NumberDataPoint` to `Exemplar`: the time, `as_double`, `as_int` and the attributes. */
const CARRIED: Partial<Record<number, number>> = { 3: 2, 4: 3, 6: 6, 7: 7 };
const [SPAN_ID, TRACE_ID] = [4, 5];

/** Adds exemplars to an OTLP protobuf request, from the serialized carriers of its `metrics`. */
export function spliceProtobuf(
  body: Uint8Array,
  carriers: Uint8Array,
  metrics: MetricData[],
): Uint8Array {
  const toCarriers = [...TO_METRICS, KINDS[DataPointType.GAUGE].data, DATA_POINTS];
  const carried = find(carriers, toCarriers).values();
  const sources = metrics.values();
  return rewrite(body, TO_METRICS, (metric) => {
    const source = sources.next().value!;
    const kind = KINDS[source.dataPointType];
    const lists = exemplarsOf(source).values();
    return rewrite(metric, [kind.data, DATA_POINTS], (point) => {
      const exemplars = lists
        .next()
        .value!.map((exemplar) => encode(exemplar, carried.next().value!));
      return Buffer.concat([
        point,
        writeFields(exemplars.map((bytes) => delimited(kind.exemplars, bytes))),
      ]);
    });
  });
}

function encode({ traceId, spanId }: Exemplar, carrier: Uint8Array): Uint8Array {
  const fields = readFields(carrier).flatMap((field): Field[] => {
    const number = CARRIED[field.number];
    return number ? [{ ...field, number }] : [];
  });
  if (spanId) fields.push(delimited(SPAN_ID, Buffer.from(spanId, 'hex')));
  if (traceId) fields.push(delimited(TRACE_ID, Buffer.from(traceId, 'hex')));
  return writeFields(fields);
}

/** The messages at the end of a path of field numbers. */
function find(message: Uint8Array, [first, ...rest]: number[]): Uint8Array[] {
  if (first === undefined) return [message];
  return readFields(message).flatMap(({ number, value }) =>
    number === first ? find(value, rest) : [],
  );
}

/** Replaces the messages at the end of a path, in order, and corrects the lengths around them. */
function rewrite(
  message: Uint8Array,
  [first, ...rest]: number[],
  replace: (found: Uint8Array) => Uint8Array,
): Uint8Array {
  if (first === undefined) return replace(message);
  return writeFields(
    readFields(message).map((field) =>
      field.number === first ? delimited(first, rewrite(field.value, rest, replace)) : field,
    ),
  );
}
