import { createRequire } from 'node:module';

export const SDK_NODE = '@opentelemetry/sdk-node';
export const AUTO_INSTRUMENTATIONS = '@opentelemetry/auto-instrumentations-node';

const ours: NodeJS.Require = createRequire(import.meta.url);

export function isInstalled(name: string): boolean {
  try {
    ours.resolve(name);
    return true;
  } catch {
    return false;
  }
}

/** Loads a package that the application may not have, at the moment it is needed. */
export function loadPeer<Exports>(name: string): Exports {
  return ours(name) as Exports;
}

/** `require` as a peer sees it. That finds its dependencies, hoisted or not, in matching versions. */
export function requireFrom(peer: string): NodeJS.Require {
  return createRequire(ours.resolve(peer));
}

/** Makes one of the exporters that `sdk-node` brings. They read their own variables. */
export function stockExporter<Exporter>(packageName: string, className: string): Exporter {
  const exports = requireFrom(SDK_NODE)(`@opentelemetry/${packageName}`) as Record<
    string,
    new () => Exporter
  >;
  return new exports[className]!();
}
