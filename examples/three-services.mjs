// Three HTTP services share 12 traces a window. One payment in 600 fails while its callers
// recover, and that trace is stored whole. It needs Redis, and brings its own OTLP receiver:
//   REDIS_URL=redis://localhost:6379 node examples/three-services.mjs
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';

const [name, next] = process.argv.slice(2);
if (name) await runService();
else await runDemo();

/** A plain app: the preload and its variables do all the tracing. */
async function runService() {
  const { default: express } = await import('express');
  const app = express().get(`/${name}/:order`, async ({ params: { order } }, response) => {
    if (next) await (await fetch(`${next}/${order}`)).text();
    response.sendStatus(name === 'payments' && order === '417' ? 500 : 200);
  });
  const server = app.listen(0, '127.0.0.1', () => process.send(server.address().port));
  process.on('disconnect', () => process.exit());
}

async function runDemo() {
  const spans = [];
  const receiver = createServer(async (request, response) => {
    for (const { resource, scopeSpans } of (await json(request)).resourceSpans) {
      const service = attribute(resource, 'service.name');
      spans.push(
        ...scopeSpans.flatMap((scope) => scope.spans.map((span) => ({ ...span, service }))),
      );
    }
    response.end('{}');
  });
  await once(receiver.listen(0, '127.0.0.1').unref(), 'listening');

  const env = {
    OTEL_RESERVOIR_REDIS_URL: process.env.REDIS_URL ?? 'redis://localhost:6379',
    OTEL_RESERVOIR_FLEET_NAME: `example-${process.pid}`,
    OTEL_RESERVOIR_FLEET_COMPLETE_TRACES: 'true',
    OTEL_RESERVOIR_STRATIFY: 'route,error',
    OTEL_RESERVOIR_TRACES_PER_WINDOW: '12',
    OTEL_RESERVOIR_WINDOW_MILLIS: '5s',
    OTEL_EXPORTER_OTLP_ENDPOINT: `http://127.0.0.1:${receiver.address().port}`,
    OTEL_EXPORTER_OTLP_PROTOCOL: 'http/json',
    OTEL_NODE_ENABLED_INSTRUMENTATIONS: 'http,express,undici',
    OTEL_NODE_RESOURCE_DETECTORS: 'env',
    OTEL_METRICS_EXPORTER: 'none',
    OTEL_LOGS_EXPORTER: 'none',
  };
  const services = [];
  let url = '';
  for (const service of ['payments', 'orders', 'frontend']) {
    const child = fork(new URL(import.meta.url), [service, url], {
      execArgv: ['--import', 'otel-reservoir/register'],
      env: { ...env, OTEL_SERVICE_NAME: service },
    });
    services.push(child);
    url = `http://127.0.0.1:${(await once(child, 'message'))[0]}/${service}`;
  }

  for (let order = 0; order < 600; order++) await (await fetch(`${url}/${order}`)).text();
  // The last window ends within 5 seconds, and the fleet decides 2 seconds after that.
  await sleep(9000);
  await Promise.all(services.map((child) => (child.kill(), once(child, 'exit'))));

  const stored = new Set(spans.map(({ traceId }) => traceId));
  const roots = spans.filter(({ parentSpanId }) => !parentSpanId);
  const counted = roots.reduce(
    (total, span) => total + attribute(span, 'sampling.adjusted_count'),
    0,
  );
  console.log(
    `${stored.size} traces are stored, at most 12 a window, and stand for ${Math.round(counted)} requests.`,
  );
  const failure = spans.find(({ status }) => status?.code === 2);
  const trace = spans.filter(({ traceId }) => traceId === failure?.traceId);
  printTree(trace, undefined, '');
}

function printTree(trace, parentId, indent) {
  for (const span of trace.filter(({ parentSpanId }) => parentSpanId === parentId)) {
    const count = attribute(span, 'sampling.adjusted_count');
    const outcome = span.status?.code === 2 ? ' FAILED' : '';
    console.log(`${indent}${span.service}: ${span.name}${outcome} (count ${+count.toFixed(1)})`);
    printTree(trace, span.spanId, `${indent}  `);
  }
}

function attribute({ attributes }, wanted) {
  return Object.values(attributes.find(({ key }) => key === wanted).value)[0];
}
