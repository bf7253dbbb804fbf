// Measures one member at 1,000 requests a second of 5 spans, in real time. See `main.ts`.
import { setTimeout as sleep } from 'node:timers/promises';
import { OTLPTraceExporter } from '@opentelemetry/exporter-trace-otlp-proto';
import { BasicTracerProvider, BatchSpanProcessor } from '@opentelemetry/sdk-trace-base';
import { Redis } from 'ioredis';
import { byError, byRoute, ReservoirSpanProcessor } from 'otel-reservoir';
import { RedisFleet } from 'otel-reservoir/redis';
import { routes, serve } from '../support/workload.ts';

export interface MemberCost {
  readonly cpuMicrosPerRequest: number;
  /** The most heap that was retained at the end of a few seconds. */
  readonly mebibytes: number;
}

const [url, endpoint, mode] = process.argv.slice(2);
const client = new Redis(url!);
const exporter = new OTLPTraceExporter({ url: endpoint });
const processor =
  mode === 'everything'
    ? new BatchSpanProcessor(exporter)
    : new ReservoirSpanProcessor({
        exporter,
        stratify: byError(byRoute()),
        fleet: new RedisFleet({
          client,
          name: `cost ${process.pid}`,
          completeTraces: mode === 'complete',
        }),
      });
const tracer = new BasicTracerProvider({ spanProcessors: [processor] }).getTracer('bench');
const names = routes(10);
let served = 0;

async function run(seconds: number): Promise<void> {
  const [start, before] = [performance.now(), served];
  while (served - before < 1000 * seconds) {
    while (served - before < performance.now() - start) serve(tracer, names[served++ % 10]!);
    await sleep(20);
  }
}

function heap(): number {
  gc!();
  return process.memoryUsage().heapUsed / 2 ** 20;
}

const empty = heap();
await run(2);
// The exporter loads its modules on first use.
await processor.forceFlush();
await run(18);
const [cpuBefore, servedBefore] = [process.cpuUsage(), served];
await run(25);
const { user, system } = process.cpuUsage(cpuBefore);
const cpuMicrosPerRequest = (user + system) / (served - servedBefore);
let mebibytes = 0;
for (let i = 0; i < 4; i++) {
  await run(0.6);
  mebibytes = Math.max(mebibytes, heap() - empty);
}
console.log(JSON.stringify({ cpuMicrosPerRequest, mebibytes } satisfies MemberCost));
await processor.shutdown();
client.disconnect();
