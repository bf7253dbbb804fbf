import { sum } from '../../support/statistics.ts';
import { applies, EXTRA_SHARES, UNCAPPED } from '../exceptions.ts';
import { byTrace, hasWon, isStored, spansOf, type Ledger, type MadeSpan } from '../ledger.ts';
import type { Process } from '../process.ts';

/** Something that was stored, with the first and last window whose budget can have paid for it. */
interface Charge {
  amount: number;
  first: number;
  last: number;
}

/** No run of windows has stored more than its budgets allow. */
export function* cap(ledger: Ledger) {
  for (const group of ledger.groups) {
    const requests = ledger.requestsOf(group);
    const stored = spansOf(requests).filter(isStored);
    const charge = (amount: number, spans: MadeSpan[]): Charge => {
      const left = Math.min(...spans.map(({ offered }) => offered ?? Infinity));
      const ends = spans.map(({ end }) => end).filter((end) => end <= left);
      return {
        amount,
        first: ledger.windowOf(Math.min(left, ...ends)),
        last: Math.max(payingWindow(ledger, group, left), ledger.windowOf(Math.max(0, ...ends))),
      };
    };
    const traces = byTrace(requests).filter((trace) => trace.some(hasWon));
    const places = traces.map((trace) => charge(1, spansOf(trace)));
    yield* overspent(ledger, group, 'tracesPerWindow', places);
    if (ledger.setting.budget.spansPerWindow) {
      const spans = stored.map((span) => charge(1, [span]));
      yield* overspent(ledger, group, 'spansPerWindow', spans);
    }
    if (ledger.setting.budget.bytesPerWindow) {
      // The budget in bytes holds to within 10%.
      const bytes = stored.map((span) => charge(span.copies[0].bytes / 1.1, [span]));
      yield* overspent(ledger, group, 'bytesPerWindow', bytes);
    }
  }
}

/** One trace ID carries the budget and at least 100 requests. Further ones need places. */
export function* flood(ledger: Ledger) {
  const budget = Math.max(...ledger.budgets.map(([, { tracesPerWindow }]) => tracesPerWindow));
  for (const process of ledger.processes) {
    for (const trace of byTrace(ledger.requestsOf([process]))) {
      const stored = trace.filter(({ spans }) => spans.some(isStored));
      const windows = new Set(stored.map(({ spans }) => ledger.windowOf(spans[0].start))).size;
      // After a flush, what is left of a window may be decided with the next one's budget.
      const budgets = windows + Number(ledger.had('flush'));
      if (stored.length > Math.max(budget, 100) + budgets * budget)
        yield `${process.name} stored ${stored.length} requests of trace ${trace[0].traceId}`;
    }
  }
}

/** What leaves soon after a boundary belongs to the window before, unless a flush has come since. */
function payingWindow(ledger: Ledger, group: Process[], left: number) {
  const window = ledger.windowOf(left);
  const start = window * ledger.setting.windowMillis;
  const wasFlushed = ledger
    .incidentsIn(window, group, 'flush', 'restart')
    .some(({ from }) => from <= left);
  return left - start <= ledger.decisionMillis && !wasFlushed ? window - 1 : window;
}

function* overspent(ledger: Ledger, group: Process[], option: string, charges: Charge[]) {
  const allowed = (window: number) => {
    const budget = ledger.budgetIn(window)[option];
    if (!ledger.setting.fleet) return budget;
    if (applies(UNCAPPED, ledger, window)) return Infinity;
    const members = group.filter(({ started }) => started === 0).length;
    const shares = sum(Object.values(EXTRA_SHARES).map((count) => count(ledger, window)));
    return budget + shares * Math.ceil(budget / members);
  };
  const windows = Math.max(0, ...charges.map(({ last }) => last + 1));
  for (let from = 0; from < windows; from++) {
    for (let to = from, limit = 0; to < windows; to++) {
      limit += allowed(to);
      const within = charges.filter(({ first, last }) => first >= from && last <= to);
      const spent = Math.floor(sum(within.map(({ amount }) => amount)));
      if (spent > limit)
        return yield `windows ${from} to ${to} stored ${spent}, where ${option} allows ${limit}`;
    }
  }
}
