// Weights make failed and slow requests likelier to be kept, and they count for less in return.
// To be sure of each kind of failure and of very slow requests, use autoStrata() instead.
// Sends to OTEL_EXPORTER_OTLP_ENDPOINT.
import { SpanStatusCode, trace } from '@opentelemetry/api';
import { NodeSDK } from '@opentelemetry/sdk-node';
import { ReservoirSpanProcessor, weightByDuration, weightByError } from 'otel-reservoir';

const failed = weightByError(100);
const slow = weightByDuration({ baseMillis: 100 });
const processor = new ReservoirSpanProcessor({
  weight: (trace) => failed(trace) * slow(trace),
  onWindow: ({ seen, kept }) => console.log(`kept ${kept} of ${seen}`),
});
const sdk = new NodeSDK({ spanProcessors: [processor] });
sdk.start();

// Of 2000 requests, 10 fail and 10 take eight seconds.
for (let i = 0; i < 2000; i++) {
  const kind = ['failed', 'slow'][i % 200] ?? 'ordinary';
  const startTime = Date.now() - (kind === 'slow' ? 8000 : 20);
  const span = trace.getTracer('example').startSpan(kind, { startTime });
  if (kind === 'failed') span.setStatus({ code: SpanStatusCode.ERROR });
  span.end();
}

await sdk.shutdown();
