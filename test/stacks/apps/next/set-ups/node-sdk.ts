import { NodeSDK } from '@opentelemetry/sdk-node';
import { byError, byRoute, ReservoirSpanProcessor } from 'otel-reservoir';
import { flushOnExit } from 'otel-reservoir/node';

const processor = new ReservoirSpanProcessor({
  stratify: byError(byRoute()),
  exclude: ['kind:internal'],
  // Windows end while requests are between their middleware and their route.
  windowMillis: 2000,
});
const sdk = new NodeSDK({ spanProcessors: [processor] });
sdk.start();
flushOnExit(sdk);
