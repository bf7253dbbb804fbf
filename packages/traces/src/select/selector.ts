import type { Counts, DropReason } from '../counts.ts';
import type { Trace } from '../options.ts';
import type { Settings } from '../settings.ts';
import type { Decision, TraceRecord } from '../trace-record.ts';
import type { Warnings } from '../warnings.ts';
import { Ledger } from './ledger.ts';
import { Policy } from './policy.ts';
import { Round } from './round.ts';
import { shed } from './shed.ts';
import { decisionFor, fitStrata, type Verdict } from './verdict.ts';

export interface SelectorOutputs {
  keep(record: TraceRecord, decision: Decision, now: number): void;
  drop(record: TraceRecord, reason: DropReason): void;
}

/** Spends each window's budget: holds the best traces offered, and answers for every one. */
export class Selector {
  readonly #settings: Settings;
  readonly #counts: Counts;
  readonly #warnings: Warnings;
  readonly #outputs: SelectorOutputs;
  readonly #policy: Policy;
  #round: Round | undefined;
  #ledger = new Ledger();
  #previousCounts = new Map<string, number>();

  constructor(settings: Settings, counts: Counts, warnings: Warnings, outputs: SelectorOutputs) {
    this.#settings = settings;
    this.#counts = counts;
    this.#warnings = warnings;
    this.#outputs = outputs;
    this.#policy = new Policy(settings, warnings);
  }

  offer(record: TraceRecord, trace: Trace): void {
    const weight = this.#policy.weight(trace);
    if (weight === 0) {
      this.#counts.tracesExcluded++;
      this.#ledger.excluded++;
    } else {
      const stratum = this.#policy.stratum(trace);
      this.#counts.tracesSeen++;
      if ((this.#round ??= this.#newRound()).offer(record, trace, stratum, weight)) return;
    }
    this.#outputs.drop(record, 'sampled_out');
  }

  /**
   * Decides what is held, within what is left of the budget. If that cannot give each stratum a
   * place, the round stays open, into the next window if need be, and no count is lost.
   */
  flush(): void {
    const round = this.#round;
    if (!round || round.reservoir.strata.length > this.#placesLeft) return;
    this.#round = undefined;
    this.#decideAlone(round, this.#ledger, this.#placesLeft);
  }

  closeWindow(endTimeMillis: number): void {
    this.flush();
    const ledger = this.#ledger;
    this.#ledger = new Ledger();
    this.#report(ledger, endTimeMillis);
  }

  /** Closes the last window, where nothing can wait. */
  finish(endTimeMillis: number): void {
    const round = this.#round;
    this.#round = undefined;
    if (round && this.#placesLeft > 0) this.#decideAlone(round, this.#ledger, this.#placesLeft);
    else if (round) this.#abandon(round);
    this.closeWindow(endTimeMillis);
  }

  shed(maxSpans: number): void {
    if (this.#round) shed(this.#round.reservoir, this.#counts.spansBuffered - maxSpans);
  }

  get #placesLeft(): number {
    return this.#settings.tracesPerWindow - this.#ledger.spent;
  }

  #newRound(): Round {
    return new Round(
      this.#settings,
      (stratum) => this.#policy.share(stratum, this.#previousCounts.get(stratum) ?? 0),
      (record) => this.#outputs.drop(record, 'sampled_out'),
    );
  }

  #decideAlone(round: Round, ledger: Ledger, places: number): void {
    const stratified = fitStrata(round.reservoir, places);
    const verdicts = round.reservoir.strata.map((stratum): Verdict => {
      const { name, held, seen } = stratum;
      const { alike, count } = round.tally(stratum);
      if (stratified && held.entries.length === 0) {
        this.#warnings.warn(
          'ties',
          'a stratum kept nothing: its best traces share one random number or overflow the buffer. If callers choose trace IDs, set salt',
        );
      }
      ledger.counts.set(name, (ledger.counts.get(name) ?? 0) + count);
      const exactCount = stratified && alike ? seen / held.entries.length : undefined;
      return { stratum: name, threshold: held.threshold, exactCount, count };
    });
    this.#carryOut(round, ledger, verdicts);
  }

  /** `verdicts` are in the order of the round's strata. */
  #carryOut(round: Round, ledger: Ledger, verdicts: readonly Verdict[]): void {
    const now = performance.now();
    for (const { name, index, held, seen } of round.reservoir.strata) {
      const verdict = verdicts[index]!;
      held.lowerThreshold(verdict.threshold);
      ledger.add(name, seen, held.entries.length);
      this.#counts.tracesKept += held.entries.length;
      for (const { item } of held.entries)
        this.#outputs.keep(item, decisionFor(item.odds!, verdict), now);
    }
  }

  #abandon(round: Round): void {
    let traces = 0;
    for (const { name, held, seen } of round.reservoir.strata) {
      for (const { item } of held.entries) this.#outputs.drop(item, 'shutdown');
      this.#ledger.add(name, seen, 0);
      traces += seen;
    }
    this.#warnings.warn(
      'abandoned',
      `${traces} traces go uncounted at shutdown, because flushes had used up the window's budget. Flush less often or raise tracesPerWindow`,
    );
  }

  #report(ledger: Ledger, endTimeMillis: number): void {
    const report = ledger.report(endTimeMillis - this.#settings.windowMillis, endTimeMillis);
    if (report.seen > 0) this.#counts.probability = report.kept / report.seen;
    this.#previousCounts = ledger.counts;
    this.#policy.report(report);
  }
}
