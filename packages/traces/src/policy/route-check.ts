import type { Attributes } from '@opentelemetry/api';
import { Warnings } from '@otel-reservoir/common';
import { statusOf } from './reported-route.ts';

/** The warning takes this many requests without a route, and this share of all. */
const MIN_UNMATCHED = 50;
const UNMATCHED_SHARE = 0.9;

/** Warns once if routes do not tell requests apart. */
export class RouteCheck {
  readonly #warnings = new Warnings({ loud: true });
  #matched = 0;
  #unmatched = 0;

  add(matched: boolean, attributes: Attributes): void {
    if (matched) return void this.#matched++;
    // A 404 is expected to have no route.
    if (statusOf(attributes) === 404) return;
    const unmatched = ++this.#unmatched;
    if (unmatched < MIN_UNMATCHED || unmatched < UNMATCHED_SHARE * (this.#matched + unmatched))
      return;
    this.#warnings.once(
      'unmatched',
      'nearly all requests have no route or only a catch-all, so they share a stratum such as (unmatched). Use OTEL_RESERVOIR_STRATIFY=auto or autoStrata(), which learn routes from paths, or set sampling.name on any span of a request. If they are health checks, exclude them',
    );
  }
}
