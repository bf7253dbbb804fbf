import { globSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const packages: string = fileURLToPath(new URL('packages', import.meta.url));

const files: string[] = globSync(['packages/*/test/**/*.test.ts', 'test/**/*.test.ts']);
const isSlow = (file: string): boolean => file.endsWith('.slow.test.ts');
const hasLongForm = (file: string): boolean => readFileSync(file, 'utf8').includes("/form.ts'");

export default defineConfig(({ mode }) => {
  const slow = mode === 'slow';
  return {
    resolve: {
      // Tests import the public names and get the source. Processes they spawn get the build.
      alias: [
        { find: /^otel-reservoir$/, replacement: `${packages}/traces/src/index.ts` },
        { find: /^otel-reservoir\/(\w+)$/, replacement: `${packages}/$1/src/index.ts` },
      ],
    },
    test: {
      include: files.filter((file) => (slow ? isSlow(file) || hasLongForm(file) : !isSlow(file))),
      env: { TEST_FORM: slow ? 'long' : 'quick' },
      globalSetup: 'test/support/announce-skips.ts',
      testTimeout: slow ? 180_000 : 60_000,
      hookTimeout: 60_000,
      maxWorkers: 2,
      silent: 'passed-only',
    },
  };
});
