import { register } from 'node:module';
import { isAbsolute } from 'node:path';
import { pathToFileURL } from 'node:url';
import { AUTO_INSTRUMENTATIONS, requireFrom } from './peers.ts';

interface Patched {
  readonly name: string;
  readonly files?: readonly unknown[];
}

/**
 * Lets instrumentations patch what is loaded by `import`. The hook wraps each module it sees, which
 * slows the start and can change a module's behaviour, so it is shown only those they patch.
 */
export function hookImports(instrumentations: readonly object[]): void {
  const include = instrumentations
    .flatMap((one: { getModuleDefinitions?(): Patched[] }) => one.getModuleDefinitions?.() ?? [])
    .flatMap(({ name, files }) => {
      if (isAbsolute(name)) return [pathToFileURL(name).href];
      return files?.length ? [name, new RegExp(`/node_modules/${name}/`)] : [name];
    });
  const hook = requireFrom(AUTO_INSTRUMENTATIONS).resolve(
    '@opentelemetry/instrumentation/hook.mjs',
  );
  register(pathToFileURL(hook), { data: { include } });
}
