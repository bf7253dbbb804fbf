// What each sampler gives for the same storage. The method is in docs/benchmarks.md.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { seededRandom } from 'otel-reservoir/algorithms';
import { readArrivals } from './arrivals-csv.ts';
import { scoreChart } from './charts/scores.ts';
import { spikeChart } from './charts/spike.ts';
import { CONTENDERS, fixedRatio, oursAuto, oursByRouteAndError } from './contenders.ts';
import { dayOfArrivals } from './day.ts';
import { runExperiment } from './experiment.ts';
import { readFlags, USAGE, type Flags } from './flags.ts';
import { play, SHAPES, type ShapeName } from './hard-traffic.ts';
import { trafficWithNeedles } from './needles.ts';
import { mean } from './sums.ts';
import { needleTable, tables } from './tables.ts';
import { makeRequests } from './traffic.ts';

const NEEDLE_MINUTES = 30;
const HARD_MINUTES = 10;

/** npm runs a script in the package's root, and says here where it was called. */
const fromCaller = (path: string): string => resolve(process.env.INIT_CWD ?? '.', path);

async function run(flags: Flags): Promise<void> {
  const { budget, seeds, spike, arrivals, charts } = flags;
  const recorded =
    arrivals === undefined ? undefined : readArrivals(readFileSync(fromCaller(arrivals)), flags);
  const experiment = await runExperiment({
    traffic: (random) => makeRequests(recorded ?? dayOfArrivals(spike, random), random),
    contenders: CONTENDERS,
    budget,
    seeds,
    onSeed: (seed, requests) => console.error(`Seed ${seed} of ${seeds}: ${requests} requests`),
  });

  const minutes = experiment.requestsByMinute.length;
  console.log(`\n${minutes} minutes, a budget of ${budget} traces a minute, ${seeds} seeds.\n`);
  console.log(tables(experiment.results));
  if (charts === undefined) return;
  const directory = fromCaller(charts);
  mkdirSync(directory, { recursive: true });
  writeFileSync(join(directory, 'spike.svg'), spikeChart(experiment));
  writeFileSync(join(directory, 'accuracy.svg'), scoreChart(experiment.results));
}

async function runNeedles({ budget, seeds }: Flags): Promise<void> {
  for (const routes of [40, 150]) {
    const { results } = await runExperiment({
      traffic: (random) => trafficWithNeedles(NEEDLE_MINUTES, { routes }, random),
      contenders: [fixedRatio, oursByRouteAndError, oursAuto],
      budget,
      seeds,
    });
    console.log(`\n${routes} routes, a budget of ${budget} traces a minute, ${seeds} seeds.\n`);
    console.log(needleTable(results));
  }
}

async function runHard(names: readonly ShapeName[], seeds: number): Promise<void> {
  console.log(`auto, for ${HARD_MINUTES} minutes from a cold start, ${seeds} seeds.\n`);
  console.log('| Shape | Traffic | Result |\n| --- | --- | --- |');
  for (const name of names) {
    const figures: number[] = [];
    for (let seed = 1; seed <= seeds; seed++)
      figures.push((await play(name, HARD_MINUTES, seededRandom(seed))).figure);
    const { traffic, figure } = SHAPES[name];
    console.log(
      `| ${name} | ${traffic} | ${Number(mean(figures).toFixed(1))}${figure.replace(/^\b/, ' ')} |`,
    );
  }
}

try {
  const flags = readFlags(process.argv.slice(2));
  if (flags.help) console.log(USAGE);
  else if (flags.hard) await runHard(flags.hard, flags.seeds);
  else await (flags.needles ? runNeedles(flags) : run(flags));
} catch (error) {
  console.error(`bench:accuracy: ${(error as Error).message}`);
  process.exitCode = 1;
}
