// Serves the given number of requests with the named set-up, and prints how many spans that made.
import { setImmediate } from 'node:timers/promises';
import type { Span } from '@opentelemetry/api';
import { BasicTracerProvider } from '@opentelemetry/sdk-trace-base';
import { localExporter, routes, runQueries, startRequest } from '../support/workload.ts';
import { SET_UPS } from './set-ups.ts';

const IN_FLIGHT = 50;
const QUERIES = 4;
const ROUTES = routes(10);

const [name = '', requests] = process.argv.slice(2);
const makeSetUp = SET_UPS[name];
if (!makeSetUp)
  throw new Error(`The set-ups are ${Object.keys(SET_UPS).join(' ')}, and not '${name}'`);
const { processor, beforeEnd } = makeSetUp(localExporter(() => undefined));
const tracer = new BasicTracerProvider({ spanProcessors: [processor] }).getTracer('bench');

function finish(root: Span, route: string): void {
  root.setAttribute('http.route', route).setAttribute('http.response.status_code', 200);
  beforeEnd?.(root, route);
  root.end();
}

/** The requests take turns, so that no span follows another of its trace. */
function serveTogether(): void {
  const roots = Array.from({ length: IN_FLIGHT }, () => startRequest(tracer));
  for (let query = 0; query < QUERIES; query++)
    for (const root of roots) runQueries(tracer, root, 1);
  roots.forEach((root, index) => finish(root, ROUTES[index % ROUTES.length]!));
}

// If the garbage of the start caused a collection among the first requests, which are all held, V8
// would put all later spans in its old space. That is luck, and it would double the count.
globalThis.gc?.();
let served = 0;
for (; served < Number(requests); served += IN_FLIGHT) {
  serveTogether();
  await setImmediate();
}
console.log(served * (1 + QUERIES));
