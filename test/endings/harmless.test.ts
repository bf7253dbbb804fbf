// Endings that run no code of ours, and what a process leaves behind.
import { execFile, spawnSync } from 'node:child_process';
import { promisify } from 'node:util';
import { expect, it } from 'vitest';
import { CHECKOUT, IMPORT, runApp } from '../support/app.ts';
import { firstOrAll } from '../support/form.ts';
import { startReceiver } from '../support/receiver.ts';
import { environment } from '../support/run.ts';
import { totalsOf } from './rows.ts';

/** A test cannot make a container, so this tells the process that it is in one. */
const LIMITED = [
  '--import',
  'data:text/javascript,process.constrainedMemory = () => 400 * 2 ** 20',
];

it.each(
  firstOrAll(1, [
    ['heap', ['--max-old-space-size=128'], 'SIGABRT'],
    ['buffers', LIMITED, 'SIGKILL'],
  ]),
)('sends the failures before a leak of %s ends the process', async (leak, flags, signal) => {
  const { receiver, ...ended } = await runApp(CHECKOUT, [
    ...flags,
    ...IMPORT,
    'apps/leak.cjs',
    leak,
  ]);
  expect(ended).toMatchObject({ signal });
  expect(totalsOf(receiver).failed).toEqual([5, 5]);
});

it('leaves an app near its limit a sample of the whole window', async () => {
  const { receiver, ...ended } = await runApp(CHECKOUT, [
    '--max-old-space-size=256',
    ...IMPORT,
    'apps/crowded.cjs',
  ]);
  expect(ended).toMatchObject({ code: 0, stderr: '' });
  const counts = receiver.spans().map(({ attributes }) => attributes['sampling.adjusted_count']);
  // A flush among the requests would have given the earlier ones another count.
  expect(counts).toEqual(Array(100).fill(10));
});

/** What a shell on a terminal prints, in which `$APP` runs `program` with these flags. */
async function onTerminal(script: string, program: string, flags: string[]) {
  const { url } = await startReceiver();
  const APP = [CHECKOUT.node, ...flags, '--eval', 'eval(process.env.PROGRAM)'].join(' ');
  const env = environment(url, { APP, PROGRAM: program, SHELL: '/bin/sh' });
  const args = ['--quiet', '--command', `trap : INT; ${script}`, '/dev/null'];
  return (await promisify(execFile)('script', args, { cwd: CHECKOUT.cwd, env })).stdout;
}

const hasScript = process.platform === 'linux' && !spawnSync('script', ['--version']).error;

it
  .runIf(hasScript)
  .each(
    firstOrAll(1, [
      `process.kill(process.pid, 'SIGTERM')`,
      `process.kill(process.pid, 'SIGINT')`,
      `process.on('exit', () => process.kill(process.pid)).exit()`,
    ]),
  )('leaves the terminal and its pipes as Node does after %s', async (ending) => {
  const program = `process.stdin.setRawMode(true); console.log('up'); ${ending}; setInterval(Date, 99)`;
  const script = `{ $APP; grep flags /proc/self/fdinfo/1; } | cat; stty -a | grep -o '.icanon'`;
  const [ours, without] = await Promise.all(
    [IMPORT, []].map((flags) => onTerminal(script, program, flags)),
  );
  expect(without).toMatch(/flags.* icanon/s);
  expect(ours).toMatch(/^up\r\n/);
  const facts = (text: string) => text.match(/flags:\s+\d+|.icanon/g);
  expect(facts(ours)).toEqual(facts(without));
});

it.each(firstOrAll(1, ['traces', 'metrics']))(
  'calls headers() of %s no more after a shutdown',
  async (signal) => {
    const program = `const { mock } = require('node:test');
    mock.timers.enable({ apis: ['setInterval', 'setTimeout'] });
    const { OTLPTraceExporter } = require('@opentelemetry/exporter-trace-otlp-http');
    const { OTLPExemplarExporter } = require('otel-reservoir/exemplars');
    const { flushOnExit, startReservoirSdk } = require('otel-reservoir/node');
    let calls = 0;
    const options = { headers: async () => (calls++, {}) };
    const sdk = startReservoirSdk(${signal === 'traces'}
      ? { traceExporter: new OTLPTraceExporter(options) }
      : { metricExporter: new OTLPExemplarExporter(options) });
    flushOnExit(sdk);
    const turn = () => new Promise(setImmediate);
    const inAMinute = async () => {
      await turn();
      calls = 0;
      mock.timers.tick(60_000);
      await turn();
      console.log(calls);
    };
    inAMinute().then(sdk.shutdown).then(inAMinute);`;
    expect((await runApp(CHECKOUT, ['--eval', program])).stdout).toBe('1\n0\n');
  },
);
