import { budgetOf, limitsCost, mapBudget, type Budget } from '../config/budget.ts';
import type { WindowReport } from '../config/options.ts';
import type { Settings } from '../config/settings.ts';
import type { Candidate } from './candidate.ts';
import { sum } from './cost-fit.ts';
import { PRIORITY_STRATUM } from './stratum-names.ts';
import type { Verdict } from './verdict.ts';

/** Spans that are sent together, and what they take in OTLP. */
export interface Charge {
  readonly candidate: Candidate;
  readonly spans: { readonly length: number };
  readonly bytes: number;
  /** The part of `bytes` that sampling has added. */
  readonly stampBytes: number;
}

/** What one window has seen and spent, over all the decisions made in it. */
export class Account {
  readonly budget: Budget;
  /** Whether spans may be sent only once the window has been charged for them. */
  readonly limitsCost: boolean;
  readonly spent: Budget = { traces: 0, spans: 0, bytes: 0 };
  readonly strata = new Map<string, { seen: number; kept: number; failures: number }>();
  /** How many traces each stratum had, before any sampling. */
  readonly counts = new Map<string, number>();
  excluded = 0;
  spansSeen = 0;
  readonly #settings: Settings;
  /** The kept spans and their bytes without stamps, each times the number that it stands for. */
  readonly #estimate = { spans: 0, bytes: 0 };

  constructor(settings: Settings) {
    this.#settings = settings;
    this.budget = budgetOf(settings);
    this.limitsCost = limitsCost(this.budget);
  }

  /** Late spans count only where they are limited. */
  get hasSpent(): boolean {
    return this.spent.traces > 0 || (this.limitsCost && this.spent.spans > 0);
  }

  /** What is left of `allowance`. */
  left(allowance: Budget): Budget {
    return mapBudget((key) => allowance[key] - this.spent[key]);
  }

  count(verdicts: readonly Verdict[]): void {
    for (const { stratum, count } of verdicts)
      this.counts.set(stratum, (this.counts.get(stratum) ?? 0) + count);
  }

  addStratum(stratum: { name: string; seen: number; failures: number }, kept: number): void {
    const row = this.strata.get(stratum.name) ?? { seen: 0, kept: 0, failures: 0 };
    row.seen += stratum.seen;
    row.kept += kept;
    row.failures += stratum.failures;
    this.strata.set(stratum.name, row);
    // Every row costs a place, so that flushing cannot grow this map past the budget.
    this.spent.traces += Math.max(kept, 1);
  }

  charge({ candidate, spans, bytes, stampBytes }: Charge): void {
    this.spent.spans += spans.length;
    this.spent.bytes += bytes;
    const count = candidate.win
      ? (candidate.win.exactCount ?? 1 / Math.min(1, candidate.limit))
      : 0;
    this.#estimate.spans += count * spans.length;
    this.#estimate.bytes += count * (bytes - stampBytes);
  }

  report(endTimeMillis: number): Omit<WindowReport, 'lost'> {
    const { windowMillis, stratify } = this.#settings;
    const strata = [...this.strata].map(([name, { seen, kept, failures }]) => ({
      // A budget of 1 has no named stratum, even for the only one.
      stratum: stratify || name === PRIORITY_STRATUM ? name : '',
      seen,
      kept,
      probability: kept / seen,
      failures,
    }));
    const { spans, bytes } = this.spent;
    const bytesSeen = this.spansSeen * (this.#estimate.bytes / this.#estimate.spans || 0);
    return {
      startTimeMillis: endTimeMillis - windowMillis,
      endTimeMillis,
      seen: sum(strata, ({ seen }) => seen),
      kept: sum(strata, ({ kept }) => kept),
      excluded: this.excluded,
      spans: { seen: this.spansSeen, kept: spans },
      // Stamps can make what is kept larger than all that was seen.
      bytes: { seen: Math.max(bytes, Math.round(bytesSeen)), kept: bytes },
      strata,
    };
  }
}
