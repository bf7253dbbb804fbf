// Each check must be able to fail. These tests spoil the record of a good run, one fault at a time.
import { expect, it } from 'vitest';
import { biasesOf } from './bias.ts';
import { breachesOf, CHECKS } from './checks/index.ts';
import { hasWon, isStored, rootOf, spansOf, type Ledger, type Request } from './ledger.ts';
import { scene, spread } from './scenes.ts';
import { play } from './stage.ts';

function good(budget: object = {}, more: object = { logs: true, exemplars: true }) {
  const options = { exclude: ['/health'] };
  const setting = { budget: { tracesPerWindow: 20, ...budget }, options, ...more };
  return scene(0, { ...setting, strata: 'route', windowMillis: 5000 }, (stage) => {
    const replica = stage.join('shop');
    const routes = ['/0', '/0', '/1', '/health'];
    for (const start of [0, 5000])
      spread(stage, 120, [start, start + 4000], (i) => ({
        replica,
        route: routes[i % 4],
        children: [[0, 5]],
      }));
  });
}

const winners = ({ requests }: Ledger) => requests.filter(hasWon);
const losers = ({ requests }: Ledger) => requests.filter((one) => !hasWon(one) && !one.isExcluded);
const forget = (requests: Request[]) => spansOf(requests).forEach((span) => (span.copies = []));
const copiesOf = (ledger: Ledger) => [...ledger.spans.values()].flatMap(({ copies }) => copies);

/** Stores requests of the first window as its winners were. */
function store(ledger: Ledger, requests: Request[]) {
  const { offered, copies } = rootOf(winners(ledger)[0]);
  for (const span of spansOf(requests)) Object.assign(span, { offered, copies });
}

const FAULTS: Record<keyof typeof CHECKS, (ledger: Ledger) => unknown> = {
  cap: (ledger) => store(ledger, [losers(ledger)[0]]),
  flood(ledger) {
    const requests = ledger.requests.slice(0, 121);
    store(ledger, requests);
    for (const request of requests) {
      request.traceId = 'one';
      rootOf(request).start = 0;
    }
  },
  whole: (ledger) => (winners(ledger)[0].spans[1].copies = []),
  needlessMarks: (ledger) =>
    (rootOf(winners(ledger)[0]).copies[0].attributes = { 'sampling.partial': true }),
  duplicates: (ledger) => rootOf(winners(ledger)[0]).copies.push(copiesOf(ledger)[0]),
  exclusions: (ledger) => store(ledger, [ledger.requests.find(({ isExcluded }) => isExcluded)]),
  books: ({ processes }) => processes[0].books.at(-1).dropped.sampled_out--,
  losses: ({ processes }) => (processes[0].books.at(-1).dropped.queue_full = 1),
  lines: (ledger) => (ledger.lines[0].spanId = rootOf(losers(ledger)[0]).id),
  exemplars: (ledger) => (ledger.exemplars[0].spanId = rootOf(losers(ledger)[0]).id),
  exactTotals: (ledger) => (rootOf(winners(ledger)[0]).copies[0].count += 0.01),
  fairness: ({ requests }) => forget(requests.filter(({ route }) => route === '/1')),
  spending: (ledger) => forget(winners(ledger).filter((_, index) => index % 3 > 0)),
};

it.each(Object.keys(CHECKS))('the check "%s" finds its fault', async (name) => {
  const ledger = await play(good(), 1);
  expect(breachesOf(ledger)).toEqual([]);
  FAULTS[name](ledger);
  expect([...CHECKS[name](ledger)]).not.toEqual([]);
});

it.each([
  ['spansPerWindow', 20],
  ['bytesPerWindow', 4000],
])('the check "cap" finds a window over %s', async (option, amount) => {
  const ledger = await play(good({ [option]: amount }), 1);
  expect(breachesOf(ledger)).toEqual([]);
  store(ledger, losers(ledger).slice(0, 5));
  expect([...CHECKS.cap(ledger)]).toEqual([expect.stringContaining(option)]);
});

it('the test of bias finds sums that are too high or too low, by the attribute and by th', async () => {
  const run = async (seed: number) => {
    const ledger = await play(good({}, {}), seed);
    for (const { start, copies } of [...ledger.spans.values()].filter(isStored)) {
      copies[0].count *= start % 5000 < 2500 ? 0.6 : 1.5;
      copies[0].countByThreshold *= 0.7;
    }
    return ledger;
  };
  const found = (await biasesOf(run, 6)).join('\n');
  expect(found).toContain('early by count is too low');
  expect(found).toContain('late in a window by count is too high');
  expect(found).toContain('all spans by countByThreshold is too low');
});
