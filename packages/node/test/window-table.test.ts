import { expect, it } from 'vitest';
import { windowTable } from '../src/print/window-table.ts';

const row = (stratum: string, more = {}) => ({ stratum, seen: 1, kept: 1, failures: 0, ...more });

function names(strata, dryRun = false) {
  const none = { seen: 0, kept: 0 };
  const report = { ...none, endTimeMillis: 0, spans: none, bytes: none, lost: {}, strata };
  const lines = windowTable(report, dryRun).split('\n').slice(2);
  return lines.map((line) => line.replace(/^[\s\d]+/, ''));
}

it('sums up further strata, except in a dry run', () => {
  const strata = Array.from({ length: 42 }, (_, i) => row(`route ${i}`));
  expect(names(strata).slice(18)).toEqual(['route 18', '(23 more strata)']);
  expect(names(strata, true)).toEqual(strata.map(({ stratum }) => stratum));
});

it('puts the notable first, and the learned text beside its digest', () => {
  const strata = [
    row('GET #5e0c81f2', { seen: 9, learned: '/invite/\u001b' }),
    row('GET /a refused 429'),
    row('GET /a handled 404'),
    row('GET /a slow 16x'),
    row('GET /a error 500', { failures: 1 }),
  ];
  expect(names(strata)).toEqual([
    'GET /a error 500',
    'GET /a slow 16x',
    'GET /a handled 404',
    'GET /a refused 429',
    'GET #5e0c81f2  (/invite/\\u{1b})',
  ]);
});
