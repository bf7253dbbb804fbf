import { SpanKind, type SpanContext } from '@opentelemetry/api';
import { LinkedList } from '@otel-reservoir/common';
import type { Configuration } from '../config/configuration.ts';
import { emptyList } from '../config/lists.ts';
import { hasPolicy } from '../config/settings.ts';
import type { Counts } from '../observe/counts.ts';
import { hasException, isFailure } from '../policy/failure-kind.ts';
import { hasPriority } from '../policy/priority.ts';
import { blankNotes } from '../policy/types.ts';
import { copyTexts } from '../span/heap.ts';
import type { ReadableSpan } from '../span/sdk-types.ts';
import { Request, type Offer } from '../trace/request.ts';
import type { TraceTable } from '../trace/table.ts';
import { lacksRoute, RequestFinder } from './finder.ts';
import { addSpan, dropExcess, roomOf } from './limits.ts';

/** A request whose spans have all ended waits this long for a continuation, or up to twice that. */
export const QUIET_MILLIS = 250;
// It waits less if this many go quiet after it, so that most spans die young.
const MAX_QUIET = 32;
const MAX_AWAITING_ROUTE = 1000;

/** Gathers spans into requests, and says when each is ready to be offered. It knows no budget. */
export class Intake {
  readonly #config: Configuration;
  readonly #counts: Counts;
  readonly #table: TraceTable;
  readonly #finder = new RequestFinder();
  /** Without a policy every request fares alike, so that waiting for more of it would change nothing. */
  readonly #hasPolicy: boolean;
  readonly #notes = blankNotes();
  // Each list has its oldest request first.
  readonly #open = new LinkedList<Request>();
  readonly #quiet = new LinkedList<Request>();
  /** Quiet after a server span without a route, which is what Next.js makes for its middleware. */
  readonly #awaitingRoute = new LinkedList<Request>();

  constructor(config: Configuration, counts: Counts, table: TraceTable) {
    this.#config = config;
    this.#counts = counts;
    this.#table = table;
    this.#hasPolicy = hasPolicy(config.settings);
  }

  get openRequests(): Request[] {
    return this.#open.toArray();
  }

  get quietRequests(): Request[] {
    return [...this.#awaitingRoute.toArray(), ...this.#quiet.toArray()];
  }

  /** These have answered with an error, and may be the first of their kind, but work of theirs goes on. */
  get failedRequests(): Request[] {
    if (!this.#hasPolicy) return [];
    return this.openRequests.filter((one) => one.hasError && !one.claim && hasAnswered(one));
  }

  get isIdle(): boolean {
    return this.#open.size + this.#quiet.size + this.#awaitingRoute.size === 0;
  }

  /** The request that has to be set aside before another can open, if `maxOpenTraces` has been reached. */
  get surplus(): Request | undefined {
    return this.#open.size >= this.#config.settings.maxOpenTraces ? this.#open.first : undefined;
  }

  /** The request of a span that has started. */
  requestOf(span: SpanContext): Request | undefined {
    return this.#finder.of(span);
  }

  /** The request that a span continues as it starts. It has none if it begins one. */
  continuedBy(span: ReadableSpan, context: SpanContext): Request | undefined {
    return this.#finder.continuedBy(span, context);
  }

  isOpen(request: Request): boolean {
    return request.list === this.#open;
  }

  /** Opens a request again, or else begins one with this span. */
  open(
    known: Request | undefined,
    span: ReadableSpan,
    context: SpanContext,
    time: number,
  ): Request {
    const now = Math.floor(time);
    const request =
      known ??
      new Request(this.#table.begin(context), context, span.parentSpanContext?.spanId, now);
    if (!request.list) {
      if (known) this.#resume(known, now);
      request.ordinal = request.trace.activate();
      if (request.open.count === 0) request.activeSince = now;
    }
    moveTo(this.#open, request);
    return request;
  }

  start(request: Request, span: ReadableSpan, context: SpanContext): void {
    this.#finder.assign(context, request);
    request.open.add(span);
  }

  /** Takes in a span of an open request that has ended. Returns whether none is left open. */
  end(request: Request, span: ReadableSpan, context: SpanContext): boolean {
    const isRoot = context === request.root;
    request.open.remove(span);
    if (isRoot) request.rootEnded = true;
    if (isRoot && request.open.count > 0) request.open.recount();
    if (span.kind === SpanKind.SERVER && this.#hasPolicy)
      this.#finder.serverEnded(request, span, context);
    if (isFailure(span, isRoot)) request.hasError = true;
    if (hasPriority(span.attributes)) request.hasPriority = true;
    addSpan(this.#config.settings, this.#counts, request, span, isRoot);
    return request.open.count === 0;
  }

  /** Has a request without open spans wait for a continuation. Returns one that is ready: it or an older one. */
  quiet(request: Request, now: number): Request | undefined {
    request.quietSince = Math.floor(now);
    // An exception may be about to go uncaught, which gives its request priority.
    if (!this.#hasPolicy && !(request.hasError && request.spans.some(hasException))) return request;
    const list = awaitsRoute(request) ? this.#awaitingRoute : this.#quiet;
    moveTo(list, request);
    return list.size > (list === this.#quiet ? MAX_QUIET : MAX_AWAITING_ROUTE)
      ? list.first
      : undefined;
  }

  /** The requests that were quiet by this time, or by the second if they await a route. */
  quietBy(time: number, timeIfAwaitingRoute: number = time): Request[] {
    return [
      ...this.#quiet.toArray().filter(({ quietSince }) => quietSince <= time),
      ...this.#awaitingRoute.toArray().filter((one) => one.quietSince <= timeIfAwaitingRoute),
    ];
  }

  /**
   * Readies the requests that were open by `time` for a long wait, so that they retain no more than is
   * counted. Returns those whose spans turn out to have all ended.
   */
  review(time: number): Request[] {
    return this.openRequests.filter((request) => {
      const { spans, open } = request;
      open.recount();
      if (request.activeSince <= time) {
        while (request.copied < spans.length) copyTexts(spans[request.copied++]!);
        open.weaken();
      }
      return open.count === 0;
    });
  }

  /** Whether a request with open spans should wait no longer: it is old, has answered or has competed. */
  isOverdue(request: Request, now: number): boolean {
    const isOld = now - request.activeSince >= this.#config.settings.maxTraceAgeMillis;
    return (
      request.spans.length > 0 && (isOld || request.claim !== undefined || hasAnswered(request))
    );
  }

  /** Takes the request's ended spans. It stays active if it has open ones, unless it is `setAside`. */
  take(request: Request, now: number, setAside = false): Offer {
    const { settings } = this.#config;
    if (setAside) request.open.recount();
    const [ended, room] = [request.spans.length, roomOf(settings, request)];
    if (ended > 0 && ended >= room) {
      const isOld = now - request.beganAt >= settings.maxTraceAgeMillis;
      if (isOld && ended > room) this.#beginAnew(request);
      else dropExcess(room, this.#counts, request);
    }
    const { spans, hasError, hasPriority, loggedError, retained, open } = request;
    // The root of later work is its outermost span: the oldest that is open, or the last to end.
    const root = request.rootSpan ?? open.toArray()[0] ?? spans[spans.length - 1]!;
    const durationMillis = root?.ended
      ? root.duration[0] * 1e3 + root.duration[1] / 1e6
      : now - request.activeSince;
    if (spans.length > 0) {
      request.offered += spans.length;
      request.spans = emptyList();
      request.rootSpan = request.loggedError = undefined;
      request.copied = request.retained = 0;
      request.hasError = request.hasPriority = false;
    }
    if (setAside) open.weaken();
    if (request.list && (open.count === 0 || setAside)) {
      moveTo(undefined, request);
      request.trace.active--;
    }
    const notes = this.#notes;
    return {
      request,
      root,
      spans,
      retained,
      hasError,
      hasPriority,
      durationMillis,
      loggedError,
      notes,
    };
  }

  /** Work that comes after the horizon no longer follows its request's decision. */
  #resume(request: Request, now: number): void {
    request.trace = this.#table.resume(request.trace);
    const { claim, open, quietSince } = request;
    if (!claim?.weight || open.count > 0) return;
    if (now - quietSince < this.#config.settings.lateSpanHorizonMillis) return;
    request.claim = undefined;
    request.offered = 0;
    request.beganAt = now;
  }

  /** Work that goes on for ever, such as a worker under one span, must not ride on one old decision. */
  #beginAnew(request: Request): void {
    request.trace.active--;
    request.trace = this.#table.apart(request.spans[0]!.spanContext(), request.trace);
    request.ordinal = request.trace.activate();
    request.claim = undefined;
    request.offered = 0;
  }
}

function moveTo(list: LinkedList<Request> | undefined, request: Request): void {
  request.list?.remove(request);
  request.list = list;
  list?.add(request);
}

/** A request goes on while a server span is open, although the root, for its middleware, has ended. */
function hasAnswered({ rootEnded, open }: Request): boolean {
  return rootEnded && !open.toArray().some(({ kind }) => kind === SpanKind.SERVER);
}

function awaitsRoute({ rootSpan, spans }: Request): boolean {
  if (rootSpan?.kind !== SpanKind.SERVER || !lacksRoute(rootSpan)) return false;
  return !spans.some((span) => span.kind === SpanKind.SERVER && span.attributes['http.route']);
}
