import { initTRPC } from '@trpc/server';
import { createExpressMiddleware } from '@trpc/server/adapters/express';
import express from 'express';

const { router, procedure } = initTRPC.create();
const query = procedure.query(() => 'ok');
const api = router({
  item: { byId: query, list: query },
  user: { me: query },
  account: { export: query },
});

const server = express()
  .use('/trpc', createExpressMiddleware({ router: api }))
  .listen(0, '127.0.0.1', () => console.log(`port ${server.address().port}`));
