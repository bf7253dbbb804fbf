const STOCK = /^(Batch|Simple)(Span|LogRecord)Processor/;

/**
 * Whether one of these span or log processors exports, itself or through a processor that it wraps.
 * They have no public way to say so, and a bundler may rename their classes, so their fields are searched
 * for an exporter too. A wrapper that keeps its processor in a closure or a `#private` field is not seen.
 */
export function holdsExporter(processors: readonly unknown[], seen = new Set<unknown>()): boolean {
  return processors.some((processor) => {
    if (seen.has(processor) || !(has(processor, 'onEnd') || has(processor, 'onEmit'))) return false;
    seen.add(processor);
    const fields = Object.values(Object.getOwnPropertyDescriptors(processor)).flatMap(
      ({ value }): unknown => value,
    );
    const isExporter = (field: unknown): boolean => has(field, 'export') && has(field, 'shutdown');
    return (
      STOCK.test(processor!.constructor?.name) ||
      fields.some(isExporter) ||
      holdsExporter(fields, seen)
    );
  });
}

function has(value: unknown, method: string): boolean {
  return typeof (value as Record<string, unknown> | null | undefined)?.[method] === 'function';
}
