// An Express server whose handlers do nothing, which is the worst case for any tracing.
const express = require('express');

const app = express().use(express.json(), express.urlencoded());
for (let i = 0; i < 10; i++) {
  app.get(`/api/resource-${i}/:id`, ({ params }, response) => {
    response.status(params.id === 'broken' ? 500 : 200).json(params);
  });
}
const server = app.listen(0, '127.0.0.1', () => process.send(server.address().port));
server.keepAliveTimeout = 0;

process.on('message', () => {
  const { user, system } = process.cpuUsage();
  process.send({ cpuMicros: user + system, rss: process.memoryUsage.rss() });
});
process.on('disconnect', () => process.exit());
