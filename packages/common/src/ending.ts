// What the packages tell `flushOnExit` about themselves. The symbols are registered, so that the ESM
// and CJS builds, and bundled copies, all find each other.

export type OtlpProtocol = 'http/protobuf' | 'http/json' | 'grpc';

/** How an OTLP exporter that was given no options is configured. */
export interface OtlpVariables {
  readonly protocol: OtlpProtocol;
  /** The `OTEL_EXPORTER_OTLP_*` variables as the exporter read them, without that prefix. */
  readonly values: Readonly<Record<string, string | undefined>>;
}

const VARIABLES: unique symbol = Symbol.for('otel-reservoir.otlp-variables');
const PREFIX = 'OTEL_EXPORTER_OTLP_';

/** Notes that the present variables say all there is to know about where `exporter` sends. */
export function configuredByVariables<T extends object>(exporter: T, protocol: OtlpProtocol): T {
  const entries = Object.entries(process.env)
    .filter(([name]) => name.startsWith(PREFIX))
    .map(([name, value]) => [name.slice(PREFIX.length), value] as const);
  const value: OtlpVariables = { protocol, values: Object.fromEntries(entries) };
  return Object.defineProperty(exporter, VARIABLES, { value });
}

export function variablesOf(exporter: object): OtlpVariables | undefined {
  return (exporter as { [VARIABLES]?: OtlpVariables })[VARIABLES];
}

/** The one value of this name in the thread. `create` makes it at first use. */
export function shared<T>(name: string, create: () => T): T {
  const all = globalThis as Record<symbol, T | undefined>;
  return (all[Symbol.for(`otel-reservoir.${name}`)] ??= create());
}

/** All objects of one kind in the thread. It keeps none of them from being collected. */
export class Instances<T extends object> {
  readonly #name: string;

  constructor(name: string) {
    this.#name = name;
  }

  add(instance: T): void {
    const references = this.#references();
    for (const reference of references) if (!reference.deref()) references.delete(reference);
    references.add(new WeakRef(instance));
  }

  all(): T[] {
    return [...this.#references()].flatMap((reference) => reference.deref() ?? []);
  }

  #references(): Set<WeakRef<T>> {
    return shared(this.#name, () => new Set());
  }
}
