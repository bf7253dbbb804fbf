import { SpanKind, type SpanContext } from '@opentelemetry/api';
import { LinkedList } from '@otel-reservoir/common';
import type { Configuration } from '../config/configuration.ts';
import { hasPolicy } from '../config/settings.ts';
import type { Counts } from '../observe/counts.ts';
import { hasException, isFailure } from '../policy/failure-kind.ts';
import { hasPriority } from '../policy/priority.ts';
import { copyTexts, heapOf, SPAN_HEAP } from '../span/heap.ts';
import type { ReadableSpan } from '../span/sdk-types.ts';
import { shortened } from '../span/view.ts';
import { OpenSpanLimit } from './open-spans.ts';
import { lacksRoute, PartFinder } from './part-finder.ts';
import type { Part } from './record.ts';
import type { TraceTable } from './table.ts';

/** A part whose spans have all ended waits this long for a continuation, or up to twice that. */
export const QUIET_MILLIS = 250;
// It waits less if this many go quiet after it, so that most spans die young.
const MAX_QUIET = 32;
const MAX_AWAITING_ROUTE = 1000;
/** A span that retains no more than this is never shortened. */
const SMALL_HEAP = 8000;

/** Gathers spans into parts, and returns each part when it is ready to be offered. */
export class Assembler {
  /** The ended spans in active parts, and what they retain. Both are in `Counts` too. */
  readonly held = { spans: 0, retained: 0 };
  readonly #config: Configuration;
  readonly #counts: Counts;
  readonly #table: TraceTable;
  readonly #finder: PartFinder;
  /** Without a policy every part fares alike, so that waiting for more of it would change nothing. */
  readonly #hasPolicy: boolean;
  // Each list has its oldest part first.
  readonly #open = new LinkedList<Part>();
  readonly #quiet = new LinkedList<Part>();
  /** Quiet after a server span without a route, which is what Next.js makes for its middleware. */
  readonly #awaitingRoute = new LinkedList<Part>();
  readonly #openLimit = new OpenSpanLimit();

  constructor(config: Configuration, counts: Counts, table: TraceTable) {
    this.#config = config;
    this.#counts = counts;
    this.#table = table;
    this.#hasPolicy = hasPolicy(config.settings);
    this.#finder = new PartFinder(this.#hasPolicy);
  }

  get openParts(): Part[] {
    return this.#open.toArray();
  }

  get quietParts(): Part[] {
    return [...this.#awaitingRoute.toArray(), ...this.#quiet.toArray()];
  }

  get activeParts(): Part[] {
    return [...this.openParts, ...this.quietParts];
  }

  get hasQuietParts(): boolean {
    return this.#quiet.size + this.#awaitingRoute.size > 0;
  }

  /** The part that has to go before another can open, if `maxOpenTraces` has been reached. */
  get surplusPart(): Part | undefined {
    return this.#open.size >= this.#config.settings.maxOpenTraces ? this.#open.first : undefined;
  }

  /** Adds a span that starts to its parent's part, if that is open. */
  join(span: ReadableSpan, context: SpanContext): Part | undefined {
    const parent = span.parentSpanContext;
    const record = parent && !parent.isRemote ? this.#table.find(context.traceId) : undefined;
    const part = record && this.#finder.assign(record, span, context);
    return part?.list === this.#open ? this.#addOpen(part, span) : undefined;
  }

  /** Adds any other span that starts to the part that it begins or continues. */
  begin(span: ReadableSpan, context: SpanContext, now: number): Part {
    let record = this.#table.find(context.traceId);
    const isNew = !record && (record = this.#table.create(context)).competitions === 0;
    // The first span of an unknown trace is a root, whatever its parent claims.
    const part = isNew ? record.first : this.#finder.assign(record, span, context);
    if (part.rootContext === context) part.callerSpanId = span.parentSpanContext?.spanId;
    this.#activate(part, now);
    return this.#addOpen(part, span);
  }

  /** The part of a span that has started, unless its trace has been let go. */
  partOf(context: SpanContext): Part | undefined {
    const record = this.#table.find(context.traceId);
    return record && this.#finder.partOf(record, context);
  }

  /** The part in which a span that ends is open. An abandoned part opens again for its root. */
  openPartOf(span: ReadableSpan, context: SpanContext): Part | undefined {
    const part = this.partOf(context);
    if (!part || part.open.count > 0) return part;
    if (part.rootContext !== context) return undefined;
    this.#activate(part, performance.now());
    return this.#addOpen(part, span);
  }

  /** Takes in a span that has ended. Returns the part that this makes ready: its own or an older one. */
  end(part: Part, span: ReadableSpan, context: SpanContext, now: number): Part | undefined {
    part.open.remove(span);
    this.#openLimit.ended();
    const { rootContext } = part;
    const isRoot =
      !part.rootEnded && (context === rootContext || context.spanId === rootContext.spanId);
    if (isRoot) part.rootEnded = true;
    if (span.kind === SpanKind.SERVER) this.#finder.serverEnded(part, span, context);
    if (isFailure(span, isRoot)) part.hasError = true;
    if (hasPriority(span.attributes)) part.hasPriority = true;
    this.#addEnded(part, span, isRoot);
    if (part.open.count > 0) return undefined;

    part.quietSince = Math.floor(now);
    // An exception may be about to go uncaught, which gives its request priority.
    if (!this.#hasPolicy && !(part.hasError && hasException(span))) return part;
    const list = awaitsRoute(part) ? this.#awaitingRoute : this.#quiet;
    moveTo(list, part);
    const most = list === this.#quiet ? MAX_QUIET : MAX_AWAITING_ROUTE;
    return list.size > most ? list.first : undefined;
  }

  /** The parts that were quiet by this time, or by the second if they await a route. */
  quietBy(time: number, timeIfAwaitingRoute: number = time): Part[] {
    return [
      ...this.#quiet.toArray().filter(({ quietSince }) => quietSince <= time),
      ...this.#awaitingRoute.toArray().filter((part) => part.quietSince <= timeIfAwaitingRoute),
    ];
  }

  /** Whether a part with open spans should wait no longer: it is old, has answered or has competed. */
  isOverdue(part: Part, now: number): boolean {
    const isOld = now - part.since >= this.#config.settings.maxTraceAgeMillis;
    return part.spans.length > 0 && (isOld || part.candidate !== undefined || hasAnswered(part));
  }

  /** Readies a part for a long wait, so that it retains no more than is counted. */
  compact(part: Part): void {
    while (part.copied < part.spans.length) copyTexts(part.spans[part.copied++]!);
    part.open.weaken();
  }

  /** Empties a part that has been offered. Without open spans, it is no longer active. */
  clear(part: Part): void {
    this.#count(part, -part.spans.length, -part.retained);
    part.spans = [];
    part.root = part.loggedError = undefined;
    part.copied = 0;
    part.hasError = part.hasPriority = part.isCut = false;
    if (part.open.count > 0 || !part.list) return;
    moveTo(undefined, part);
    // The part of a stored trace is remembered for minutes, and need not keep its list's capacity.
    part.open.clear();
    part.record.activeParts--;
  }

  #activate(part: Part, now: number): void {
    if (part.list === this.#open) return;
    if (!part.list) {
      const { record, candidate } = part;
      if (record.activeParts++ === 0 && record.segments) {
        const chances = record.candidates.map((one) => (one.heldIn ? one.probability : 0));
        record.segments.at(-1)!.chanceHeld = Math.max(0, ...chances);
      }
      if (candidate && !this.#table.recalls(candidate)) part.candidate = undefined;
      part.since = Math.floor(now);
    }
    moveTo(this.#open, part);
  }

  #addOpen(part: Part, span: ReadableSpan): Part {
    part.open.add(span);
    if (this.#openLimit.started()) {
      const all = this.openParts.map(({ open }) => open);
      this.#openLimit.check(all, this.#config.settings.maxBufferedBytes);
    }
    return part;
  }

  /** A part's root is always taken. Another span is dropped if the part is full. */
  #addEnded(part: Part, span: ReadableSpan, isRoot: boolean): void {
    const { maxBufferedBytes, maxSpansPerTrace } = this.#config.settings;
    const room = maxBufferedBytes / 4 - part.retained;
    const places = maxSpansPerTrace - part.spans.length - (part.rootEnded ? 0 : 1);
    if ((places <= 0 || room < SPAN_HEAP) && !isRoot) {
      part.isCut = true;
      return this.#counts.spans.lose('span_limit', 1);
    }
    let heap = heapOf(span);
    if (heap > room && heap > SMALL_HEAP) {
      part.isCut = true;
      span = shortened(span);
      heap = heapOf(span);
    }
    part.spans.push(span);
    if (isRoot) part.root = span;
    this.#count(part, 1, heap);
  }

  #count(part: Part, spans: number, retained: number): void {
    part.retained += retained;
    this.held.spans += spans;
    this.held.retained += retained;
    this.#counts.buffer(spans, retained);
  }
}

function moveTo(list: LinkedList<Part> | undefined, part: Part): void {
  part.list?.remove(part);
  part.list = list;
  list?.add(part);
}

/** A request goes on while a server span is open, although the root, for its middleware, has ended. */
function hasAnswered({ rootEnded, open }: Part): boolean {
  return rootEnded && !open.toArray().some(({ kind }) => kind === SpanKind.SERVER);
}

function awaitsRoute({ root, spans }: Part): boolean {
  if (root?.kind !== SpanKind.SERVER || !lacksRoute(root)) return false;
  return !spans.some((span) => span.kind === SpanKind.SERVER && span.attributes['http.route']);
}
