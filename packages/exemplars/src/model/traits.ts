import type { IMetricReader } from '@opentelemetry/sdk-metrics';
import type { Outlet } from './at-exit.ts';

/** What a provider needs to know of a reader, beyond the SDK's interface. */
export interface Traits {
  /** A stock reader does not tell its exporter, so whoever makes one says it here. */
  readonly outlet?: Outlet;
  /** Only a `WindowMetricReader` has this: how long its flushes can afford to wait for traces. */
  readonly spareMillis?: () => number;
  /** Whether the reader itself keeps the exemplars of each bucket in order of time. */
  readonly keepsOrder?: boolean;
}

/** The symbol is registered, so that the ESM and CJS builds know each other's readers. */
const TRAITS: unique symbol = Symbol.for('otel-reservoir.reader-traits');

export function withTraits<Reader extends IMetricReader>(reader: Reader, traits: Traits): Reader {
  return Object.defineProperty(reader, TRAITS, { value: traits });
}

export function traitsOf(reader: IMetricReader): Traits {
  return (reader as { [TRAITS]?: Traits })[TRAITS] ?? {};
}
