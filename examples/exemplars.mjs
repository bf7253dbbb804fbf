// A latency histogram whose every bucket links to a stored trace, with 1% of traces kept.
// Sends to OTEL_EXPORTER_OTLP_ENDPOINT.
import { metrics, trace } from '@opentelemetry/api';
import { resourceFromAttributes } from '@opentelemetry/resources';
import { NodeSDK } from '@opentelemetry/sdk-node';
import { byLatency, ReservoirSpanProcessor } from 'otel-reservoir';
import {
  ExemplarMeterProvider,
  OTLPExemplarExporter,
  WindowMetricReader,
} from 'otel-reservoir/exemplars';

const boundaries = [10, 100, 1000];
const resource = resourceFromAttributes({ 'service.name': 'shop' });
const traces = new ReservoirSpanProcessor({ tracesPerWindow: 20, stratify: byLatency(boundaries) });
const meters = new ExemplarMeterProvider({
  resource,
  traces,
  readers: [new WindowMetricReader({ exporter: new OTLPExemplarExporter(), traces })],
});
metrics.setGlobalMeterProvider(meters);

// With no readers of its own, NodeSDK leaves our meter provider in place.
const sdk = new NodeSDK({ resource, spanProcessors: [traces], metricReaders: [] });
sdk.start();

const duration = metrics.getMeter('example').createHistogram('checkout.duration', {
  unit: 'ms',
  advice: { explicitBucketBoundaries: boundaries },
});
for (let i = 1; i <= 2000; i++) {
  const millis = Math.ceil(2000 / i); // One checkout in 2000 takes over a second.
  const startTime = Date.now() - millis;
  trace.getTracer('example').startActiveSpan('checkout', { startTime }, (span) => {
    duration.record(millis);
    span.end(startTime + millis);
  });
}

await Promise.all([sdk.shutdown(), meters.shutdown()]);
console.log('Done. Follow the exemplars of checkout.duration to traces of the service "shop".');
