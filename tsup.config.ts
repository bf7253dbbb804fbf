import { defineConfig } from 'tsup';

export default defineConfig({
  entry: {
    index: 'packages/traces/src/index.ts',
    algorithms: 'packages/algorithms/src/index.ts',
    exemplars: 'packages/exemplars/src/index.ts',
    redis: 'packages/redis/src/index.ts',
  },
  format: ['esm', 'cjs'],
  target: 'node20',
  // The declaration build sets `baseUrl`, which TypeScript 6 deprecates.
  dts: { compilerOptions: { ignoreDeprecations: '6.0' } },
  external: [/^@opentelemetry\//],
  clean: true,
  silent: true,
});
