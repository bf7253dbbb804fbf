// A service whose latency histogram links to stored traces, for Prometheus to scrape.
//   node examples/prometheus.mjs
//   prometheus --config.file=examples/prometheus.yml --enable-feature=exemplar-storage
// Traces go to OTEL_EXPORTER_OTLP_ENDPOINT. It runs until you stop it.
import { metrics, trace } from '@opentelemetry/api';
import { resourceFromAttributes } from '@opentelemetry/resources';
import { NodeSDK } from '@opentelemetry/sdk-node';
import { byLatency, ReservoirSpanProcessor } from 'otel-reservoir';
import { ExemplarMeterProvider, PrometheusExemplarReader } from 'otel-reservoir/exemplars';

const boundaries = [10, 100, 1000];
const resource = resourceFromAttributes({ 'service.name': 'shop' });
const traces = new ReservoirSpanProcessor({
  tracesPerWindow: 8,
  windowMillis: 2000,
  stratify: byLatency(boundaries),
});
const reader = new PrometheusExemplarReader({ host: '127.0.0.1' });
metrics.setGlobalMeterProvider(new ExemplarMeterProvider({ resource, traces, readers: [reader] }));

// With no readers of its own, NodeSDK leaves our meter provider in place.
new NodeSDK({ resource, spanProcessors: [traces], metricReaders: [] }).start();

const meter = metrics.getMeter('example');
const orders = meter.createCounter('orders');
const duration = meter.createHistogram('checkout.duration', {
  unit: 'ms',
  advice: { explicitBucketBoundaries: boundaries },
});

let count = 0;
setInterval(() => {
  const millis = Math.ceil((2000 / ((count++ % 100) + 1)) ** 1.5 / 40); // One in 100 is very slow.
  const startTime = Date.now() - millis;
  trace.getTracer('example').startActiveSpan('checkout', { startTime }, (span) => {
    orders.add(1);
    duration.record(millis);
    span.end(startTime + millis);
  });
}, 10);
console.log('Ask Prometheus for checkout_duration_bucket, and turn on "Show exemplars".');
