import { httpInstrumentationMiddleware } from '@hono/otel';
import { Hono } from 'hono';

export const app = new Hono();
app.use(httpInstrumentationMiddleware());
