import { registerHooks } from 'node:module';
import { join, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

/**
 * The file of an import such as `otel-reservoir/redis` in `build`, which is the `dist` folder of any
 * release, or `source` for this checkout's TypeScript.
 */
export function entryOf(build: string, specifier: string): string {
  const entry = specifier.split('/')[1];
  if (build !== 'source') return resolve(build, `${entry ?? 'index'}.js`);
  return fileURLToPath(
    new URL(`../../packages/${entry ?? 'traces'}/src/index.ts`, import.meta.url),
  );
}

/** Makes later imports of `otel-reservoir` load from `build`, on this checkout's OpenTelemetry. */
export function useBuild(build: string): void {
  const folder = pathToFileURL(join(resolve(build), '/')).href;
  registerHooks({
    resolve(specifier, context, next) {
      if (/^otel-reservoir(\/|$)/.test(specifier))
        return next(pathToFileURL(entryOf(build, specifier)).href, context);
      const borrowed =
        specifier.startsWith('@opentelemetry/') && context.parentURL?.startsWith(folder);
      return next(specifier, borrowed ? { ...context, parentURL: import.meta.url } : context);
    },
  });
}
