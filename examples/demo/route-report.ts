import { ROOT_CONTEXT } from '@opentelemetry/api';
import { SamplingDecision, TraceIdRatioBasedSampler } from '@opentelemetry/sdk-trace-base';
import type { StoredSpan } from './otlp-json.ts';
import { BUDGET, REQUESTS_PER_WINDOW, ROUTES } from './plan.ts';
import { printTable } from './table.ts';
import type { SentRequest } from './traffic.ts';

const STATUS_ERROR = 2;

/** Compares what the receiver got with what was sent, and with a ratio sampler of equal volume. */
export function printRouteReport(sent: SentRequest[], spans: StoredSpan[]): void {
  const roots = spans.filter(({ attributes }) => 'sampling.stratum' in attributes);
  const ratio = roots.length / sent.length;
  const sampler = new TraceIdRatioBasedSampler(ratio);
  const byRatio = sent.filter(
    ({ traceId }) =>
      sampler.shouldSample(ROOT_CONTEXT, traceId).decision === SamplingDecision.RECORD_AND_SAMPLED,
  );

  const row = (
    label: string,
    wasSent: (request: SentRequest) => boolean,
    isStored: (root: StoredSpan) => boolean,
  ): (string | number)[] => {
    const stored = roots.filter(isStored);
    const estimate = stored.reduce(
      (total, root) => total + Number(root.attributes['sampling.adjusted_count']),
      0,
    );
    const rival = byRatio.filter(wasSent).length;
    return [
      label,
      sent.filter(wasSent).length,
      stored.length,
      Math.round(estimate),
      rival,
      Math.round(rival / ratio),
    ];
  };

  console.log(
    `\nThe receiver got ${roots.length} traces (${spans.length} spans). Beside them, the SDK's`,
  );
  console.log(
    `ratio sampler at the same volume (${(100 * ratio).toFixed(1)}%), run on the same trace IDs:\n`,
  );
  printTable(
    ['route', 'sent', 'stored', 'estimated', 'ratio: stored', 'ratio: estimated'],
    [
      ...ROUTES.map(({ template }) =>
        row(
          template,
          ({ route }) => route === template,
          ({ attributes }) => attributes['http.route'] === template,
        ),
      ),
      row(
        'all',
        () => true,
        () => true,
      ),
      row(
        'of which failed',
        ({ failed }) => failed,
        ({ status }) => status?.code === STATUS_ERROR,
      ),
    ],
  );
  const perWindow = REQUESTS_PER_WINDOW.map(
    (_, i) => byRatio.filter(({ window }) => window === i).length,
  );
  console.log(
    `\nPer window the ratio sampler stored ${perWindow.join(', ')}. The budget was ${BUDGET}.`,
  );
}
