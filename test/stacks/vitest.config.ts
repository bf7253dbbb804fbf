import { defineConfig } from 'vitest/config';

// Real frameworks with the packed package. They need the npm registry and `redis-server`.
export default defineConfig({
  test: {
    name: 'stacks',
    root: import.meta.dirname,
    include: ['*.stack.ts'],
    globalSetup: 'support/install-stacks.ts',
    testTimeout: 180_000,
    hookTimeout: 600_000,
    maxWorkers: 4,
  },
});
