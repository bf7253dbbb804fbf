import type { SpanExporter } from '@opentelemetry/sdk-trace-base';
import { SET_UPS, type SetUp } from '../cost/set-ups.ts';

export const TRACING: Record<string, ((exporter: SpanExporter) => SetUp) | undefined> = {
  'No tracing': undefined,
  'Export everything': SET_UPS.batch,
  '1% ratio sampler': SET_UPS.ratio,
  'Ours, stratified': SET_UPS.stratified,
  'Ours, uniform with the sampler': SET_UPS.sampler,
};
