import { OVERFLOW_STRATUM } from '@otel-reservoir/algorithms/internal';
import type { Callbacks } from '../config/callbacks.ts';
import type { Configuration } from '../config/configuration.ts';
import { blankNotes, type Notes, type ObservedTrace, type Trace } from '../policy/types.ts';
import { Candidate, EXCLUDED, signatureOf } from '../window/candidate.ts';
import type { Offer } from '../window/round.ts';
import {
  FAILING,
  FAILURE_OVERFLOW_STRATUM,
  PRIORITY_STRATUM,
  standingFor,
} from '../window/stratum-names.ts';
import { NONE, type Part } from './record.ts';
import type { TraceTable } from './table.ts';

/** How a part enters the window: with a candidate of its own, or behind an earlier one of its trace. */
export type Entry = { readonly competes: false; readonly candidate: Candidate } | NewEntry;

/** Its candidate has the signature `EXCLUDED` if the part is left out of sampling. */
export interface NewEntry extends Offer {
  readonly competes: true;
  readonly trace: Trace;
  /** The earlier candidate that it replaces, because that has no room for more spans. */
  readonly outgrown: Candidate | undefined;
}

/**
 * Says how a part enters, and changes nothing. A part competes if it brings news: another stratum,
 * more weight, priority or a first error. The answer never depends on whether the earlier candidate
 * won, or counts would be biased.
 */
export class EntryRules {
  readonly #config: Configuration;
  readonly #callbacks: Callbacks;
  readonly #table: TraceTable;
  readonly #notes = blankNotes();

  constructor(config: Configuration, callbacks: Callbacks, table: TraceTable) {
    this.#config = config;
    this.#callbacks = callbacks;
    this.#table = table;
  }

  entryOf(part: Part): Entry {
    const { record, candidate: earlier } = part;
    const callbacks = this.#callbacks;
    const notes = this.#notes;
    notes.outcome = notes.baseline = notes.learned = undefined;
    notes.budget = this.#config.settings.tracesPerWindow;
    const trace = traceOf(part, notes);
    let outgrown = earlier && this.#hasOutgrown(part, earlier) ? earlier : undefined;
    if (earlier && !outgrown && !this.#bringsNews(part, trace, earlier)) return follow(earlier);

    const given = callbacks.weight(trace);
    // A weight of 0 leaves out requests, not the late spans of one that has competed.
    if (earlier && !outgrown && given === 0) return follow(earlier);
    const priority = given === Infinity || (given > 0 && part.hasPriority);
    const weight = priority ? 1 : given;
    const stratum = priority ? PRIORITY_STRATUM : weight > 0 ? callbacks.stratum(trace) : '';
    const signature = weight > 0 ? signatureOf(stratum, weight) : EXCLUDED;
    const known = record.competitions > 0 ? this.#table.candidatesOf(record) : NONE;
    if (known.length > 0 && !outgrown) {
      outgrown = this.#table.covering(known, signature);
      if (outgrown && !this.#hasOutgrown(part, outgrown)) return follow(outgrown);
    }

    const candidate = new Candidate(signature, weight);
    // No later error is news to a request that `exclude` names.
    candidate.hasError = part.hasError || (weight === 0 && callbacks.excludes(trace));
    candidate.ofFirstPart = part === record.first;
    const outcome = priority ? undefined : notes.outcome;
    const mayBeApart = trace.hasError && !priority && outcome === undefined;
    return {
      competes: true,
      candidate,
      stratum,
      outcome,
      overflow: mayBeApart ? this.#overflowOf(trace, stratum) : undefined,
      failed: trace.hasError && (outcome === undefined || standingFor(outcome) === FAILING),
      hasCaller: trace.root.parentSpanContext !== undefined,
      repeats: earlier?.signature === signature,
      earlier: known,
      trace,
      outgrown,
    };
  }

  /** Failures that `stratify` keeps apart from healthy traces stay apart when they overflow. */
  #overflowOf(trace: Trace, stratum: string): () => string {
    return () =>
      this.#callbacks.stratum({ ...trace, hasError: false }) === stratum
        ? OVERFLOW_STRATUM
        : FAILURE_OVERFLOW_STRATUM;
  }

  /** Whether the work has gone on for long, and has now made more spans than one trace may have. */
  #hasOutgrown(part: Part, candidate: Candidate): boolean {
    const { maxSpansPerTrace, maxTraceAgeMillis } = this.#config.settings;
    const isFull = candidate.spans + part.spans.length > maxSpansPerTrace;
    return (
      isFull && candidate.signature !== EXCLUDED && ageOf(part, candidate) >= maxTraceAgeMillis
    );
  }

  /** An error is news only to strata or weights that care about it. */
  #bringsNews(part: Part, trace: Trace, earlier: Candidate): boolean {
    const excluded = earlier.signature === EXCLUDED;
    if (part.hasPriority && !excluded) return true;
    if (!part.hasError || earlier.hasError) return false;
    const healthy = { ...trace, hasError: false };
    const callbacks = this.#callbacks;
    if (excluded) return callbacks.weight(healthy) === 0 && callbacks.weight(trace) > 0;
    return (
      callbacks.stratum(trace) !== callbacks.stratum(healthy) ||
      callbacks.weight(trace) > callbacks.weight(healthy)
    );
  }
}

/** How long the work has gone on. A worker's spans may be under one open span, or under one that has ended. */
export function ageOf(part: Part, candidate: Candidate): number {
  return performance.now() - (candidate.win ? Math.min(part.since, candidate.since) : part.since);
}

function follow(candidate: Candidate): Entry {
  return { competes: false, candidate };
}

/** The root of later work is its outermost span: the oldest that is open, or the last to end. */
function traceOf(part: Part, notes: Notes): ObservedTrace {
  const { spans, hasError, loggedError } = part;
  const root = part.root ?? part.open.toArray()[0] ?? spans[spans.length - 1]!;
  const durationMillis = root.ended
    ? root.duration[0] * 1e3 + root.duration[1] / 1e6
    : performance.now() - part.since;
  return { root, spans, hasError, durationMillis, loggedError, notes };
}
