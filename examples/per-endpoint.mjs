// Endpoints share the budget fairly, however unequal their traffic.
// Sends to OTEL_EXPORTER_OTLP_ENDPOINT.
import { SpanKind, trace } from '@opentelemetry/api';
import { NodeSDK } from '@opentelemetry/sdk-node';
import { byRoute, ReservoirSpanProcessor } from 'otel-reservoir';

const processor = new ReservoirSpanProcessor({
  tracesPerWindow: 30,
  stratify: byRoute(),
  onWindow: ({ strata }) => console.table(strata),
});
const sdk = new NodeSDK({ serviceName: 'shop', spanProcessors: [processor] });
sdk.start();

// In a server, the HTTP and framework instrumentations make these spans.
const traffic = { '/products/:id': 5000, '/cart': 200, '/refund': 2 };
for (const [route, requests] of Object.entries(traffic)) {
  for (let i = 0; i < requests; i++) {
    const attributes = { 'http.request.method': 'GET', 'http.route': route };
    trace
      .getTracer('example')
      .startSpan(`GET ${route}`, { kind: SpanKind.SERVER, attributes })
      .end();
  }
}

await sdk.shutdown();
