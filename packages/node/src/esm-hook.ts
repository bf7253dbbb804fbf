import Module, { createRequire, type ResolveHookSync } from 'node:module';
import { isAbsolute } from 'node:path';
import { pathToFileURL } from 'node:url';
import { AUTO_INSTRUMENTATIONS, requireFrom } from './peers.ts';

interface InThreadHook {
  register(options: { include: (string | RegExp)[] }): void;
  supportsSyncHooks?(): boolean;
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
  // Bun calls no loader hooks. Deno does, and then fails to `require` a JSON file.
  if (process.versions.bun || process.versions.deno)
    throw new Error(`that needs Node, and this is ${process.versions.bun ? 'Bun' : 'Deno'}`);
  const include = instrumentations
    .flatMap((one: { getModuleDefinitions?(): Patched[] }) => one.getModuleDefinitions?.() ?? [])
    .flatMap(({ name, files }) => {
      if (isAbsolute(name)) return [pathToFileURL(name).href];
      return files?.length ? [name, new RegExp(`/node_modules/${name}/`)] : [name];
    });
  const hook = requireFrom(AUTO_INSTRUMENTATIONS).resolve(
    '@opentelemetry/instrumentation/hook.mjs',
  );
  const inThread = inThreadHook(hook);
  if (!inThread) return Module.register(pathToFileURL(hook), { data: { include } });
  inThread.register({ include });
  Module.registerHooks({ resolve: keepFormatOfRequire });
}

/**
 * The hook takes a `require` that comes from no file, as in `node -e`, for the entry point. It would
 * have a built-in module or a JSON file loaded as CommonJS, which throws.
 */
const keepFormatOfRequire: ResolveHookSync = (specifier, context, next) => {
  const resolved = next(specifier, context);
  return context.parentURL || !context.conditions.includes('require')
    ? resolved
    : { url: resolved.url };
};

/**
 * The form of the hook that needs no loader thread, if Node and the hook's library are recent enough.
 * That thread slows the start, and beside tsx it hides `require` calls from the instrumentations.
 */
function inThreadHook(hook: string): InThreadHook | undefined {
  if (!('registerHooks' in Module)) return undefined;
  // Such hooks make Node pass options that Yarn's resolver may refuse. Node 26 deprecates the thread.
  if (process.versions.pnp && Number.parseInt(process.versions.node) < 26) return undefined;
  try {
    const found = createRequire(hook)('import-in-the-middle/register-hooks.mjs') as InThreadHook;
    return found.supportsSyncHooks?.() ? found : undefined;
  } catch {
    return undefined;
  }
}
