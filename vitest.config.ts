import { globSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { defineConfig, type TestProjectInlineConfiguration } from 'vitest/config';

const packages: string = fileURLToPath(new URL('packages', import.meta.url));

const files: string[] = globSync(['packages/*/test/**/*.test.ts', 'test/**/*.test.ts']);
const isSlow = (file: string): boolean => file.endsWith('.slow.test.ts');
const hasLongForm = (file: string): boolean => readFileSync(file, 'utf8').includes("/form.ts'");
/** These start no SDK of Node's and no other process, so one worker can run many of them. */
const isUnit = (file: string): boolean => /^packages.(algorithms|traces|exemplars)\b/.test(file);

/** Projects start in the order of their names, so the short unit tests fill the gaps at the end. */
function projectsOf(chosen: string[]): TestProjectInlineConfiguration[] {
  return [
    { extends: true, test: { name: 'isolated', include: chosen.filter((file) => !isUnit(file)) } },
    {
      extends: true,
      test: {
        name: 'unit',
        include: chosen.filter(isUnit),
        isolate: false,
        setupFiles: 'test/support/fresh-state.ts',
      },
    },
  ];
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
      env: { TEST_FORM: slow ? 'long' : 'quick' },
      globalSetup: 'test/support/announce-skips.ts',
      testTimeout: slow ? 180_000 : 60_000,
      hookTimeout: 60_000,
      // More than the two cores that suffice, because many tests wait for a timer or a server.
      maxWorkers: 3,
      silent: 'passed-only',
    },
  };
});
