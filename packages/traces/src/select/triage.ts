import type { SpanContext } from '@opentelemetry/api';
import type { SpanBuffer } from '../assemble/span-buffer.ts';
import type { Settings } from '../config/settings.ts';
import { Candidate, EXCLUDED, signatureOf } from '../model/candidate.ts';
import type { Trace } from '../policy/types.ts';
import type { Judgement } from '../model/segment.ts';
import type { Part } from '../model/trace-record.ts';
import type { TraceTable } from '../remember/trace-table.ts';
import type { ObservedTrace } from '../policy/types.ts';
import type { Policy } from './policy.ts';
import { hashOfName, PRIORITY_STRATUM } from './stratum-names.ts';

export interface TriageOutputs {
  /** Enters a new candidate in the current round. It is held if it then has `heldIn`. */
  compete(part: Part, trace: Trace, stratum: string, candidate: Candidate): void;
  excluded(): void;
}

/**
 * Says whether a part competes, or follows a candidate of its trace. It competes if it brings news:
 * another stratum, more weight, priority or a first error. The answer never depends on whether the
 * earlier candidate won, or counts would be biased.
 */
export class Triage {
  readonly #settings: Settings;
  readonly #buffer: SpanBuffer;
  readonly #table: TraceTable;
  readonly #policy: Policy;
  readonly #outputs: TriageOutputs;

  constructor(
    settings: Settings,
    buffer: SpanBuffer,
    table: TraceTable,
    policy: Policy,
    outputs: TriageOutputs,
  ) {
    this.#settings = settings;
    this.#buffer = buffer;
    this.#table = table;
    this.#policy = policy;
    this.#outputs = outputs;
  }

  judge(part: Part): Judgement {
    const { record, candidate: earlier } = part;
    const trace = traceOf(part);
    let outgrown = earlier && this.#hasOutgrown(part, earlier) ? earlier : undefined;
    if (earlier && !outgrown && !this.#bringsNews(part, trace, earlier))
      return this.#follow(part, earlier);

    const given = this.#policy.weight(trace);
    // A weight of 0 leaves out requests, not the late spans of one that has competed.
    if (earlier && !outgrown && given === 0) return this.#follow(part, earlier);
    const priority = given === Infinity || (given > 0 && part.hasPriority);
    const weight = priority ? 1 : given;
    const stratum = priority ? PRIORITY_STRATUM : weight > 0 ? this.#policy.stratum(trace) : '';
    const signature = weight > 0 ? signatureOf(hashOfName(stratum), weight) : EXCLUDED;
    const known = record.competitions > 0 && !outgrown && this.#table.covering(record, signature);
    if (known && !this.#hasOutgrown(part, known)) return this.#follow(part, known);
    if (known) outgrown = known;

    // Work that goes on for ever must not ride on an old win as context.
    if (outgrown?.win) record.candidates = record.candidates.filter((one) => one !== outgrown);
    if (earlier?.signature === EXCLUDED) record.partial = true;
    const candidate = new Candidate(signature, weight);
    // No later error is news to a request that `exclude` names.
    candidate.hasError = part.hasError || (weight === 0 && this.#policy.excludes(trace));
    candidate.ofFirstPart = part === record.first;
    candidate.ordinal = ++record.competitions;
    this.#table.date(candidate, part.open.count > 0 ? performance.now() : part.quietSince);
    if (weight > 0) this.#outputs.compete(part, trace, stratum, candidate);
    else this.#outputs.excluded();
    if (candidate.heldIn) record.candidates = [...record.candidates, candidate];
    else this.#table.rememberLoser(record, candidate);
    return this.#attach(part, candidate, true, trace.root.spanContext());
  }

  /** Whether the work has gone on for long, and has now made more spans than one trace may have. */
  #hasOutgrown(part: Part, candidate: Candidate): boolean {
    const full = candidate.spans + part.spans.length > this.#settings.maxSpansPerTrace;
    return full && candidate.signature !== EXCLUDED && this.#isLongRunning(part, candidate);
  }

  /** A worker's spans may be under one open span, or keep coming under one that has ended. */
  #isLongRunning(part: Part, candidate: Candidate): boolean {
    const since = candidate.win ? Math.min(part.since, candidate.since) : part.since;
    return performance.now() - since >= this.#settings.maxTraceAgeMillis;
  }

  /** An error is news only to strata or weights that care about it. */
  #bringsNews(part: Part, trace: Trace, earlier: Candidate): boolean {
    const excluded = earlier.signature === EXCLUDED;
    if (part.hasPriority && !excluded) return true;
    if (!part.hasError || earlier.hasError) return false;
    const healthy = { ...trace, hasError: false };
    const policy = this.#policy;
    if (excluded) return policy.weight(healthy) === 0 && policy.weight(trace) > 0;
    return (
      policy.stratum(trace) !== policy.stratum(healthy) ||
      policy.weight(trace) > policy.weight(healthy)
    );
  }

  #follow(part: Part, candidate: Candidate): Judgement {
    if (part.judgedEarly && part.open.count === 0) {
      this.#table.date(candidate, part.quietSince);
      if (candidate.win) this.#table.rememberWinner(part.record, candidate);
      else if (!candidate.heldIn) this.#table.rememberLoser(part.record, candidate);
    }
    if (candidate.heldIn ?? candidate.win) this.#keepWithinLimit(part, candidate);
    return this.#attach(part, candidate, false, part.rootContext);
  }

  /** Drops the spans that the candidate has no room for. The part's root keeps a place. */
  #keepWithinLimit(part: Part, candidate: Candidate): void {
    const { spans, root } = part;
    const room = this.#settings.maxSpansPerTrace - candidate.spans - (part.rootEnded ? 0 : 1);
    if (spans.length < room || (spans.length === room && this.#isLongRunning(part, candidate)))
      return;
    // The earlier spans of a stored trace have left, so the last that fit must carry the mark.
    if (candidate.win || spans.length > room) candidate.truncated = true;
    if (root && spans.indexOf(root) >= room) spans.unshift(...spans.splice(spans.indexOf(root), 1));
    this.#buffer.cut(part, Math.max(0, room));
  }

  #attach(
    part: Part,
    candidate: Candidate,
    competes: boolean,
    rootContext: SpanContext,
  ): Judgement {
    part.candidate = candidate;
    part.judgedEarly = part.open.count > 0;
    candidate.spans += part.spans.length;
    candidate.truncated ||= part.truncated;
    return { candidate, competes, rootContext };
  }
}

/** The root of later work is its outermost span: the oldest that is open, or the last to end. */
function traceOf(part: Part): ObservedTrace {
  const { spans, hasError } = part;
  const root = part.root ?? part.open.toArray()[0] ?? spans[spans.length - 1]!;
  const durationMillis = root.ended
    ? root.duration[0] * 1e3 + root.duration[1] / 1e6
    : performance.now() - part.since;
  return { root, spans, hasError, durationMillis, loggedError: part.loggedError };
}
