// Requests that share a trace ID compete in several strata with one random number. What such a trace
// costs in one stratum must not move the threshold of another.
import { byError, byRoute } from 'otel-reservoir';
import { expect, it } from 'vitest';
import { useFakeTime } from '../../../test/support/fake-time.ts';
import { quickOrLong } from '../../../test/support/form.ts';
import {
  caller,
  countFromThreshold,
  countOf,
  otField,
  traceIdOf,
} from '../../../test/support/service.ts';
import { meanZ, sum, Z_LIMIT } from '../../../test/support/statistics.ts';
import { trials, type Shop } from './trials.ts';

useFakeTime();

const WINDOWS = quickOrLong(800, 4000);
const fromThreshold = (span) => (otField(span, 'th') ? countFromThreshold(span) : 0);

/** Each route has four requests by themselves, and four under IDs that visit every route. */
const traffic = (routes: string[]) => (shop: Shop) => {
  for (let i = 0; i < 4; i++) {
    let parent;
    for (const route of routes) {
      shop.request({ route, children: 1, attributes: { shared: false } });
      const root = shop.request({ route, children: 1, parent, attributes: { shared: true } });
      parent ??= caller(traceIdOf(root));
    }
  }
};

const CASES = [
  [{ spansPerWindow: 20 }, ['/a', '/b']],
  // This holds about one trace of each stratum.
  [{ spansPerWindow: 6 }, ['/a', '/b']],
  // A shared trace would take all of this, so it is cut. `th` does not make up for that.
  [{ spansPerWindow: 4 }, ['/a', '/b'], [countOf]],
  [{ bytesPerWindow: 3600 }, ['/a', '/b']],
  [{ spansPerWindow: 30 }, ['/a', '/b', '/c']],
  [{ tracesPerWindow: 10 }, ['/a', '/b']],
];

it.each(quickOrLong(CASES.slice(0, 1), CASES))(
  'under %o, requests to %j are counted without bias',
  async (budget, routes, counts = [fromThreshold, countOf]) => {
    const options = { ...budget, stratify: byError(byRoute()) };
    const samples = await trials(options, traffic(routes), {}, WINDOWS);
    const truth = 4 * routes.length;
    for (const shared of [true, false]) {
      for (const count of counts) {
        const totals = samples.map((roots) =>
          sum(roots.filter(({ attributes }) => attributes.shared === shared).map(count)),
        );
        const found = `shared ${shared}, ${count.name}: ${(sum(totals) / WINDOWS / truth).toFixed(3)} of the truth`;
        expect.soft(meanZ(totals, truth), found).toBeLessThan(Z_LIMIT);
      }
    }
  },
);
