import { defineConfig } from 'tsup';

const entry = {
  index: 'packages/traces/src/index.ts',
  algorithms: 'packages/algorithms/src/index.ts',
  exemplars: 'packages/exemplars/src/index.ts',
  redis: 'packages/redis/src/index.ts',
  node: 'packages/node/src/index.ts',
};

export default defineConfig({
  entry: { ...entry, register: 'packages/node/src/register.ts' },
  format: ['esm', 'cjs'],
  target: 'node20',
  // The declaration build sets `baseUrl`, which TypeScript 6 deprecates.
  dts: { compilerOptions: { ignoreDeprecations: '6.0' } },
  external: [/^@opentelemetry\//],
  esbuildOptions(options, { format }) {
    if (format === 'cjs') {
      // `import.meta.url` only ever goes to `createRequire`, which takes a path as well.
      options.define = { ...options.define, 'import.meta.url': '__filename' };
      // `require` in its place, because Jest runs CommonJS where `import()` throws.
      options.supported = { ...options.supported, 'dynamic-import': false };
    } else {
      // One CommonJS preload serves both `--import` and `--require`, and so never runs twice.
      options.entryPoints = entry;
    }
  },
  clean: true,
  silent: true,
});
