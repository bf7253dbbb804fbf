// This Express app has 40 routes, /route-1/:id and so on. The query says how a request goes:
//   millis=20        its database query takes that long
//   fail=TypeError   the query fails with that type, and so does the request
//   handle=404       the query fails with that type, and the request succeeds
//   status=429       it answers with that status
//   pad=1000         the query's span has a text of that length
//   log=1            it logs two INFO lines
//   call=PORT/PATH   it first calls another shop on loopback, and answers 502 if that fails
const { once } = require('node:events');
const { appendFileSync } = require('node:fs');
const { get } = require('node:http');
const { setTimeout: sleep } = require('node:timers/promises');
const { SpanStatusCode, trace } = require('@opentelemetry/api');
const express = require('express');
const log = require('pino')({}, { write() {} });

const tracer = trace.getTracer('shop');

// The tests compare what was stored with this list of every span that was started.
const listFile = process.argv[2];
if (listFile) {
  const prototype = Object.getPrototypeOf(tracer);
  const { startSpan } = prototype;
  prototype.startSpan = function (...args) {
    const span = startSpan.apply(this, args);
    const { traceId, spanId } = span.spanContext();
    if (span.isRecording()) appendFileSync(listFile, `${traceId} ${spanId}\n`);
    return span;
  };
}

async function askDatabase({ millis, fail, handle, pad }) {
  const span = tracer.startSpan('query');
  if (pad) span.setAttribute('db.query.text', 'x'.repeat(Number(pad)));
  if (millis) await sleep(Number(millis));
  if (fail ?? handle)
    span.setAttribute('error.type', fail ?? handle).setStatus({ code: SpanStatusCode.ERROR });
  span.end();
}

async function callSucceeds(target) {
  const [answer] = await once(get(`http://127.0.0.1:${target}`), 'response');
  await once(answer.resume(), 'end');
  return answer.statusCode === 200;
}

async function serve({ query }, response) {
  if (query.log) log.info('looking');
  if (query.call && !(await callSucceeds(query.call))) response.status(502);
  await askDatabase(query);
  if (query.log) log.info('found');
  if (query.fail) response.status(query.fail === '503' ? 503 : 500);
  if (query.status) response.status(Number(query.status));
  response.end();
}

const app = express().use(express.json());
for (let route = 1; route <= 40; route++) app.get(`/route-${route}/:id`, serve);
const server = app.listen(0, '127.0.0.1', () => console.log(`port ${server.address().port}`));
server.keepAliveTimeout = 0;
