import { NodeSDK } from '@opentelemetry/sdk-node';
import { autoStrata, ReservoirSpanProcessor } from 'otel-reservoir';
import { flushOnExit } from 'otel-reservoir/node';

const processor = new ReservoirSpanProcessor({
  stratify: autoStrata(),
  exclude: ['kind:internal'],
  // Windows end while requests are between their middleware and their route.
  windowMillis: 2000,
});
const sdk = new NodeSDK({ spanProcessors: [processor] });
sdk.start();
flushOnExit(sdk);
