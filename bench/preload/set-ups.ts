export interface SetUp {
  readonly label: string;
  readonly preload: string;
  readonly variables: Record<string, string>;
  /** The most CPU that it should take, relative to the first set-up. */
  readonly target?: number;
}

const UPSTREAM = '@opentelemetry/auto-instrumentations-node/register';
const OURS = 'otel-reservoir/register';
const STRATA = { OTEL_RESERVOIR_STRATIFY: 'route,error' };

export const SET_UPS: readonly SetUp[] = [
  {
    label: 'Upstream, 1% ratio sampler',
    preload: UPSTREAM,
    variables: { OTEL_TRACES_SAMPLER: 'parentbased_traceidratio', OTEL_TRACES_SAMPLER_ARG: '0.01' },
  },
  { label: 'Upstream, exporting everything', preload: UPSTREAM, variables: {} },
  {
    label: 'Upstream, always off',
    preload: UPSTREAM,
    variables: { OTEL_TRACES_SAMPLER: 'always_off' },
  },
  { label: 'Ours, `route,error`, with exemplars', preload: OURS, variables: STRATA, target: 0.95 },
  {
    label: 'Ours, with the head sampler',
    preload: OURS,
    variables: { ...STRATA, OTEL_RESERVOIR_HEAD_SAMPLER: 'true' },
    target: 0.85,
  },
];
