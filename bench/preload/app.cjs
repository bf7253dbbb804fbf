// An Express server whose handlers do nothing, which is the worst case for any tracing.
const { trace } = require('@opentelemetry/api');
const express = require('express');

const app = express().use(express.json(), express.urlencoded());
for (let i = 0; i < 10; i++) {
  app.get(`/api/resource-${i}/:id`, ({ params }, response) => {
    response.status(params.id === 'broken' ? 500 : 200).json(params);
  });
}
const server = app.listen(0, '127.0.0.1', () => process.send(server.address().port));
server.keepAliveTimeout = 0;

let spans = 0;

/** This is called after the CPU time has been read, so that counting adds nothing to it. */
function countSpans() {
  const tracer = Object.getPrototypeOf(trace.getTracer('bench'));
  const { startSpan } = tracer;
  tracer.startSpan = function (...args) {
    spans++;
    return startSpan.apply(this, args);
  };
}

process.on('message', (message) => {
  if (message === 'count spans') countSpans();
  const { user, system } = process.cpuUsage();
  process.send({ cpuMicros: user + system, rss: process.memoryUsage.rss(), spans });
});
process.on('disconnect', () => process.exit());
