import { maxSummaryBytes, readSummary, readVerdicts } from './reader.ts';
import recorded from './recorded.json' with { type: 'json' };
import * as scripts from './scripts.ts';
import { BUDGET } from './windows.ts';

/** Makes the calls of a released member, with its scripts and its recorded keys and arguments. */
export function releasedMember(client, id = 'released') {
  const { keys, windowTtl, renewal, poll } = recorded;
  const run = (script, ...values) => client.eval(script, 4, ...keys, id, windowTtl, ...values);
  return {
    announce: () => run(scripts.ANNOUNCE, ...renewal),
    publish: (summary) => run(scripts.PUBLISH, ...renewal, JSON.stringify(summary)),
    record: (verdicts, ...refused) => run(scripts.RECORD, JSON.stringify(verdicts), ...refused),
    withdraw: () => run(scripts.WITHDRAW),
    leave: (spent, wanted, size) => run(scripts.LEAVE, BUDGET, spent, wanted, size),
    async poll() {
      const [state, size, value] = await run(scripts.POLL, ...poll);
      return [state, size, state === 'decided' ? readVerdicts(value, BUDGET) : value];
    },
    /** The other members' summaries by member, as it understands them. */
    async summaries() {
      const [, entries] = await run(scripts.READ, 0, maxSummaryBytes(BUDGET));
      return entries.flatMap((member, i) =>
        i % 2 === 0 && member !== id ? [[member, readSummary(entries[i + 1], BUDGET)]] : [],
      );
    },
  };
}
