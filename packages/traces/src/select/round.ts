import { createHmac } from 'node:crypto';
import { StratifiedKeys } from '@otel-reservoir/algorithms/internal';
import type { StratumSummary, StratumTotals, Verdict } from '../model/fleet.ts';
import type { Trace } from '../model/options.ts';
import type { Settings } from '../config/settings.ts';
import { complement, complementResidue } from '../tracestate/threshold.ts';
import type { TraceRecord } from '../model/trace-record.ts';
import { cameWithoutThreshold, readIncoming } from '../tracestate/trace-state.ts';
import { shed } from './shed.ts';
import { judge } from './verdict.ts';

/** The traces that compete for one decision: normally a window's, or those between two flushes. */
export class Round {
  readonly reservoir: StratifiedKeys<TraceRecord>;
  readonly #settings: Settings;
  readonly #tallies: StratumTotals[] = [];

  constructor(
    settings: Settings,
    share: (stratum: string) => number,
    onEvict: (record: TraceRecord) => void,
  ) {
    const { tracesPerWindow: size, maxStrata } = settings;
    this.reservoir = new StratifiedKeys({ size, maxStrata, share, onEvict });
    this.#settings = settings;
  }

  /** Traces held. */
  get size(): number {
    return this.reservoir.strata.reduce((total, { held }) => total + held.entries.length, 0);
  }

  /** Gives the trace its key, `u / weight`. Returns whether it is now held. */
  offer(record: TraceRecord, trace: Trace, name: string, weight: number): boolean {
    const { salt, upstreamRatio } = this.#settings;
    const { traceId, traceState } = record.rootContext;
    const incoming = readIncoming(traceId, traceState);
    let randomness = incoming.rv ?? traceId;
    let ceiling = 1;
    let factor =
      incoming.th === undefined || cameWithoutThreshold.has(traceState!) ? upstreamRatio : 1;
    if (incoming.th !== undefined) ceiling = complement(incoming.th);
    if (salt !== undefined) {
      // This number is independent of the one that earlier samplers used.
      randomness = createHmac('sha256', salt).update(traceId).digest('hex');
      factor *= ceiling;
      ceiling = 1;
    }

    const stratum = this.reservoir.stratum(name);
    const tally = (this.#tallies[stratum.index] ??= {
      weight,
      ceiling,
      alike: true,
      count: 0,
      entered: false,
    });
    if (weight !== tally.weight || ceiling !== tally.ceiling) tally.alike = false;
    if (trace.root.parentSpanContext) tally.entered = true;
    tally.count += 1 / (ceiling * factor);

    const key = complement(randomness) / weight;
    const tiebreak = key > stratum.held.threshold.key ? 0 : complementResidue(randomness);
    if (!this.reservoir.offer(stratum, record, key, tiebreak)) return false;
    record.odds = { incoming, weight, ceiling, factor };
    return true;
  }

  /** Lets held traces go until this many spans are freed. */
  shed(spans: number): void {
    if (shed(this.reservoir, spans)) for (const tally of this.#tallies) tally.alike = false;
  }

  /** Cuts the round down to `places`, and gives each stratum's verdict. */
  verdicts(places: number): Verdict[] {
    return judge(this.reservoir, places, ({ index, seen }) => {
      const { alike, count } = this.#tallies[index]!;
      return { count, seen: alike ? seen : undefined };
    });
  }

  summarize(): StratumSummary[] {
    return this.reservoir.strata.map(({ name, index, share, seen, held }) => ({
      ...this.#tallies[index]!,
      name,
      share,
      seen,
      threshold: held.threshold,
      held: held.entries.map(({ key, tiebreak, item }) => ({
        key,
        tiebreak,
        traceId: item.rootContext.traceId,
      })),
    }));
  }
}
