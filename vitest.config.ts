import { globSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { defineConfig, type TestProjectInlineConfiguration } from 'vitest/config';

const packages: string = fileURLToPath(new URL('packages', import.meta.url));

const files: string[] = globSync(['packages/*/test/**/*.test.ts', 'test/**/*.test.ts']);
const isSlow = (file: string): boolean => file.endsWith('.slow.test.ts');
const hasLongForm = (file: string): boolean => readFileSync(file, 'utf8').includes("/form.ts'");
/** These start no SDK of Node's and no other process, so one worker can run many of them. */
const isUnit = (file: string): boolean => /^packages.(algorithms|traces|exemplars)\b/.test(file);

/** Projects start in the order of their names: the longest files first, and the unit tests last. */
function projectsOf(chosen: string[]): TestProjectInlineConfiguration[] {
  const rest = chosen.filter((file) => !isSlow(file));
  return [
    { name: 'heavy', include: chosen.filter(isSlow) },
    { name: 'isolated', include: rest.filter((file) => !isUnit(file)) },
    {
      name: 'unit',
      include: rest.filter(isUnit),
      isolate: false,
      setupFiles: 'test/support/fresh-state.ts',
    },
  ].map((test) => ({ extends: true, test }));
}

export default defineConfig(({ mode }) => {
  const slow = mode === 'slow';
  const chosen = files.filter((file) => (slow ? isSlow(file) || hasLongForm(file) : !isSlow(file)));
  return {
    resolve: {
      // Tests import the public names and get the source. Processes they spawn get the build.
      alias: [
        { find: /^otel-reservoir$/, replacement: `${packages}/traces/src/index.ts` },
        { find: /^otel-reservoir\/(\w+)$/, replacement: `${packages}/$1/src/index.ts` },
      ],
    },
    test: {
      projects: [...projectsOf(chosen), ...(slow ? ['test/stacks/vitest.config.ts'] : [])],
      // The cache saves the processes that tests start from compiling the SDK again and again.
      env: slow
        ? { TEST_FORM: 'long' }
        : { NODE_COMPILE_CACHE: resolve('node_modules/.cache/node') },
      globalSetup: 'test/support/announce-skips.ts',
      testTimeout: slow ? 180_000 : 60_000,
      hookTimeout: 60_000,
      // More than the two cores that suffice, because many tests wait for a timer or a server.
      maxWorkers: 4,
      silent: 'passed-only',
    },
  };
});
