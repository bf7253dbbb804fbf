// npm run bench [-- --rounds 3]
import { parseArgs } from 'node:util';
import { printMachine, printMarkdown, spread, verdict } from '../support/report.ts';
import { measureRound, type Round } from './rounds.ts';
import { SET_UPS, type SetUpName } from './set-ups.ts';

const COMPARISONS: [label: string, a: SetUpName, b: SetUpName, most: number, least: number][] = [
  ['Stratified processor / a processor that does nothing', 'stratified', 'noop', 1.15, 0],
  ['Batch processor exporting everything / stratified', 'batch', 'stratified', Infinity, 2],
  ['Uniform with our sampler / `AlwaysOffSampler`', 'sampler', 'off', 1.1, 0],
  ['Uniform with our sampler / 1% ratio sampler', 'sampler', 'ratio', 0.8, 0],
  ['The same, at 10,000 traces a window', 'quietSampler', 'ratio', Infinity, 0],
  ['Budget 10,000 with 1,000 strata / stratified', 'large', 'stratified', 1.6, 0],
];

const { values } = parseArgs({ options: { rounds: { type: 'string', default: '7' } } });
const names = Object.keys(SET_UPS) as SetUpName[];
printMachine();

const rounds: Round[] = [];
while (rounds.length < Number(values.rounds)) {
  console.error(`round ${rounds.length + 1} of ${values.rounds}`);
  rounds.push(await measureRound(names));
}

printMarkdown(
  ['Set-up', 'CPU ns per span', 'Spans exported a round'],
  names.map((name) => [
    name,
    spread(
      rounds.map((round) => round[name].nanosPerSpan),
      0,
    ),
    rounds[0]![name].exported,
  ]),
);
printMarkdown(
  ['CPU time', 'Ratio', 'Target'],
  COMPARISONS.map(([label, a, b, most, least]) => {
    const ratios = rounds.map((round) => round[a].nanosPerSpan / round[b].nanosPerSpan);
    return [label, spread(ratios), verdict(ratios, most, least)];
  }),
);
