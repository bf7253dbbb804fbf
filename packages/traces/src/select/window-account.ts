import type { Settings } from '../config/settings.ts';
import { budgetOf, limitsCost, mapBudget, type Budget } from '../model/budget.ts';
import type { Verdict } from '../model/fleet.ts';
import type { WindowReport } from '../config/options.ts';
import type { Segment } from '../model/segment.ts';
import { PRIORITY_STRATUM } from './stratum-names.ts';

interface StratumAccount {
  seen: number;
  kept: number;
  failures: number;
}

/** What one window has seen and spent, over all the decisions made in it. */
export class WindowAccount {
  readonly budget: Budget;
  readonly spent: Budget = { traces: 0, spans: 0, bytes: 0 };
  readonly strata = new Map<string, StratumAccount>();
  /** How many traces each stratum had, before any sampling. */
  readonly counts = new Map<string, number>();
  excluded = 0;
  spansSeen = 0;
  /** Whether even its first flush to spend anything must hold places back. */
  sparing = false;
  /** The kept spans and their bytes, each times the number that it stands for. */
  readonly #estimate = { spans: 0, bytes: 0 };

  constructor(settings: Settings) {
    this.budget = budgetOf(settings);
  }

  /** Late spans count only where they are limited. */
  get hasSpent(): boolean {
    return this.spent.traces > 0 || (limitsCost(this.budget) && this.spent.spans > 0);
  }

  /** What is left of `allowance`. */
  left(allowance: Budget): Budget {
    return mapBudget((key) => allowance[key] - this.spent[key]);
  }

  count(verdicts: readonly Verdict[]): void {
    for (const { stratum, count } of verdicts)
      this.counts.set(stratum, (this.counts.get(stratum) ?? 0) + count);
  }

  addStratum(name: string, { seen, kept, failures }: StratumAccount): void {
    const account = this.strata.get(name) ?? { seen: 0, kept: 0, failures: 0 };
    account.seen += seen;
    account.kept += kept;
    account.failures += failures;
    this.strata.set(name, account);
    // Every entry costs a place, so that flushing cannot grow this map past the budget.
    this.spent.traces += Math.max(kept, 1);
  }

  charge({ spans, bytes, candidate: { win } }: Segment): void {
    this.spent.spans += spans.length;
    this.spent.bytes += bytes;
    const count = win ? (win.exactCount ?? 1 / Math.min(1, win.limit)) : 0;
    this.#estimate.spans += count * spans.length;
    this.#estimate.bytes += count * bytes;
  }

  report(endTimeMillis: number, { windowMillis, stratify }: Settings): Omit<WindowReport, 'lost'> {
    const strata = [...this.strata].map(([name, { seen, kept, failures }]) => ({
      // A budget of 1 has no named stratum, even for the only one.
      stratum: stratify || name === PRIORITY_STRATUM ? name : '',
      seen,
      kept,
      probability: kept / seen,
      failures,
    }));
    const bytesPerSpan = this.#estimate.bytes / this.#estimate.spans || 0;
    return {
      startTimeMillis: endTimeMillis - windowMillis,
      endTimeMillis,
      seen: strata.reduce((total, stratum) => total + stratum.seen, 0),
      kept: strata.reduce((total, stratum) => total + stratum.kept, 0),
      excluded: this.excluded,
      spans: { seen: this.spansSeen, kept: this.spent.spans },
      bytes: { seen: Math.round(this.spansSeen * bytesPerSpan), kept: this.spent.bytes },
      strata,
    };
  }
}
