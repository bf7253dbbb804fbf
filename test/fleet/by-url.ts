import { onTestFinished } from 'vitest';
import { skippingClock } from '../../bench/support/skip-time.ts';
import { byFile } from '../options/program/set-ups.ts';
import { captureDiag } from '../support/diag.ts';

/** Starts two members that make their own clients from a URL, with windows that end on request. */
export function membersByUrl(url: string, variables = {}) {
  const clock = skippingClock(Date.UTC(2100, 0, 1));
  const warnings = captureDiag();
  const members = [1, 2].map((seed) =>
    byFile(
      {
        REDIS_URL: url,
        TRACES_PER_WINDOW: '10',
        WINDOW_MILLIS: '1h',
        FLUSH_TIMEOUT_MILLIS: '50s',
        FLEET_NAME: 'shop',
        FLEET_SETTLE_MILLIS: '300',
        FLEET_TIMEOUT_MILLIS: '20s',
        ...variables,
      },
      { seed },
    ),
  );
  const stop = () => Promise.all(members.map(({ sdk }) => sdk.shutdown()));
  onTestFinished(() => stop().finally(clock.restore));

  /** Runs a window of 90 and 10 requests, and says whether the members shared its budget. */
  const window = async () => {
    members.forEach((member, i) => member.serve(i === 0 ? 90 : 10));
    // The members announce themselves before the clock jumps past the deadline for that.
    await new Promise(setImmediate);
    clock.skip(3_600_000);
    await Promise.all(members.map(({ sdk }) => sdk.flush()));
    const counts = members.flatMap((member) => member.values());
    for (const { traces } of members) traces.batches.length = 0;
    return counts.length === 10 && counts.every((count) => count === 10);
  };
  return { window, stop, warnings };
}
