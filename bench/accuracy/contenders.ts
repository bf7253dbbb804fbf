import { SimpleSpanProcessor, TraceIdRatioBasedSampler } from '@opentelemetry/sdk-trace-base';
import {
  autoStrata,
  byError,
  byRoute,
  ReservoirSpanProcessor,
  sqrtShare,
  weightByDuration,
  weightByError,
  type ReservoirSpanProcessorOptions,
} from 'otel-reservoir';
import type { Random } from 'otel-reservoir/algorithms';
import { cappedVolume, firstCome, learnedRates } from './models.ts';
import { replay } from './replay.ts';
import { MINUTE, type Request, type Stored } from './traffic.ts';

export interface Contender {
  readonly name: string;
  readonly ours: boolean;
  sample(
    requests: readonly Request[],
    budget: number,
    random: Random,
  ): Promise<Stored[]> | Stored[];
}

export const fixedRatio: Contender = {
  name: 'Fixed ratio',
  ours: false,
  sample(requests, budget) {
    const ratio = cappedVolume(requests, budget) / requests.length;
    return replay(requests, (exporter) => ({
      processor: new SimpleSpanProcessor(exporter),
      sampler: new TraceIdRatioBasedSampler(ratio),
      countOf: () => 1 / ratio,
    }));
  },
};

export const learnedByRoute: Contender = learned('Learned by route', ({ route }) => route);
export const oursByRoute: Contender = ours('By route', () => ({ stratify: byRoute() }));
export const oursByRouteAndError: Contender = ours('By route and error', () => ({
  stratify: byError(byRoute()),
}));
export const oursAuto: Contender = ours('Auto', () => ({ stratify: autoStrata() }));

const [failed, slow] = [weightByError(), weightByDuration()];

export const CONTENDERS: readonly Contender[] = [
  fixedRatio,
  { name: 'First-come limiter', ours: false, sample: firstCome },
  learnedByRoute,
  learned('Learned by route and error', (request) => `${request.route} ${request.failed}`),
  ours('Uniform', () => ({})),
  oursByRoute,
  ours('By route, square-root shares', () => ({ stratify: byRoute(), share: sqrtShare() })),
  ours('Weighted', () => ({ weight: (trace) => failed(trace) * slow(trace) })),
  oursByRouteAndError,
  ours('By route and error, head sampler', () => ({ stratify: byError(byRoute()) }), {
    head: true,
  }),
  oursAuto,
];

function learned(name: string, keyOf: (request: Request) => string): Contender {
  return {
    name,
    ours: false,
    sample: (requests, budget, random) =>
      learnedRates(requests, keyOf, cappedVolume(requests, budget), random),
  };
}

/** Each run gets new options, because strata may learn. */
export function ours(
  name: string,
  options: () => ReservoirSpanProcessorOptions,
  { head = false } = {},
): Contender {
  return {
    name,
    ours: true,
    sample: (requests, tracesPerWindow) =>
      replay(requests, (exporter) => {
        const settings = { exporter, tracesPerWindow, windowMillis: MINUTE, ...options() };
        const processor = new ReservoirSpanProcessor(settings);
        return {
          processor,
          sampler: head ? processor.createSampler() : undefined,
          countOf: (span) => Number(span.attributes['sampling.adjusted_count']),
        };
      }),
  };
}
