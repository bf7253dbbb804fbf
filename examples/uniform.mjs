// At most 20 traces a minute, each with the same chance. Sends to OTEL_EXPORTER_OTLP_ENDPOINT.
import { trace } from '@opentelemetry/api';
import { NodeSDK } from '@opentelemetry/sdk-node';
import { ReservoirSpanProcessor } from 'otel-reservoir';

const processor = new ReservoirSpanProcessor({
  tracesPerWindow: 20,
  windowMillis: 60_000,
  onWindow: ({ seen, kept }) => console.log(`kept ${kept} of ${seen}`),
});
const sdk = new NodeSDK({ spanProcessors: [processor] });
sdk.start();

for (let i = 0; i < 5000; i++) trace.getTracer('example').startSpan('send email').end();

await sdk.shutdown();
