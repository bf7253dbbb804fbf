// The processor in a NodeSDK set-up. Run it beside an OTLP/HTTP endpoint:
//   OTEL_EXPORTER_OTLP_ENDPOINT=http://localhost:4318 node examples/register.mjs
import { trace } from '@opentelemetry/api';
import { NodeSDK } from '@opentelemetry/sdk-node';
import { autoStrata, ReservoirSpanProcessor } from 'otel-reservoir';

// It takes the place of `traceExporter` and the batch processor: 100 traces a minute to OTLP/HTTP.
const sdk = new NodeSDK({
  serviceName: 'shop',
  spanProcessors: [new ReservoirSpanProcessor({ stratify: autoStrata() })],
});
sdk.start();

const tracer = trace.getTracer('example');
for (let i = 0; i < 1000; i++) {
  tracer.startActiveSpan('checkout', (checkout) => {
    tracer.startSpan('charge card').end();
    checkout.end();
  });
}

// Traces wait for the end of their window, so shut down before the process exits.
await sdk.shutdown();
console.log('Done. Look for sampling.adjusted_count on the spans of the service "shop".');
