import type { Attributes } from '@opentelemetry/api';
import { Warnings } from '@otel-reservoir/common';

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
    if ((attributes['http.response.status_code'] ?? attributes['http.status_code']) === 404) return;
    const unmatched = ++this.#unmatched;
    if (unmatched < MIN_UNMATCHED || unmatched < UNMATCHED_SHARE * (this.#matched + unmatched))
      return;
    this.#warnings.once(
      'unmatched',
      "nearly all requests have no route or only a wildcard, so they share a stratum such as (unmatched). Load your framework's instrumentation before the framework, or set http.route on the server span. If they are health checks, exclude them",
    );
  }
}
