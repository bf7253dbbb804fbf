import { serve } from '@hono/node-server';
import { Hono } from 'hono';

const app = new Hono();
app.get('/items/:id', (c) => c.json({}));
app.get('/account/export', (c) => c.json({}));
serve({ fetch: app.fetch, hostname: '127.0.0.1', port: 0 }, ({ port }) =>
  console.log(`port ${port}`),
);
