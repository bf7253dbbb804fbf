import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const packages: string = fileURLToPath(new URL('packages', import.meta.url));

export default defineConfig({
  resolve: {
    // Tests import the public names and get the source. Processes they spawn get the build.
    alias: [
      { find: /^otel-reservoir$/, replacement: `${packages}/traces/src/index.ts` },
      { find: /^otel-reservoir\/(\w+)$/, replacement: `${packages}/$1/src/index.ts` },
    ],
  },
  test: {
    include: ['packages/*/test/**/*.test.ts', 'test/**/*.test.ts'],
    globalSetup: 'test/support/announce-skips.ts',
    testTimeout: 60_000,
    hookTimeout: 60_000,
    maxWorkers: 2,
    silent: 'passed-only',
  },
});
