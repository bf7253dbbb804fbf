import type { Exporter } from './rules.ts';

const LIST: unique symbol = Symbol.for('otel-reservoir.exporter-list');

interface Member<Payload> extends Exporter<Payload> {
  forceFlush?(): Promise<void>;
  shutdown(): Promise<void>;
}

/**
 * Several exporters as one. An `ExportQueue` gives each a queue of its own, so that they fail apart.
 * Counts, exemplars and sampled logs go by what the first has acknowledged.
 */
export function withCopies<Payload>(all: Member<Payload>[]): Member<Payload> | undefined {
  if (all.length <= 1) return all[0];
  const list: Member<Payload> = {
    export: (payload, done) => all[0]!.export(payload, done),
    forceFlush: () => afterAll(all.map(async (one) => one.forceFlush?.())),
    shutdown: () => afterAll(all.map(async (one) => one.shutdown())),
  };
  return Object.assign(list, { [LIST]: all });
}

/** The members of a list, or the exporter alone. */
export function membersOf<Payload>(exporter: Exporter<Payload>): Exporter<Payload>[] {
  return (exporter as { [LIST]?: Exporter<Payload>[] })[LIST] ?? [exporter];
}

/** Waits for all, and only then rejects if one did. */
export async function afterAll(promises: Promise<unknown>[]): Promise<void> {
  await Promise.allSettled(promises);
  await Promise.all(promises);
}
