// npm run bench:peers [-- [--windows 10] [--seed 1]]
// Plays the same traffic to apps under our preload, and to apps behind the Collector's tail sampler.
import { parseArgs } from 'node:util';
import { printMachine, printMarkdown } from '../support/report.ts';
import { withDeployments } from './deployment.ts';
import { cpuOf, figuresOf, lagMillis } from './figures.ts';
import { runOneService } from './one-service.ts';
import { nextWindowStart } from './play.ts';
import { GENERAL, ours, TUNED, type SetUp } from './set-ups.ts';
import { BUDGET, oneService, SPIKE, twoServices, WINDOW_MILLIS } from './traffic.ts';
import { runTwoServices } from './two-services.ts';

const MAX_WINDOWS = 60;
/** Beyond this, requests end in other windows than planned, and ordinary ones look slow. */
const MAX_LAG_MILLIS = 400;
const TWO_SERVICE_WINDOWS = 3;

const { values } = parseArgs({
  options: { windows: { type: 'string', default: '10' }, seed: { type: 'string', default: '1' } },
});
const [windows, seed] = [countOf('windows', MAX_WINDOWS), countOf('seed', 2 ** 32 - 1)];

printMachine();
await compareOneService([ours('Ours: `auto`'), GENERAL, TUNED]);
await compareTwoServices([
  ours('Ours, each service alone', BUDGET / 2),
  { ...ours('Ours, with `completeTraces`'), isFleet: true },
  GENERAL,
]);

/** The set-ups run together, so that a change in the machine's speed hits them alike. */
async function compareOneService(setUps: SetUp[]): Promise<void> {
  const traffic = oneService(windows, seed);
  console.log(
    `One service, seed ${seed}: ${traffic.length} requests in a warm-up and ${windows} windows.`,
    `A window lasts ${WINDOW_MILLIS / 1000} s in place of a minute. The spike is ${SPIKE}-fold.\n`,
  );
  const runs = await withDeployments(setUps, ['shop'], (deployments) => {
    const start = nextWindowStart();
    // Each starts a window after the last, so that their spikes do not meet.
    return Promise.all(
      deployments.map((one, index) => runOneService(one, traffic, start + index * WINDOW_MILLIS)),
    );
  });
  printColumns(
    setUps,
    runs.map((run) => ({
      ...figuresOf(run, traffic),
      'Our CPU against this': (cpuOf(runs[0]!) / cpuOf(run)).toFixed(2),
    })),
  );
  const lag = Math.max(...runs.map(lagMillis));
  const verdict = lag > MAX_LAG_MILLIS ? ' The machine was too busy: distrust this table.' : '';
  console.log(`99% of the answers came within ${lag.toFixed(0)} ms of the plan.${verdict}\n`);
}

async function compareTwoServices(setUps: SetUp[]): Promise<void> {
  const traffic = twoServices(TWO_SERVICE_WINDOWS, seed);
  console.log(`Two services: ${traffic.length} requests in ${TWO_SERVICE_WINDOWS} windows.\n`);
  const columns = await withDeployments(setUps, ['front', 'back'], (deployments) => {
    const start = nextWindowStart();
    return Promise.all(deployments.map((one) => runTwoServices(one, traffic, start)));
  });
  printColumns(setUps, columns);
}

function printColumns(setUps: SetUp[], columns: Record<string, string>[]): void {
  printMarkdown(
    ['', ...setUps.map(({ label }) => label)],
    Object.keys(columns[0]!).map((row) => [row, ...columns.map((column) => column[row]!)]),
  );
}

function countOf(option: keyof typeof values, most: number): number {
  const count = Number(values[option]);
  if (Number.isInteger(count) && count >= 1 && count <= most) return count;
  throw new Error(`--${option} must be an integer from 1 to ${most}, got '${values[option]}'`);
}
