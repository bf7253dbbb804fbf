// Three workers share one budget of 30 traces per window. Needs Redis and an OTLP/HTTP endpoint:
//   REDIS_URL=redis://localhost:6379 node examples/cluster.mjs
import cluster from 'node:cluster';
import { setTimeout as sleep } from 'node:timers/promises';
import { trace } from '@opentelemetry/api';
import { NodeSDK } from '@opentelemetry/sdk-node';
import { Redis } from 'ioredis';
import { ReservoirSpanProcessor } from 'otel-reservoir';
import { RedisFleet } from 'otel-reservoir/redis';

const windowMillis = 3000;

if (cluster.isPrimary) {
  // The workers begin together, just after a boundary, so that this example takes one window.
  const workers = [2000, 900, 100].map((jobs) => cluster.fork({ JOBS: jobs }));
  await Promise.all(workers.map((worker) => new Promise((ready) => worker.once('message', ready))));
  await sleep(windowMillis - (Date.now() % windowMillis) + 20);
  for (const worker of workers) worker.send('begin');
} else {
  const client = new Redis(process.env.REDIS_URL);
  const processor = new ReservoirSpanProcessor({
    tracesPerWindow: 30,
    windowMillis,
    fleet: new RedisFleet({ client, name: 'mailer' }),
    onWindow: ({ seen, kept }) => {
      if (seen === 0) return;
      console.log(`worker ${cluster.worker.id} kept ${kept} of ${seen}`);
      stop().catch(console.error);
    },
  });
  const sdk = new NodeSDK({ serviceName: 'mailer', spanProcessors: [processor] });
  sdk.start();

  async function stop() {
    // The SDK first: the processor needs Redis for its last window.
    await sdk.shutdown().finally(() => {
      client.disconnect();
      cluster.worker.disconnect();
    });
  }

  process.once('message', () => {
    for (let i = 0; i < process.env.JOBS; i++) trace.getTracer('example').startSpan('send').end();
  });
  process.send('ready');
}
