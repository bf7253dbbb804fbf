// Every case in which a promise is not checked. Each has the words of the manual that allow it.
// A case that the manual does not state is a fault, and does not belong here.
import type { Ledger, MadeSpan, Request } from './ledger.ts';
import type { Process } from './process.ts';

type Cases<Arguments extends unknown[], Result = unknown> = Record<
  string,
  (...args: Arguments) => Result
>;

export const applies = <Arguments extends unknown[]>(cases: Cases<Arguments>, ...args: Arguments) =>
  Object.values(cases).some((test) => test(...args));

const DELIVERY = ['queue_full', 'retries_exhausted', 'shutdown'];

const sets = ({ setting }: Ledger, ...options: string[]) =>
  options.some((option) => setting.options?.[option] !== undefined);
const lost = ({ processes }: Ledger, ...reasons: string[]) =>
  processes.some((process) => process.lost(...reasons) > 0);
const limitsCost = ({ setting: { budget } }: Ledger) =>
  Boolean(budget.spansPerWindow ?? budget.bytesPerWindow);
const forgets = (ledger: Ledger) => sets(ledger, 'lateSpanHorizonMillis', 'maxRememberedTraces');
const isShortOfMemory = (ledger: Ledger) => sets(ledger, 'maxBufferedSpans', 'maxBufferedBytes');
const losesTraces = (ledger: Ledger) => ledger.had('kill') || lost(ledger, ...DELIVERY);
/** Whether a trace that left at this time may have been sent by a flush. */
const isFlushed = ({ incidents, decisionMillis }: Ledger, left: number) =>
  incidents.some(
    ({ kind, from }) => kind === 'flush' && from <= left && left - from <= decisionMillis,
  );
const sharesIds = (ledger: Ledger) =>
  ledger.requests.some(({ hasCaller, process }) => hasCaller && process.service === 'service0');

/** By how many members' shares a fleet may exceed its budget in a window. */
export const EXTRA_SHARES: Cases<[Ledger, number], number> = {
  'fleets.md: a member that is cut off uses its share': (ledger, window) =>
    ledger.incidentsIn(window, ledger.processes, 'redis outage').length,
  'fleets.md: if flushes take all, one more trace counts the rest': (ledger, window) => {
    const leftIn = ({ offered, copies }: MadeSpan) =>
      copies[0]?.count > 0 && ledger.windowOf(offered) === window;
    const sent = ledger.requests.filter(({ spans }) =>
      spans.some((span) => ledger.windowOf(span.end) === window && leftIn(span)),
    );
    return Number(ledger.had('flush') && sent.length >= ledger.budgetIn(window).tracesPerWindow);
  },
  'fleets.md: a flush or a shutdown exceeds nothing, unless members join in that window': (
    ledger,
    window,
  ) => Math.min(1, ledger.incidentsIn(window, ledger.processes, 'restart', 'kill').length),
};

/** The cap is not checked in a window of a fleet. */
export const UNCAPPED: Cases<[Ledger, number]> = {
  'fleets.md: a member that has never reached Redis takes the size as 1': (ledger, window) =>
    ledger
      .incidentsIn(window, ledger.processes, 'redis outage')
      .some(({ from, to }) =>
        ledger.processes.some(
          ({ started }) => started <= to && started > from - ledger.setting.windowMillis,
        ),
      ),
};

/** A span may be missing from a stored trace that has no mark. `left` is when the trace first left. */
export const UNMARKED: Cases<[Ledger, MadeSpan, { left: number; trace: Request[] }]> = {
  'strata.md: an excluded request is not stored, even as context': (_, span) =>
    span.request.isExcluded,
  'limits.md: late spans can be lost after their trace was delivered': (ledger, { request }) =>
    request.process.lost('queue_full', 'retries_exhausted') > 0 ||
    (request.process.lost('shutdown') > 0 && ledger.had('exporter outage')),
  'limits.md: work that starts after its request was exported may find no room': (
    ledger,
    span,
    { left },
  ) => span.start >= left && (limitsCost(ledger) || span.request.process.lost('span_limit') > 0),
  'limits.md: spans that end after a shutdown are lost, and a mark has to leave first': (
    ledger,
    { start, end, request: { process } },
    { left },
  ) =>
    end === undefined &&
    (left < process.stopped ||
      start >= process.stopped ||
      (left === process.stopped && isFlushed(ledger, left))),
  'limits.md: a trace that has been forgotten competes anew': (ledger, span, { trace }) =>
    forgets(ledger) && trace.some(({ spans }) => spans.some(({ end }) => end < span.start)),
  'fleets.md: the traces of a member that is killed are lost': (_, { request }) =>
    request.process.isKilled,
  'fleets.md: another member cannot reach Redis until after the decision': (
    ledger,
    { request },
    { trace },
  ) => ledger.had('redis outage') && trace.some(({ process }) => process !== request.process),
  'fleets.md: a member that has let its part go has stopped, or has forgotten the trace': (
    ledger,
    { end, request: { process } },
    { left },
  ) =>
    ledger.setting.fleet?.completeTraces &&
    ((process.stopped < left && end < process.stopped - ledger.setting.fleet.holdMillis) ||
      sets(ledger, 'maxRememberedTraces')),
  'fleets.md: a trace leaves in mid-window, before a member can say that it was short of memory': (
    ledger,
    { request },
    { left },
  ) =>
    request.process.lost('hold_limit') > 0 &&
    (left % ledger.setting.windowMillis > ledger.decisionMillis || isFlushed(ledger, left)),
  'fleets.md: another member runs short of memory just before the decision': (
    ledger,
    { request },
    { left },
  ) =>
    isShortOfMemory(ledger) &&
    request.process.decidedAlone.some(
      (at) => at <= left && left - at <= ledger.setting.fleet.holdMillis / 4,
    ),
  'fleets.md: late context finds no room in a budget in spans or bytes': (ledger, span, { left }) =>
    ledger.setting.fleet?.completeTraces &&
    limitsCost(ledger) &&
    span.end >= left - ledger.decisionMillis,
  'attributes.md: the requests beyond what one trace ID carries compete by themselves': (
    { setting },
    { request, start },
    { trace },
  ) => {
    const earlier = trace
      .filter((one) => one.process === request.process && one !== request)
      .flatMap(({ spans }) => spans.filter(({ end }) => end <= start));
    const isFull = trace.length > 100 || earlier.length >= setting.options?.maxSpansPerTrace;
    return isFull && request.spans.every(({ copies }) => copies.length === 0);
  },
};

/** A whole trace may be called partial. */
export const CAUTIOUS: Cases<[Ledger]> = {
  'attributes.md: a mark is set whenever completeness cannot be assured': (ledger) =>
    ledger.incidents.length > 0 ||
    ledger.setting.fleet?.completeTraces ||
    isShortOfMemory(ledger) ||
    sets(ledger, 'maxOpenTraces'),
};

/** The reasons for which a process may lose spans, each with what must have happened. */
export const LOSSES: Cases<[Ledger, Process]> = {
  span_limit: (ledger) => sets(ledger, 'maxSpansPerTrace') || isShortOfMemory(ledger),
  window_budget: limitsCost,
  hold_limit: isShortOfMemory,
  queue_full: (ledger) => sets(ledger, 'maxQueueSize', 'maxBufferedBytes'),
  retries_exhausted: (ledger) => ledger.had('exporter outage'),
  // limits.md: traces for which flushes left no place are counted as `shutdown`.
  // monitoring.md: so are a winner's other spans, if they need room of their own after the last close.
  // fleets.md: a member that starts and stops after the budget is gone exports nothing.
  shutdown: (ledger, { stopped }) => {
    const window = ledger.windowOf(stopped);
    const leavers = ledger.incidentsIn(window, ledger.processes, 'restart').length;
    const isCrowded = leavers > ledger.budgetIn(window).tracesPerWindow / 4;
    const lacksRoom = limitsCost(ledger) || (ledger.setting.fleet && isCrowded);
    return ledger.had('exporter outage', 'flush') || lacksRoom;
  },
};

/** An excluded request may be stored. */
export const NOT_EXCLUDED: Cases<[Ledger]> = {
  'limits.md: past maxOpenTraces a request competes as it is, perhaps without a route': (ledger) =>
    sets(ledger, 'maxOpenTraces'),
};

/** A quiet line may name a span that is not stored. */
export const ORPHAN_LINE: Cases<[Ledger, MadeSpan]> = {
  'logs.md: a line after lateSpanHorizonMillis is sent without a count': (ledger, span) =>
    forgets(ledger) && span.start > span.request.spans[0].end,
};

/** A stored span may lack its quiet lines. */
export const MISSING_LINE: Cases<[Ledger, MadeSpan]> = {
  'logs.md: exports of lines can fail as those of spans do': (ledger) =>
    ledger.had('exporter outage'),
  'fleets.md: a process that is killed loses what it holds': (_, { request }) =>
    request.process.isKilled,
};

/** Sums may be too low. */
export const UNDERCOUNTED: Cases<[Ledger]> = {
  'limits.md: spans that are cut or lost are not made up for': (ledger) =>
    losesTraces(ledger) || lost(ledger, 'span_limit'),
};

/** Sums may be too high. */
export const OVERCOUNTED: Cases<[Ledger]> = {
  'limits.md: past maxRememberedTraces, a trace that returns can be counted twice': (ledger) =>
    sets(ledger, 'maxRememberedTraces'),
};

/** Sums by `th` may be too low, although those by the attribute are right. */
export const UNDERCOUNTED_BY_THRESHOLD: Cases<[Ledger]> = {
  'limits.md: th does not make up for the spans that are cut': (ledger) =>
    lost(ledger, 'window_budget'),
};

/** The total of all requests may be an estimate. */
export const INEXACT: Cases<[Ledger]> = {
  'attributes.md: requests differ in weight': ({ setting }) => setting.weight,
  'attributes.md: requests share a trace ID': sharesIds,
  'attributes.md: a request competes again at its first error': ({ requests }) =>
    requests.some(
      ({ hasFailingChild, spans }) => hasFailingChild && spans.at(-1).end > spans[0].end,
    ),
  'fleets.md: traces arrive with a parent in a fleet': ({ setting, requests }) =>
    setting.fleet && requests.some(({ hasCaller }) => hasCaller),
  'fleets.md: a member that uses its share may keep nothing of a stratum': (ledger) =>
    ledger.had('redis outage'),
  'limits.md: traces are lost': losesTraces,
  'limits.md: a request competes early, or again': (ledger) =>
    sets(ledger, 'maxOpenTraces', 'maxTraceAgeMillis') ||
    isShortOfMemory(ledger) ||
    forgets(ledger),
  'limits.md: a request whose root is open at a shutdown competes without it': ({ requests }) =>
    requests.some(({ spans }) => spans[0].end === undefined),
  'limits.md: a root can be a late span, and those compete under a budget in spans or bytes': (
    ledger,
  ) => limitsCost(ledger) && lost(ledger, 'window_budget'),
};

/** Strata may be pooled, so that one has no trace and no exact total of its own. */
export const POOLED: Cases<[Ledger, { strata: number; places: number }]> = {
  'strata.md: there are more strata than names': (_, { strata, places }) => strata > 0.5 * places,
  'limits.md: one trace of each stratum may not fit a budget in spans or bytes': limitsCost,
  'limits.md: flushes have used the places': (ledger) => ledger.had('flush'),
  'limits.md: memory is short': (ledger) =>
    isShortOfMemory(ledger) || sets(ledger, 'maxOpenTraces'),
};

/** A window may keep less than its strata are due. */
export const UNFAIR: Cases<[Ledger]> = {
  'limits.md: traces are lost': (ledger) =>
    ledger.had('kill') ||
    (ledger.had('exporter outage') && losesTraces(ledger)) ||
    lost(ledger, 'queue_full'),
  'fleets.md: a member that uses its share may keep nothing of a stratum': (ledger) =>
    ledger.had('redis outage'),
};
