// npm run demo [-- --endpoint http://localhost:4318]
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { parseArgs } from 'node:util';
import type { WindowReport } from 'otel-reservoir';
import { printHistogramReport } from './histogram-report.ts';
import { readHistogramPoints, readSpans } from './otlp-json.ts';
import { BUDGET, WINDOW_MILLIS } from './plan.ts';
import { startReceiver } from './receiver.ts';
import { printRouteReport } from './route-report.ts';
import { sendTraffic } from './traffic.ts';

const { values } = parseArgs({ options: { endpoint: { type: 'string' } } });
const endpoint = values.endpoint ?? (process.env.OTEL_EXPORTER_OTLP_ENDPOINT || undefined);
const receiver = await startReceiver(endpoint);

const inherited = Object.entries(process.env).filter(([name]) => !name.startsWith('OTEL_'));
const shop = fork(new URL('shop.ts', import.meta.url), {
  env: { ...Object.fromEntries(inherited), OTEL_EXPORTER_OTLP_ENDPOINT: receiver.url },
});
const [{ port }] = (await once(shop, 'message')) as [{ port: number }];

console.log(
  `An Express shop keeps ${BUDGET} traces every ${WINDOW_MILLIS / 1000} seconds, fairly by route and error.`,
);
if (endpoint) console.log(`Everything it exports also goes to ${endpoint}.`);
console.log();
shop.on('message', ({ seen, kept }: WindowReport) => {
  if (seen === 0) return;
  const bar = '#'.repeat(Math.ceil(kept / 30)).padEnd(Math.ceil(seen / 30), '.');
  console.log(
    `  window closed: kept ${String(kept).padStart(2)} of ${String(seen).padStart(4)}  ${bar}`,
  );
});

const sent = await sendTraffic(`http://127.0.0.1:${port}`);
shop.send('stop');
await once(shop, 'exit');
await receiver.close();

const spans = receiver.bodies('/v1/traces').flatMap(readSpans);
printRouteReport(sent, spans);
const durations = receiver
  .bodies('/v1/metrics')
  .map((body) => readHistogramPoints(body, 'http.server.request.duration'));
if (!printHistogramReport(durations, spans)) process.exitCode = 1;
if (receiver.relayFailures.length > 0) {
  const { length, 0: first } = receiver.relayFailures;
  console.error(`\n${length} requests did not reach ${endpoint}. The first, ${first}`);
  process.exitCode = 1;
}
