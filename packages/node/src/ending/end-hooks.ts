// An application may scrub spans in an instrumentation's hook for their end. A span that we end never
// passes that hook, so it leaves with few attributes.
import type { Attributes } from '@opentelemetry/api';
import { shared } from '@otel-reservoir/common';

/** What is left of a span whose hook has not run. */
const HARMLESS =
  /^(http\.(request\.)?method|http\.route|(rpc|db|messaging)\.system.*|sampling\..*)$/;

/** The names of the instrumentations that have such a hook. */
const hooked = (): Set<string> => shared('hooked-scopes', () => new Set());

export function noteEndHooks(
  instrumentations: readonly { instrumentationName: string; getConfig(): object }[],
): void {
  for (const one of instrumentations)
    for (const [name, value] of Object.entries(one.getConfig()))
      if (value && /^applyCustomAttributes|(response|end)Hook$/i.test(name))
        hooked().add(one.instrumentationName);
}

export function stripIfHooked(span: {
  readonly instrumentationScope: { readonly name: string };
  readonly attributes: Attributes;
}): void {
  if (!hooked().has(span.instrumentationScope.name)) return;
  for (const key of Object.keys(span.attributes))
    if (!HARMLESS.test(key)) delete span.attributes[key];
}
