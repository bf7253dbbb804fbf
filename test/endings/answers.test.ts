// What a process prints of its receivers' answers, while it runs and as it exits.
import { once } from 'node:events';
import { createServer, type AddressInfo } from 'node:net';
import { expect, it, onTestFinished } from 'vitest';
import { CHECKOUT, IMPORT, runApp, startApp } from '../support/app.ts';
import { firstOrAll } from '../support/form.ts';
import { partialSuccess, stockExporter, type Answer } from '../support/stock-exporters.ts';
import { BUSY, never } from './lifecycle.ts';

const FLUSH = `require('otel-reservoir/node').getReservoirSdk().forceFlush().catch(() => {})`;
const PROTOCOLS = { http: 'http/json', proto: 'http/protobuf', grpc: 'grpc' };

/** Runs a busy app to its `ending`. The receiver answers each request of these signals in one way. */
async function linesOf(
  protocol: string,
  signals: string[],
  answer: Answer,
  ending = '',
  more = {},
) {
  const { receiver, port } = await stockExporter(`trace-otlp-${protocol}`);
  receiver.answer = () => answer;
  const variables = signals.flatMap((signal) => [
    [`OTEL_EXPORTER_OTLP_${signal}_ENDPOINT`, `http://127.0.0.1:${port}`],
    [`OTEL_EXPORTER_OTLP_${signal}_PROTOCOL`, PROTOCOLS[protocol]],
  ]);
  const { stderr, code } = await runApp(CHECKOUT, [...IMPORT, '--eval', BUSY + ending], {
    OTEL_RESERVOIR_SAMPLE_LOGS: 'true',
    ...Object.fromEntries(variables),
    ...more,
  });
  expect(code).toBe(0);
  return stderr.trim().replaceAll('otel-reservoir: ', '').split('\n');
}

it.each(firstOrAll(1, ['grpc', 'proto', 'http']))(
  'counts a partial success at exit: %s',
  async (protocol) => {
    const answer = partialSuccess(`trace-otlp-${protocol}`, 7, 'too old');
    expect(await linesOf(protocol, ['TRACES'], answer, 'process.exit()')).toEqual([
      '7 spans were lost at exit: the receiver rejected 7 of a batch: too old',
    ]);
  },
);

it.each(firstOrAll(1, ['process.exit()', '']))('acknowledges no page: %s', async (ending) => {
  const page = { status: 200, text: '<html>Sign in</html>' };
  const lines = await linesOf('proto', ['TRACES'], page, ending, { OTEL_RESERVOIR_LOG: 'start' });
  expect(lines).toContainEqual(expect.stringMatching(/first export .* failed: .* is not OTLP/));
  expect(lines).toContainEqual(expect.stringMatching(/ lost .* is not OTLP/));
  expect(lines.filter((line) => /acknowledged|deserialize/.test(line))).toEqual([]);
});

it.each(
  firstOrAll(1, [
    ['proto', 404, `${FLUSH}.then(() => calls.add(1))`, {}],
    ['grpc', 12, '', {}],
    ['grpc', 12, 'process.exit()', {}],
    ['http', 404, `${FLUSH}.then(() => (calls.add(1), process.exit()))`, {}],
    [
      'http',
      404,
      `process.on('SIGTERM', () => process.exit()).kill(process.pid); setInterval(Date, 99)`,
      {},
    ],
    ['http', 404, FLUSH, { OTEL_METRIC_EXPORT_INTERVAL: '60000' }],
    ['http', 404, FLUSH, { OTEL_RESERVOIR_DRY_RUN: 'true' }],
  ]),
)(
  'prints one line for each signal that is not taken: %s %i %s %j',
  async (protocol, status, ending, more) => {
    const answer = { status, text: '404 page not found' };
    const lines = await linesOf(protocol, ['LOGS', 'METRICS'], answer, ending, more);
    expect(lines.sort()).toEqual([
      `the receiver takes no logs (status ${status}). Check the endpoint, or set OTEL_LOGS_EXPORTER=none`,
      `the receiver takes no metrics (status ${status}). Check the endpoint, or set OTEL_METRICS_EXPORTER=none`,
    ]);
  },
);

it.each(
  firstOrAll(1, [
    [503, `${FLUSH}.then(() => ${FLUSH})`],
    [400, ''],
    ['silence', ''],
    [503, 'process.exit()'],
  ]),
)('gives the console everything once when OTLP answers %s: %s', async (answer, ending) => {
  const app = await startApp(CHECKOUT, [...IMPORT, '--eval', BUSY + ending], {
    OTEL_TRACES_EXPORTER: 'otlp,console',
    OTEL_LOGS_EXPORTER: 'console,otlp',
    OTEL_METRICS_EXPORTER: 'otlp,console',
    OTEL_EXPORTER_OTLP_TIMEOUT: '500',
    OTEL_RESERVOIR_SAMPLE_LOGS: 'true',
  });
  app.receiver.answer = answer === 'silence' ? never : () => answer as number;
  const { stdout } = await app.ended;
  expect(stdout.match(/name: 'work'/g)).toHaveLength(50);
  expect(stdout.match(/body: 'last words'/g)).toHaveLength(1);
  expect(stdout).toContain("name: 'calls'");
});

it.each(firstOrAll(1, ['p%40ss', 'hunter2-'.repeat(20)]))(
  'hides the password %s that Redis echoes',
  async (password) => {
    // As a server does that knows neither HELLO nor AUTH, it quotes the start of each command.
    const server = createServer((socket) =>
      socket
        .on('error', () => {})
        .on('data', (chunk) => {
          for (const command of String(chunk)
            .split(/^\*\d+\r\n/m)
            .slice(1)) {
            const words = command.replace(/\$\d+\r\n(.*)\r\n/g, "'$1' ");
            socket.write(`-ERR unknown command ${words.slice(0, 128)}\r\n`);
          }
        }),
    );
    await once(server.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => void server.close());
    const { port } = server.address() as AddressInfo;
    const { stderr } = await runApp(CHECKOUT, [...IMPORT, '--eval', BUSY + FLUSH], {
      OTEL_RESERVOIR_REDIS_URL: `redis://:${password}@127.0.0.1:${port}`,
    });
    expect(stderr).toMatch(/unknown command .*'…/);
    expect(stderr).not.toMatch(/p@ss|p%40ss|hunter2/);
  },
);

it.each(firstOrAll(1, ['process.exit()', '']))(
  'hides what an endpoint holds: %s',
  async (ending) => {
    const secrets = ['open-sesame', 'hook-0123456789abcdef', 'k3y'];
    const { receiver, port } = await stockExporter('trace-otlp-http');
    receiver.answer = () => ({
      status: 403,
      text: `${secrets.join(' ')} ${btoa('ada:open-sesame')}`,
    });
    const { stderr } = await runApp(CHECKOUT, [...IMPORT, '--eval', BUSY + ending], {
      OTEL_EXPORTER_OTLP_TRACES_ENDPOINT: `http://ada:${secrets[0]}@127.0.0.1:${port}/${secrets[1]}?key=${secrets[2]}`,
      OTEL_LOG_LEVEL: 'warn',
    });
    expect(stderr).toContain(': … … … …');
    expect(stderr).not.toMatch(new RegExp(secrets.join('|')));
  },
);
