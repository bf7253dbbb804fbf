// This process is one member of a fleet at a time, and runs its parent's commands. See `members.ts`.
import { diag, DiagLogLevel } from '@opentelemetry/api';
import { Redis } from 'ioredis';
import { byRoute } from 'otel-reservoir';
import { RedisFleet } from 'otel-reservoir/redis';
import { createClient } from 'redis';
import { skippingClock } from '../../bench/support/skip-time.ts';
import { caller, countOf, service, traceIdOf } from '../support/service.ts';

/** Makes a member, and returns the function that runs its commands. */
function start({ url, seed, startMillis, options, fleetOptions }) {
  const clock = skippingClock(startMillis ?? Date.now());
  const [warnings, reports] = [[], []];
  diag.setLogger({ warn: (message) => warnings.push(message), error() {} }, DiagLogLevel.WARN);

  // Half the members use each client.
  const client =
    seed % 2
      ? new Redis(url, { retryStrategy: () => 50 })
      : createClient({ url, socket: { reconnectStrategy: 50 } });
  client.on('error', () => {});
  if (seed % 2 === 0) client.connect().catch(() => {});

  const { processor, exporter, begin, request, requests } = service(
    {
      ...options,
      stratify: options.stratify ? byRoute() : undefined,
      fleet: new RedisFleet({ client, name: 'shop {eu}', ...fleetOptions }),
      onWindow: (report) => reports.push(report),
    },
    { seed },
  );

  const commands = {
    /** Makes it a member without giving it a trace. */
    join: async () => {
      processor.onStart({ resource: {}, spanContext: () => ({ traceFlags: 0 }) });
      await processor.forceFlush();
    },
    connected: async () => {
      while (!(client.isReady || client.status === 'ready'))
        await new Promise((resolve) => setTimeout(resolve, 10));
    },
    traffic: (counts) =>
      Object.entries(counts).forEach(([route, count]) => requests(count, { route })),
    enter: (ids) => ids.forEach((id) => request({ parent: caller(id) })),
    flush: () => processor.forceFlush(),
    boundary: async () => {
      const reported = reports.length;
      clock.skip(options.windowMillis);
      // The next span finds that the window has ended. This one never ends, so it takes no place.
      begin();
      while (reports.length === reported) await new Promise((resolve) => setTimeout(resolve, 10));
      // Many held traces are settled over several turns, after the report.
      for (let turn = 0; turn < 10; turn++) await new Promise(setImmediate);
    },
    shutdown: () => processor.shutdown(),
    look: () => {},
    /** Ends the member without a word to Redis, which may be down. */
    vanish: async () => {
      if (seed % 2) client.disconnect();
      else if (client.isOpen) client.destroy();
      await processor.shutdown().catch(() => {});
      clock.restore();
      diag.disable();
    },
  };

  return async (command, argument) => {
    await commands[command](argument);
    const traces = exporter.take().map((span) => ({
      id: traceIdOf(span),
      route: span.attributes['http.route'],
      count: countOf(span),
    }));
    return { traces, warnings, reports };
  };
}

let run;
process.on('message', async ([command, argument]) => {
  if (command === 'start') run = start(argument);
  process.send(await run(command === 'start' ? 'look' : command, argument));
});
process.on('disconnect', () => process.exit());
process.send('ready');
