type Value = string | number | boolean | undefined;

interface KeyValue {
  key: string;
  value: {
    stringValue?: string;
    boolValue?: boolean;
    intValue?: string | number;
    doubleValue?: number;
  };
}

interface WireSpan {
  traceId: string;
  spanId: string;
  parentSpanId?: string;
  traceState?: string;
  name: string;
  kind: number;
  status?: { code?: number };
  attributes?: KeyValue[];
}

interface TraceRequest {
  resourceSpans: { resource?: { attributes?: KeyValue[] }; scopeSpans: { spans: WireSpan[] }[] }[];
}

export interface StoredSpan extends Omit<WireSpan, 'attributes'> {
  attributes: Record<string, Value>;
  resource: Record<string, Value>;
}

/** The spans in the body of an OTLP/JSON request. */
export function readSpans(body: string): StoredSpan[] {
  return (JSON.parse(body) as TraceRequest).resourceSpans.flatMap(({ resource, scopeSpans }) =>
    scopeSpans
      .flatMap(({ spans }) => spans)
      .map((span) => ({
        ...span,
        attributes: readAttributes(span.attributes),
        resource: readAttributes(resource?.attributes),
      })),
  );
}

export interface StoredExemplar {
  asDouble: number;
  timeUnixNano: string;
  traceId?: string;
  spanId?: string;
}

export interface HistogramPoint {
  startTimeUnixNano: string;
  timeUnixNano: string;
  explicitBounds: number[];
  bucketCounts: number[];
  exemplars?: StoredExemplar[];
}

interface MetricRequest {
  resourceMetrics: {
    scopeMetrics: { metrics: { name: string; histogram?: { dataPoints: HistogramPoint[] } }[] }[];
  }[];
}

/** The points of one histogram in the body of an OTLP/JSON request. */
export function readHistogramPoints(body: string, metric: string): HistogramPoint[] {
  return (JSON.parse(body) as MetricRequest).resourceMetrics
    .flatMap(({ scopeMetrics }) => scopeMetrics)
    .flatMap(({ metrics }) => metrics)
    .flatMap(({ name, histogram }) => (name === metric ? (histogram?.dataPoints ?? []) : []));
}

/** The index of the point's bucket that an exemplar lies in. */
export function bucketOf({ explicitBounds }: HistogramPoint, { asDouble }: StoredExemplar): number {
  return explicitBounds.filter((limit) => limit < asDouble).length;
}

function readAttributes(attributes: KeyValue[] = []): Record<string, Value> {
  return Object.fromEntries(
    attributes.map(({ key, value }) => [
      key,
      value.stringValue ?? value.boolValue ?? Number(value.intValue ?? value.doubleValue),
    ]),
  );
}
