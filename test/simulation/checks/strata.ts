import { sum } from '../../support/statistics.ts';
import { applies, INEXACT, POOLED, UNFAIR } from '../exceptions.ts';
import { byTrace, countOf, hasWon, rootOf, type Ledger, type Request } from '../ledger.ts';

/** A request competes within this time of its end, so near a boundary its window is not sure. */
const COMPETES_WITHIN = 550;

/** The counts of the roots add up exactly: in all, and for each stratum that was not pooled. */
export function* exactTotals(ledger: Ledger) {
  if (applies(INEXACT, ledger)) return;
  for (const group of ledger.groups) {
    const requests = ledger.requestsOf(group).filter(({ isExcluded }) => !isExcluded);
    const strata = Map.groupBy(requests, (request) => stratumOf(ledger, request));
    const hasOwnTotals =
      ledger.setting.strata !== 'auto' && !ledger.had('restart') && !isPooled(ledger, strata.size);
    for (const [name, members] of [['all', requests], ...(hasOwnTotals ? strata : [])] as const) {
      const total = sum(members.map((request) => countOf(rootOf(request))));
      if (Math.abs(total - members.length) > 1e-6)
        yield `"${name}" has ${members.length} requests, and counts ${total}`;
    }
  }
}

/** Each window stores a trace of each stratum, and under `auto` of each kind of failure. */
export function* fairness(ledger: Ledger) {
  if (applies(UNFAIR, ledger)) return;
  for (const { window, sure, possible } of windowsOf(ledger)) {
    const names = [(request: Request) => stratumOf(ledger, request)];
    if (ledger.setting.strata === 'auto')
      names.push((request) => (request.hasPriority ? '(priority)' : outcomeOf(request)));
    for (const nameOf of names) {
      // A class of `auto` may have a quarter of the places, and slow requests have strata too.
      const strata =
        new Set(possible.map(nameOf)).size * (ledger.setting.strata === 'auto' ? 2 : 1);
      if (isPooled(ledger, strata)) continue;
      const kept = new Set(possible.filter(hasWon).map(nameOf));
      for (const name of new Set(sure.map(nameOf)))
        if (!kept.has(name)) yield `window ${window} stored nothing of "${name}"`;
    }
  }
}

/** A window that has the traffic uses at least half of its places. */
export function* spending(ledger: Ledger) {
  if (applies(UNFAIR, ledger) || isPooled(ledger, 0)) return;
  for (const { window, sure, possible } of windowsOf(ledger)) {
    const due = Math.min(byTrace(sure).length, ledger.budgetIn(window).tracesPerWindow);
    const kept = possible.filter(hasWon).length;
    if (kept < Math.floor(due / 2)) yield `window ${window} stored ${kept} requests, not ${due}`;
  }
}

const outcomeOf = ({ error, hasFailingChild }: Request) =>
  error ?? (hasFailingChild ? 'handled' : 'ok');

function stratumOf({ setting: { strata } }: Ledger, request: Request) {
  const { process, route, error, hasFailingChild, hasPriority } = request;
  if (hasPriority) return '(priority)';
  const place = strata.includes('route') || strata === 'auto' ? `${process.service} ${route}` : '';
  if (strata === 'auto') return `${place} ${outcomeOf(request)}`;
  return strata.includes('error') ? `${place} ${error || hasFailingChild ? 'error' : 'ok'}` : place;
}

function isPooled(ledger: Ledger, strata: number) {
  const places = Math.min(...ledger.budgets.map(([, { tracesPerWindow }]) => tracesPerWindow));
  return applies(POOLED, ledger, { strata, places });
}

/** Gives the requests that surely competed in each window of each group, and all that may have. */
function* windowsOf(ledger: Ledger) {
  const { windowMillis } = ledger.setting;
  for (const group of ledger.groups) {
    const requests = ledger.requestsOf(group).filter(({ isExcluded }) => !isExcluded);
    const traces = ledger.processes.flatMap((process) =>
      byTrace(requests.filter((request) => request.process === process)),
    );
    const single = traces.filter((trace) => trace.length === 1).flat();
    for (let window = 0; window < ledger.windowOf(ledger.end); window++) {
      const [from, to] = [window * windowMillis, (window + 1) * windowMillis];
      const sure = single.filter(
        ({ spans, process, hasFailingChild }) =>
          !(hasFailingChild && spans.at(-1).end > spans[0].end) &&
          process.stopped > to + ledger.decisionMillis &&
          spans.every(({ start, end }) => start >= from && end < to - COMPETES_WITHIN),
      );
      const possible = requests.filter(
        ({ spans }) =>
          spans[0].start < to && spans.some(({ end = Infinity }) => end >= from - COMPETES_WITHIN),
      );
      yield { window, sure, possible };
    }
  }
}
