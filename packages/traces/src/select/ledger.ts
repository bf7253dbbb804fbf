import type { WindowReport } from '../model/options.ts';
import type { Settings } from '../config/settings.ts';
import type { Verdict } from '../model/fleet.ts';

/** One window's account, over all the rounds decided in it. */
export class Ledger {
  /** Places used. */
  spent = 0;
  excluded = 0;
  /** How many traces each stratum had, before any sampling. */
  readonly counts = new Map<string, number>();
  readonly #strata = new Map<string, { seen: number; kept: number }>();

  count(verdicts: readonly Verdict[]): void {
    for (const { stratum, count } of verdicts)
      this.counts.set(stratum, (this.counts.get(stratum) ?? 0) + count);
  }

  add(stratum: string, seen: number, kept: number): void {
    const before = this.#strata.get(stratum) ?? { seen: 0, kept: 0 };
    this.#strata.set(stratum, { seen: before.seen + seen, kept: before.kept + kept });
    // Every entry costs a place, so that flushing cannot grow this map past the budget.
    this.spent += Math.max(kept, 1);
  }

  report(endTimeMillis: number, { windowMillis, stratify }: Settings): WindowReport {
    const startTimeMillis = endTimeMillis - windowMillis;
    const strata = [...this.#strata].map(([stratum, { seen, kept }]) => ({
      // A budget of 1 has no named stratum, even for the only one.
      stratum: stratify ? stratum : '',
      seen,
      kept,
      probability: kept / seen,
    }));
    const seen = strata.reduce((total, stratum) => total + stratum.seen, 0);
    const kept = strata.reduce((total, stratum) => total + stratum.kept, 0);
    return { startTimeMillis, endTimeMillis, seen, kept, excluded: this.excluded, strata };
  }
}
