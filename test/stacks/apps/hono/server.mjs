import { serve } from '@hono/node-server';
import { app } from './app.mjs';

app.get('/items/:id', (c) => c.json({}, c.req.param('id') === 'broken' ? 500 : 200));
serve({ fetch: app.fetch, hostname: '127.0.0.1', port: 0 }, ({ port }) =>
  console.log(`port ${port}`),
);
