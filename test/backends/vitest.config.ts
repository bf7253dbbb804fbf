import { defineConfig } from 'vitest/config';

// These tests run the build against a real Collector, Jaeger, Prometheus and Redis.
export default defineConfig({
  test: {
    name: 'backends',
    root: import.meta.dirname,
    include: ['*.backend.ts'],
    testTimeout: 180_000,
    hookTimeout: 120_000,
    maxWorkers: 2,
  },
});
