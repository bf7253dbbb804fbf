import { expect, it } from 'vitest';
import { CHECKOUT, REQUIRE, startApp } from './support/app.ts';

it("the preload sends a server's first request at once, although a connection came before it", async () => {
  const app = await startApp(CHECKOUT, [...REQUIRE, 'apps/connects.cjs'], {
    OTEL_RESERVOIR_STRATIFY: 'auto',
    OTEL_NODE_ENABLED_INSTRUMENTATIONS: 'http,net',
  });
  const sent = () =>
    app.receiver.spans().map(({ name, attributes }) => attributes['url.path'] ?? name);
  await expect.poll(sent, { timeout: 20_000 }).toEqual(['tcp.connect']);
  await app.get('/first', '/second');
  await expect.poll(sent, { timeout: 20_000 }).toEqual(['tcp.connect', '/first']);
});
