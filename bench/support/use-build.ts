import { registerHooks } from 'node:module';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';

/**
 * Makes later imports of `otel-reservoir` load from `build`: a `dist` folder of any release, or
 * `source` for this checkout's TypeScript. Either way they run on this checkout's OpenTelemetry.
 */
export function useBuild(build: string): void {
  const folder = pathToFileURL(join(resolve(build), '/')).href;
  const locate = (entry?: string): URL =>
    build === 'source'
      ? new URL(`../../packages/${entry ?? 'traces'}/src/index.ts`, import.meta.url)
      : new URL(`${entry ?? 'index'}.js`, folder);

  registerHooks({
    resolve(specifier, context, next) {
      const ours = /^otel-reservoir(?:\/(\w+))?$/.exec(specifier);
      if (ours) return next(locate(ours[1]).href, context);
      const borrowed =
        specifier.startsWith('@opentelemetry/') && context.parentURL?.startsWith(folder);
      return next(specifier, borrowed ? { ...context, parentURL: import.meta.url } : context);
    },
  });
}
