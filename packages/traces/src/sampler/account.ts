import { LATE, PRIORITY } from '../budget/classes.ts';
import { budgetOf, limitsCost, mapBudget, type Budget } from '../config/budget.ts';
import { sum } from '../config/lists.ts';
import type { StratumReport, WindowReport } from '../config/options.ts';
import type { Settings } from '../config/settings.ts';
import type { Shipment } from './shipment.ts';

type Row = Omit<StratumReport, 'stratum' | 'probability'>;

/** What one window has seen and spent, over all the decisions made in it. */
export class Account {
  readonly budget: Budget;
  /** Whether spans may be sent only once a decision has paid for them. */
  readonly limitsCost: boolean;
  readonly spent: Budget = { traces: 0, spans: 0, bytes: 0 };
  /** The part of that which went to requests that were sent at once. */
  readonly early: Budget = { traces: 0, spans: 0, bytes: 0 };
  /** How many traces each stratum had, before any sampling. */
  readonly counts = new Map<string, number>();
  /** The kinds of failure that it has seen, each with its service. */
  readonly kinds = new Set<string>();
  /** How many of those were new and asked to leave at once, by cause. */
  readonly newKinds = new Map<string, number>();
  /** Whether a flush has sent anything. */
  hasFlushed = false;
  excluded = 0;
  spansSeen = 0;
  readonly #settings: Settings;
  readonly #rows = new Map<string, Row>();
  /** The kept spans and their bytes without stamps, each times the number that it stands for. */
  readonly #estimate = { spans: 0, bytes: 0 };

  constructor(settings: Settings) {
    this.#settings = settings;
    this.budget = budgetOf(settings);
    this.limitsCost = limitsCost(this.budget);
  }

  /** The strata that it has decided. */
  get names(): string[] {
    return [...this.#rows.keys()];
  }

  /** What is left of `allowance`. */
  left(allowance: Budget): Budget {
    return mapBudget((key) => allowance[key] - this.spent[key]);
  }

  addRow(name: string, { seen, kept, failures, learned }: Row): void {
    if (name === LATE || seen === 0) return;
    const row = this.#rows.get(name) ?? { seen: 0, kept: 0, failures: 0 };
    this.#rows.set(name, {
      seen: row.seen + seen,
      kept: row.kept + kept,
      failures: row.failures + failures,
      ...((learned ??= row.learned) !== undefined && { learned }),
    });
    this.spent.traces += kept;
  }

  charge({ spans, bytes, stampBytes, limit, exactCount }: Shipment): void {
    this.spent.spans += spans.length;
    this.spent.bytes += bytes;
    const count = limit > 0 ? exactCount || 1 / Math.min(1, limit) : 0;
    this.#estimate.spans += count * spans.length;
    this.#estimate.bytes += count * (bytes - stampBytes);
  }

  report(endTimeMillis: number): Omit<WindowReport, 'lost'> {
    const { windowMillis, stratify } = this.#settings;
    const strata = [...this.#rows].map(([name, row]) => ({
      // A budget of 1 has no named stratum, even for the only one.
      stratum: stratify || name === PRIORITY || this.#rows.has('') ? name : '',
      ...row,
      probability: row.kept / row.seen,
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
