import type { Settings } from '../config/settings.ts';
import type { Counts } from '../model/counts.ts';
import type { WindowReport } from '../config/options.ts';
import type { Policy } from './policy.ts';
import type { WindowAccount } from './window-account.ts';

/** Passes a decided window on to the processor's totals and to `onWindow`. */
export class Reporter {
  readonly #settings: Settings;
  readonly #counts: Counts;
  readonly #policy: Policy;
  #lostBefore: Record<string, number> = {};

  constructor(settings: Settings, counts: Counts, policy: Policy) {
    this.#settings = settings;
    this.#counts = counts;
    this.#policy = policy;
  }

  report(account: WindowAccount, endTimeMillis: number, fleet: WindowReport['fleet']): void {
    const counts = this.#counts;
    const report = account.report(endTimeMillis, this.#settings);
    if (report.seen > 0) counts.probability = report.kept / report.seen;
    counts.spansSeen += report.spans.seen;
    counts.spansKept += report.spans.kept;
    counts.bytesSeen += report.bytes.seen;
    counts.bytesKept += report.bytes.kept;
    const lost = Object.entries(counts.spans.lost)
      .map(([reason, total]) => [reason, total - (this.#lostBefore[reason] ?? 0)] as const)
      .filter(([reason, spans]) => spans > 0 && reason !== 'sampled_out');
    this.#lostBefore = { ...counts.spans.lost };
    this.#policy.report({ ...report, lost: Object.fromEntries(lost), ...(fleet && { fleet }) });
  }
}
