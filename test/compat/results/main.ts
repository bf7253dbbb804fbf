// node test/compat/results/main.ts <print|check|record> [--build <dist folder>] [name ...]
import { readFileSync, writeFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { useBuild } from '../../../bench/support/use-build.ts';
import { digests, transcribe } from './transcript.ts';

const { values, positionals } = parseArgs({
  options: { build: { type: 'string', default: 'source' } },
  allowPositionals: true,
});
const [command = '', ...wanted] = positionals;
if (!['print', 'check', 'record'].includes(command))
  throw new Error(`The command must be print, check or record, but is '${command}'`);

useBuild(values.build);
const { SCENARIOS } = await import('./scenarios.ts');
const { play } = await import('./stage.ts');

const unknown = wanted.filter((name) => !(name in SCENARIOS));
if (unknown.length > 0) throw new Error(`No scenario is called ${unknown.join(' or ')}`);

const file = new URL('recorded.json', import.meta.url);
const recorded: Record<string, Record<string, string>> = JSON.parse(readFileSync(file, 'utf8'));

for (const name of wanted.length > 0 ? wanted : Object.keys(SCENARIOS)) {
  const transcript = transcribe(await play(SCENARIOS[name]!));
  if (command === 'print') {
    for (const [aspect, lines] of Object.entries(transcript))
      for (const line of lines) console.log(`${name} | ${aspect} | ${line}`);
    continue;
  }
  const found = digests(transcript);
  const changed = Object.keys(found).filter((aspect) => found[aspect] !== recorded[name]?.[aspect]);
  if (changed.length === 0) continue;
  console.log(`${name}: differs in ${changed.join(', ')}`);
  if (command === 'check') process.exitCode = 1;
  else recorded[name] = found;
}

if (command === 'record') writeFileSync(file, `${JSON.stringify(recorded, null, 2)}\n`);
