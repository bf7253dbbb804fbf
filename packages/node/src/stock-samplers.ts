import type { Sampler } from '@otel-reservoir/traces/internal';
import { stockModule, traceSdk } from './peers.ts';

interface StockSamplers {
  AlwaysOnSampler: new () => Sampler;
  ParentBasedSampler: new (cases: { root: Sampler; remoteParentNotSampled?: Sampler }) => Sampler;
  TraceIdRatioBasedSampler: new (ratio: number) => Sampler;
}

/** The sampler classes of the SDK that `sdk-node` brings. */
export function stockSamplers(): StockSamplers {
  return stockModule(traceSdk()) as StockSamplers;
}
