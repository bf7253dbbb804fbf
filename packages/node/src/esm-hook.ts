import { createRequire, register } from 'node:module';
import { isAbsolute } from 'node:path';
import { pathToFileURL } from 'node:url';
import { AUTO_INSTRUMENTATIONS, requireFrom } from './peers.ts';

interface InThreadHook {
  register(options: { include: (string | RegExp)[] }): void;
}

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
  const inThread = Number.parseInt(process.versions.node) >= 26 ? inThreadHook(hook) : undefined;
  if (inThread) inThread.register({ include });
  else register(pathToFileURL(hook), { data: { include } });
}

/** Node 26 deprecates `module.register`. Recent versions of the hook's library can do without. */
function inThreadHook(hook: string): InThreadHook | undefined {
  try {
    return createRequire(hook)('import-in-the-middle/register-hooks.mjs') as InThreadHook;
  } catch {
    return undefined;
  }
}
