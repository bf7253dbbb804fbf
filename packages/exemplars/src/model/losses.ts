import type { Counters, CounterNames } from '@otel-reservoir/common';

export const EXEMPLAR_LOSSES = {
  export_limit: 'exemplars are left out of an export. Raise maxExemplarsPerExport to keep more',
  pending_limit:
    'too many measurements wait for their traces, so the oldest cannot become exemplars. Check the trace receiver, look for spans that never end, or raise maxPendingMeasurements',
  error: 'exemplars are lost because a reservoir or another callback failed',
  trace_limit: undefined,
  late: undefined,
  uncertain: undefined,
  no_point: undefined,
};

export type ExemplarCounters = Counters<keyof typeof EXEMPLAR_LOSSES>;

export const EXEMPLAR_METRICS: CounterNames = {
  component: 'exemplar_meter_provider',
  unit: '{measurement}',
  passed: {
    name: 'otel_reservoir.exemplars.attached',
    description: 'Exemplars handed to readers.',
  },
  held: {
    name: 'otel_reservoir.exemplars.pending',
    description: 'Measurements that wait for their span to be exported.',
  },
  lost: {
    name: 'otel_reservoir.exemplars.dropped',
    description: 'Exemplars and candidates given up, by reason.',
  },
};
