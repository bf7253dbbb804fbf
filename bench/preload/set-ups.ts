export interface SetUp {
  readonly label: string;
  readonly preload: string;
  readonly variables: Record<string, string>;
  /** Further arguments for Node. */
  readonly flags?: readonly string[];
}

export const NO_PRETENURING = '--no-allocation-site-pretenuring';
const UPSTREAM = '@opentelemetry/auto-instrumentations-node/register';
const NO_ROUTER = { OTEL_NODE_DISABLED_INSTRUMENTATIONS: 'router' };

function ours(label: string, variables: Record<string, string> = {}): SetUp {
  return {
    label,
    preload: 'otel-reservoir/register',
    variables: { OTEL_RESERVOIR_STRATIFY: 'auto', ...variables },
  };
}

export const SET_UPS: Record<string, SetUp> = {
  floor: { label: 'The floor, without `router`', preload: './floor.cjs', variables: NO_ROUTER },
  auto: ours('Ours, without `router`', NO_ROUTER),
  installed: ours('Ours as installed'),
  flag: { ...ours(`Ours as installed, with \`${NO_PRETENURING}\``), flags: [NO_PRETENURING] },
  head: ours('Ours, with the head sampler', { OTEL_RESERVOIR_HEAD_SAMPLER: 'true' }),
  ratio: {
    label: 'Upstream as installed, 1% ratio sampler',
    preload: UPSTREAM,
    variables: { OTEL_TRACES_SAMPLER: 'parentbased_traceidratio', OTEL_TRACES_SAMPLER_ARG: '0.01' },
  },
  everything: {
    label: 'Upstream as installed, exporting everything',
    preload: UPSTREAM,
    variables: {},
  },
};

/** Our own cost with equal instrumentations, and what a user would see on changing over. */
export const USUAL_ROWS = ['auto/floor', 'installed/ratio'];
