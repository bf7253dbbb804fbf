export interface SetUp {
  readonly label: string;
  readonly preload: string;
  readonly variables: Record<string, string>;
}

const UPSTREAM = '@opentelemetry/auto-instrumentations-node/register';

function ours(label: string, variables: Record<string, string> = {}): SetUp {
  return {
    label,
    preload: 'otel-reservoir/register',
    variables: { OTEL_RESERVOIR_STRATIFY: 'auto', ...variables },
  };
}

/** Every row is measured against this. */
export const FLOOR: SetUp = {
  label: 'The floor: every span recorded, none exported',
  preload: './floor.cjs',
  variables: {},
};

export const ROWS: Record<string, SetUp> = {
  auto: ours('Ours, `auto`'),
  'no-router': ours('Ours, without the `router` instrumentation', {
    OTEL_NODE_DISABLED_INSTRUMENTATIONS: 'router',
  }),
  head: ours('Ours, with the head sampler', { OTEL_RESERVOIR_HEAD_SAMPLER: 'true' }),
  ratio: {
    label: 'Upstream, 1% ratio sampler',
    preload: UPSTREAM,
    variables: { OTEL_TRACES_SAMPLER: 'parentbased_traceidratio', OTEL_TRACES_SAMPLER_ARG: '0.01' },
  },
  everything: { label: 'Upstream, exporting everything', preload: UPSTREAM, variables: {} },
};
