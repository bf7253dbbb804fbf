import { globSync, readFileSync } from 'node:fs';
import { dirname, posix, resolve } from 'node:path';
import { defineConfig } from 'tsup';

const entry = {
  index: 'packages/traces/src/index.ts',
  algorithms: 'packages/algorithms/src/index.ts',
  exemplars: 'packages/exemplars/src/index.ts',
  logs: 'packages/logs/src/index.ts',
  redis: 'packages/redis/src/index.ts',
  node: 'packages/node/src/index.ts',
};

// One CommonJS preload serves both `--import` and `--require`, and so never runs twice.
const published = { ...entry, register: 'packages/node/src/register.ts' };

/** These call `require` for the application's bundler to see, so both formats share one CommonJS file. */
const commonJs = {
  peers: 'packages/node/src/peers.ts',
  'bundle-check': 'packages/node/src/bundle-check.ts',
};

/**
 * The file behind each name that a package of the workspace exports. The build never follows pnpm's
 * links to these, because npm makes none when it installs this repository from a git URL.
 */
const sources: Record<string, [file: string]> = {};
for (const manifest of globSync('packages/*/package.json')) {
  const { name, exports } = JSON.parse(readFileSync(manifest, 'utf8'));
  for (const [subpath, file] of Object.entries<string>(exports))
    sources[posix.join(name, subpath)] = [resolve(dirname(manifest), file)];
}

/** `register` loads this late. Inside it, each module would get a wrapper, which slows the start. */
const preload = 'packages/node/src/preload.ts';

/** The options' interfaces extend types from here, which users never need to name. */
const rules = 'packages/common/src/rules.ts';

export default defineConfig({
  entry: { ...published, ...commonJs, preload },
  format: ['esm', 'cjs'],
  target: 'node20',
  // The declaration build sets `baseUrl`, which TypeScript 6 deprecates.
  dts: {
    entry: { ...published, rules },
    compilerOptions: { paths: sources, ignoreDeprecations: '6.0' },
  },
  external: [/^@opentelemetry\//, 'ioredis', 'redis'],
  esbuildPlugins: [
    {
      name: 'workspace',
      setup: (build) =>
        build.onResolve({ filter: /^@otel-reservoir\// }, ({ path }) =>
          sources[path]
            ? { path: sources[path][0] }
            : { errors: [{ text: `No package.json under packages/ exports ${path}` }] },
        ),
    },
    {
      name: 'own-files',
      setup: (build) =>
        build.onResolve({ filter: /\/(peers|preload)\.ts$/ }, ({ kind, path }) =>
          kind === 'entry-point'
            ? undefined
            : { path: `./${posix.basename(path, '.ts')}.cjs`, external: true },
        ),
    },
    {
      name: 'worker-text',
      setup: (build) =>
        build.onLoad({ filter: /worker-text\.ts$/ }, async ({ path }) => {
          const { outputFiles } = await build.esbuild.build({
            entryPoints: [path.replace('worker-text.ts', 'worker.ts')],
            bundle: true,
            platform: 'node',
            target: 'node20',
            write: false,
          });
          return {
            contents: `export const WORKER_TEXT = ${JSON.stringify(outputFiles[0]!.text)};`,
          };
        }),
    },
  ],
  plugins: [
    {
      name: 'bundle-check',
      renderChunk: (code) =>
        code.includes('from "@opentelemetry/')
          ? { code: `import "./bundle-check.cjs";\n${code}` }
          : undefined,
    },
  ],
  esbuildOptions(options, { format }) {
    if (format === 'cjs') {
      // `import.meta.url` only ever goes to `createRequire`, which takes a path as well.
      options.define = { ...options.define, 'import.meta.url': '__filename' };
      // `require` in its place, because Jest runs CommonJS where `import()` throws.
      options.supported = { ...options.supported, 'dynamic-import': false };
    } else {
      options.entryPoints = entry;
    }
  },
  clean: true,
  silent: true,
});
