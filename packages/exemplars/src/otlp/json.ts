import type { MetricData } from '@opentelemetry/sdk-metrics';
import { exemplarMessages, type ExemplarMessage } from './exemplar-message.ts';

type Kind = 'gauge' | 'sum' | 'histogram' | 'exponentialHistogram';
type Metric = Partial<Record<Kind, { dataPoints: { exemplars?: ExemplarMessage[] }[] }>>;

interface Request {
  resourceMetrics: { scopeMetrics: { metrics: Metric[] }[] }[];
}

/** Adds the exemplars of `metrics` to the OTLP/JSON request that upstream made of them. */
export function spliceJson(body: Uint8Array, metrics: MetricData[]): Uint8Array {
  const request = JSON.parse(new TextDecoder().decode(body)) as Request;
  request.resourceMetrics
    .flatMap(({ scopeMetrics }) => scopeMetrics)
    .flatMap((scope) => scope.metrics)
    .forEach(({ gauge, sum, histogram, exponentialHistogram }, position) => {
      const { dataPoints } = (gauge ?? sum ?? histogram ?? exponentialHistogram)!;
      exemplarMessages(metrics[position]!).forEach((exemplars, index) => {
        if (exemplars.length > 0) dataPoints[index]!.exemplars = exemplars;
      });
    });
  return new TextEncoder().encode(JSON.stringify(request));
}
