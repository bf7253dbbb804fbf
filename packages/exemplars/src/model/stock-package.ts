// A named import would collide with the `createRequire` that users put in esbuild's banner.
import nodeModule from 'node:module';
import { join } from 'node:path';
import { fail } from '@otel-reservoir/common';

/**
 * Returns the option `stockPackage`, or else loads the package now. It is no dependency of ours,
 * because few need it, and its version must be that of the application's SDK.
 */
export function stockPackage<Exports>(name: string, member: string, given: unknown): Exports {
  const exports = given ?? load(name);
  return typeof (exports as Record<string, unknown>)[member] === 'function'
    ? (exports as Exports)
    : fail('stockPackage', `the exports of ${name}`, exports);
}

function load(name: string): unknown {
  try {
    // A bundle may have no `import.meta.url`.
    const ours = nodeModule.createRequire(import.meta.url ?? join(process.cwd(), 'index.js'));
    try {
      return ours(name);
    } catch {
      // `sdk-node` brings the package, but not every package manager puts it within our reach.
      return nodeModule.createRequire(ours.resolve('@opentelemetry/sdk-node'))(name);
    }
  } catch (cause) {
    throw new Error(
      `otel-reservoir: ${name} did not load. Install it, or in a bundle, import it and pass it as stockPackage`,
      { cause },
    );
  }
}
