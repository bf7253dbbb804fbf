import type { SpanContext } from '@opentelemetry/api';
import { backgroundTimer, type Warnings } from '@otel-reservoir/common';
import type { WindowClock } from './clock.ts';
import type { Configuration } from './config/configuration.ts';
import type { Completion } from './fleet/completion.ts';
import { NeighbourCheck } from './fleet/neighbours.ts';
import { QUIET_MILLIS, type Intake } from './intake/intake.ts';
import type { Counts } from './observe/counts.ts';
import type { Effect } from './sampler/output.ts';
import type { CloseReason, Sampler } from './sampler/sampler.ts';
import type { ReadableSpan } from './span/sdk-types.ts';
import type { Request } from './trace/request.ts';

/** Open requests are reviewed at every so many ticks of `QUIET_MILLIS`. */
const TICKS_PER_REVIEW = 4;
/** They are also reviewed when this many more spans are open, which is how spans that never end show. */
const OPEN_SPANS_PER_REVIEW = 500;

/** The way of a span: into its request, and with that to the sampler, whose effects go to `act`. */
export class Pipeline {
  readonly #config: Configuration;
  readonly #counts: Counts;
  readonly #warnings: Warnings;
  readonly #clock: WindowClock;
  readonly #intake: Intake;
  readonly #sampler: Sampler;
  readonly #completion: Completion | undefined;
  readonly #act: (effects: readonly Effect[]) => void;
  readonly #neighbours: NeighbourCheck | undefined;
  #isInCallback = false;
  #timer: NodeJS.Timeout | undefined;
  #ticks = 0;
  #spansUntilReview = OPEN_SPANS_PER_REVIEW;

  constructor(
    config: Configuration,
    counts: Counts,
    clock: WindowClock,
    intake: Intake,
    sampler: Sampler,
    completion: Completion | undefined,
    act: (effects: readonly Effect[]) => void,
  ) {
    this.#config = config;
    this.#counts = counts;
    this.#warnings = counts.spans.warnings;
    this.#clock = clock;
    this.#intake = intake;
    this.#sampler = sampler;
    this.#completion = completion;
    this.#act = act;
    if (config.settings.stratify && !completion) this.#neighbours = new NeighbourCheck();
  }

  /** Whether the user's `weight`, `stratify` or `share` may be running. */
  get isInCallback(): boolean {
    return this.#isInCallback;
  }

  start(span: ReadableSpan, context: SpanContext): void {
    // A span made by `stratify` or the like would have it called again, without end.
    if (this.#isInCallback || this.#clock.isStopped) return;
    const intake = this.#intake;
    let request = intake.continuedBy(span, context);
    if (!request || !intake.isOpen(request)) request = this.#open(request, span, context);
    intake.start(request, span, context);
    if (--this.#spansUntilReview === 0) this.#review(Infinity);
  }

  end(span: ReadableSpan, context: SpanContext): void {
    if (this.#isInCallback) return void this.#counts.spans.lost.sampled_out++;
    const intake = this.#intake;
    let request = intake.requestOf(context);
    if (this.#clock.isStopped) {
      if (request) request.trace.lacksSpans = true;
      return void this.#counts.spans.lost.shutdown++;
    }
    if (!request || !intake.isOpen(request))
      request = this.#open(request ?? intake.continuedBy(span, context), span, context);
    if (this.#spansUntilReview < OPEN_SPANS_PER_REVIEW) this.#spansUntilReview++;
    if (!intake.end(request, span, context)) return;
    // This may close a window, which offers the request, and so comes after its last span is in.
    const now = this.#clock.poll();
    if (intake.isOpen(request)) this.#quiet(request, now);
  }

  /** Offers the requests that should wait no longer: quiet ones, old ones and those that have answered. */
  offerOverdue(reason: CloseReason): void {
    const intake = this.#intake;
    const now = performance.now();
    this.#review(now);
    // A request that awaits its route would rather compete in the next window than without it.
    const isPatient = reason === 'boundary' && !this.#clock.isStopped;
    const grace = isPatient ? Math.min(this.#config.settings.windowMillis / 10, QUIET_MILLIS) : 0;
    for (const request of intake.quietBy(Infinity, now - grace)) this.#offer(request, now);
    for (const request of intake.openRequests)
      if (reason === 'last' || intake.isOverdue(request, now)) this.#offer(request, now);
  }

  /** If requests in progress take over half of a limit, has them compete early until they take a quarter. */
  offerEarly(measure: 'spans' | 'retained', limit: number): void {
    const now = performance.now();
    const requests = [...this.#intake.quietRequests, ...this.#intake.openRequests];
    const sizeOf = ({ spans, retained }: Request): number =>
      measure === 'spans' ? spans.length : retained;
    let held = requests.reduce((total, request) => total + sizeOf(request), 0);
    for (const request of held > limit / 2 ? requests : []) {
      if (held <= limit / 4 && request.open.count > 0) return;
      held -= sizeOf(request);
      this.#offer(request, now);
    }
  }

  #open(known: Request | undefined, span: ReadableSpan, context: SpanContext): Request {
    // This may close a window, and so comes before the trace is looked up.
    const now = this.#clock.poll();
    const oldest = this.#intake.surplus;
    if (oldest) {
      this.#warnings.warn(
        'maxOpenTraces',
        `more than ${this.#config.settings.maxOpenTraces} traces are open, so the oldest compete unfinished. Look for spans that never end, or raise maxOpenTraces`,
      );
      this.#offer(oldest, now, true);
    }
    this.#timer ??= backgroundTimer(QUIET_MILLIS, () => this.#tick());
    return this.#intake.open(known, span, context, now);
  }

  #quiet(request: Request, now: number): void {
    const ready = this.#intake.quiet(request, now);
    if (ready) this.#offer(ready, now);
  }

  #offer(request: Request, now: number, setAside = false): void {
    // An earlier offer's effects may have offered it already.
    if (!request.list) return;
    const offer = this.#intake.take(request, now, setAside);
    if (offer.spans.length > 0) {
      this.#completion?.hold(request.trace);
      this.#neighbours?.add(offer);
    }
    let effects: readonly Effect[];
    this.#isInCallback = true;
    try {
      effects = this.#sampler.offer(offer, now);
    } finally {
      this.#isInCallback = false;
    }
    if (effects.length > 0) this.#act(effects);
  }

  #review(openBy: number): void {
    const now = performance.now();
    for (const request of this.#intake.review(openBy)) this.#quiet(request, now);
    this.#spansUntilReview = OPEN_SPANS_PER_REVIEW;
  }

  #tick(): void {
    this.#timer = undefined;
    if (this.#clock.isStopped) return;
    try {
      const now = this.#clock.poll();
      if (++this.#ticks % TICKS_PER_REVIEW === 0) {
        this.#review(now - QUIET_MILLIS);
        for (const request of this.#intake.failedRequests) this.#offer(request, now);
      }
      for (const request of this.#intake.quietBy(now - QUIET_MILLIS)) this.#offer(request, now);
    } catch (error) {
      this.#warnings.error('span', 'a span could not be processed', error);
    }
    if (!this.#intake.isIdle) this.#timer ??= backgroundTimer(QUIET_MILLIS, () => this.#tick());
  }

  stop(): void {
    clearTimeout(this.#timer);
  }
}
