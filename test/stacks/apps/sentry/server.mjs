import * as Sentry from '@sentry/node';
import express from 'express';

const app = express();
app.get('/items/:id', async (request, response) => {
  if (request.params.id !== 'broken') return response.json({});
  Sentry.captureException(new Error('no such item'));
  await Sentry.flush();
  response.status(500).end();
});
const server = app.listen(0, '127.0.0.1', () => console.log(`port ${server.address().port}`));
