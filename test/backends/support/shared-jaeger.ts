import { it as base } from 'vitest';
import { startJaeger, type Jaeger } from './jaeger.ts';

/** The tests of a file share one Jaeger, so each gives its service a name of its own. */
export const it = base.extend<{ jaeger: Jaeger; service: string }>({
  jaeger: [
    // eslint-disable-next-line no-empty-pattern -- Vitest reads a fixture's needs from this pattern.
    async ({}, use) => {
      const jaeger = await startJaeger();
      await use(jaeger);
      await jaeger.stop();
    },
    { scope: 'file' },
  ],
  service: ({ task }, use) => use(`shop${task.id}`),
});
