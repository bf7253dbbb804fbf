import { SpanKind } from '@opentelemetry/api';
import { Warnings } from '@otel-reservoir/common';
import type { ReadableSpan } from '../span/sdk-types.ts';
import type { Offer } from '../trace/request.ts';

/** Requests in one look. After the first look, only one in `SKIP` is looked at. */
const SAMPLE = 50;
const SKIP = 64;

/** Says once that strata split traces, if most requests come from other services or call them. */
export class NeighbourCheck {
  #offers = 0;
  #looked = 0;
  #linked = 0;
  #hasWarned = false;

  add({ root, spans }: Offer): void {
    if (this.#hasWarned || (++this.#offers > SAMPLE && this.#offers % SKIP !== 0)) return;
    if (root.parentSpanContext?.isRemote || spans.some(callsService)) this.#linked++;
    if (++this.#looked < SAMPLE) return;
    this.#hasWarned = 2 * this.#linked > SAMPLE;
    this.#looked = this.#linked = 0;
    if (!this.#hasWarned) return;
    new Warnings({ loud: true }).once(
      'neighbours',
      'most requests come from or call other services, and with strata each service keeps different traces. For whole ones, give all your services the same OTEL_RESERVOIR_REDIS_URL and OTEL_RESERVOIR_FLEET_NAME, and OTEL_RESERVOIR_FLEET_COMPLETE_TRACES=true (completeTraces in code)',
    );
  }
}

/** A call to a database or a cache leads to no further spans. */
function callsService({ kind, attributes, parentSpanContext }: ReadableSpan): boolean {
  if (!parentSpanContext || kind !== SpanKind.CLIENT) return kind === SpanKind.PRODUCER;
  return ['http.request.method', 'http.method', 'rpc.method'].some((name) => name in attributes);
}
