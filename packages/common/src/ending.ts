// What the packages tell `flushOnExit` about themselves. The symbols are registered, so that the ESM
// and CJS builds, and bundled copies, all find each other.
import type { EndingQueue } from './export/queue.ts';

export type OtlpProtocol = 'http/protobuf' | 'http/json' | 'grpc';

/** How an OTLP exporter that was given no options is configured. */
export interface OtlpVariables {
  readonly protocol: OtlpProtocol;
  /** The `OTEL_EXPORTER_OTLP_*` variables as the exporter read them. */
  readonly values: NodeJS.ProcessEnv;
}

const VARIABLES: unique symbol = Symbol.for('otel-reservoir.otlp-variables');

/** Notes that the present variables say all there is to know about where `exporter` sends. */
export function configuredByVariables<T extends object>(exporter: T, protocol: OtlpProtocol): T {
  const entries = Object.entries(process.env).filter(([name]) =>
    name.startsWith('OTEL_EXPORTER_OTLP_'),
  );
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

  delete(instance: T): void {
    const references = this.#references();
    for (const reference of references)
      if (reference.deref() === instance) references.delete(reference);
  }

  all(): T[] {
    return [...this.#references()].flatMap((reference) => reference.deref() ?? []);
  }

  #references(): Set<WeakRef<T>> {
    return shared(this.#name, () => new Set());
  }
}

/** What a process that is ending needs of a log processor. */
export interface LogSource {
  readonly queue: EndingQueue;
  /** Queues all that should still leave. By then, every span is acknowledged or lost. */
  finish(): void;
}

export const LOG_SOURCES: Instances<LogSource> = new Instances('log-sources');
