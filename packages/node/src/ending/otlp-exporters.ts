import { OTLPExporterBase } from '@opentelemetry/otlp-exporter-base';
import { variablesOf, type Exporter } from '@otel-reservoir/common';

interface Methods extends Exporter {
  forceFlush(): unknown;
}

/**
 * Calls a method of `exporter`, but stops each call of that method that reaches an OTLP exporter at
 * once, and returns those. So an exporter that wraps another still filters and redacts what is sent.
 */
export function intercept<Name extends keyof Methods>(
  exporter: Exporter,
  name: Name,
  ...args: Parameters<Methods[Name]>
): [otlp: Exporter, ...args: Parameters<Methods[Name]>][] {
  if (isPlainOtlp(exporter) || (name !== 'export' && baseOf(exporter)))
    return [[exporter, ...args]];
  const calls: ReturnType<typeof intercept<Name>> = [];
  function stop(this: Exporter, ...given: typeof args): Promise<void> {
    calls.push([this, ...given]);
    return Promise.resolve();
  }
  // The exporter's base class may be another copy than ours.
  const bases: Methods[] = [OTLPExporterBase.prototype, baseOf(exporter) ?? []].flat();
  const originals = new Map(bases.map((base) => [base, base[name]]));
  try {
    for (const base of bases) Object.assign(base, { [name]: stop });
    const method = (exporter as Methods)[name] as ((...given: typeof args) => unknown) | undefined;
    // An async function throws by rejecting.
    Promise.resolve(method?.apply(exporter, args)).catch(() => undefined);
  } finally {
    for (const [base, original] of originals) base[name] = original;
  }
  return calls;
}

/** Whether it is an OTLP exporter with no `export` of the application's own. */
export function isPlainOtlp(exporter: Exporter): boolean {
  return variablesOf(exporter) !== undefined || exporter.export === baseOf(exporter)?.export;
}

function baseOf(object: object | null): Methods | undefined {
  if (!object || object === OTLPExporterBase.prototype) return (object as Methods) ?? undefined;
  const isCopy = object.constructor?.name.includes('OTLPExporterBase');
  if (isCopy && Object.hasOwn(object, 'export')) return object as Methods;
  return baseOf(Reflect.getPrototypeOf(object));
}
