import { expect, it } from 'vitest';
import recorded from './results/recorded.json' with { type: 'json' };
import { SCENARIOS } from './results/scenarios.ts';
import { play } from './results/stage.ts';
import { digests, transcribe } from './results/transcript.ts';

// The README in this folder says how to see what differs.
it.each(Object.keys(SCENARIOS))('%s', async (name) => {
  expect(digests(transcribe(await play(SCENARIOS[name])))).toEqual(recorded[name]);
});

it('every recorded scenario is still played', () => {
  expect(Object.keys(recorded).sort()).toEqual(Object.keys(SCENARIOS).sort());
});
