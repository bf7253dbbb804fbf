// How much one request may bring.
import type { Settings } from '../config/settings.ts';
import type { Counts } from '../observe/counts.ts';
import { heapOf, SPAN_HEAP } from '../span/heap.ts';
import type { ReadableSpan } from '../span/sdk-types.ts';
import { shortenedLater } from '../span/view.ts';
import type { Request } from '../trace/request.ts';

/** A span that retains no more than this is never shortened. */
const SMALL_HEAP = 8000;

/** Adds an ended span to its request, as far as there is room. The root is always taken. */
export function addSpan(
  { maxBufferedBytes, maxSpansPerTrace }: Settings,
  counts: Counts,
  request: Request,
  span: ReadableSpan,
  isRoot: boolean,
): void {
  const room = maxBufferedBytes / 4 - request.retained;
  const places = maxSpansPerTrace - request.spans.length - (request.rootEnded ? 0 : 1);
  if ((places <= 0 || room < SPAN_HEAP) && !isRoot) {
    request.isCut = true;
    return counts.spans.lose('span_limit', 1);
  }
  let heap = heapOf(span);
  if (heap > room && heap > SMALL_HEAP) {
    request.isCut = true;
    span = shortenedLater(span);
    heap = heapOf(span);
  }
  request.spans.push(span);
  request.retained += heap;
  if (isRoot) request.rootSpan = span;
  counts.buffer(1, heap);
}

/** How many of a request's ended spans fit. It is without limit until the request has competed. */
export function roomOf({ maxSpansPerTrace }: Settings, request: Request): number {
  const { offered, rootEnded, claim } = request;
  if (offered === 0 || claim?.weight === 0) return Infinity;
  return maxSpansPerTrace - offered - (rootEnded ? 0 : 1);
}

/** Drops the spans that are too many. The earlier ones have left, so the last that fit carry the mark. */
export function dropExcess(room: number, counts: Counts, request: Request): void {
  const { spans, rootSpan, claim } = request;
  if (rootSpan) spans.unshift(...spans.splice(spans.indexOf(rootSpan), 1));
  const excess = spans.splice(Math.max(room, rootSpan ? 1 : 0));
  const heap =
    spans.length > 0
      ? Math.min(
          request.retained,
          spans.reduce((all, one) => all + heapOf(one), 0),
        )
      : 0;
  counts.buffer(-excess.length, heap - request.retained);
  counts.spans.lose(claim?.isAlive ? 'span_limit' : 'sampled_out', excess.length);
  request.retained = heap;
  request.isCut ||= excess.length > 0 || claim?.win !== undefined;
}
