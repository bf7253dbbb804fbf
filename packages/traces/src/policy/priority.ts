import type { Attributes } from '@opentelemetry/api';

/** Only a number counts. Text is what a baggage processor would copy from a caller's header. */
export function hasPriority(attributes: Attributes): boolean {
  const priority = attributes['sampling.priority'];
  return typeof priority === 'number' && priority > 0;
}
