// What release 0.1.0 accepts in a summary or a verdict, and what it takes from them. It ignores
// unknown fields of objects, and refuses longer arrays. Never edit these rules.
import assert from 'node:assert';

const MAX_NAME = 256;

export const maxSummaryBytes = (budget: number) => 100 + budget * (6 * MAX_NAME + 500);

function number(value, min = Number.MIN_VALUE, max = Number.MAX_VALUE) {
  assert(typeof value === 'number' && value >= min && value <= max, `refused the number ${value}`);
  return value;
}

function string(value) {
  assert(typeof value === 'string' && value.length <= MAX_NAME, `refused the string ${value}`);
  return value;
}

function list(value, maxLength: number) {
  assert(Array.isArray(value) && value.length <= maxLength, `refused ${JSON.stringify(value)}`);
  return value;
}

const rank = ([key, tiebreak]) => [number(key), number(tiebreak, -16, 16)];
const threshold = (value) => (value === null ? null : rank(list(value, 2)));
const byFirst = ([a], [b]) => (a < b ? -1 : 1);

/** The fields that a released member reads, with strata and keys in a fixed order. */
export function readSummary(text: string, budget: number) {
  assert(text !== '', 'refused an oversized summary');
  const summary = JSON.parse(text);
  assert(Number.isInteger(number(summary.spent, 0, budget)));
  const strata = list(summary.strata, budget).map(readStratum);
  number(strata.flatMap(({ held }) => held).length, 0, budget);
  return { spent: summary.spent, strata: strata.sort((a, b) => byFirst([a.name], [b.name])) };
}

function readStratum(stratum) {
  const limit = threshold(stratum.threshold);
  const seen = number(stratum.seen, 1, Number.MAX_SAFE_INTEGER);
  const held = list(stratum.held, seen).map((entry) => [...rank(list(entry, 3)), string(entry[2])]);
  const isBelow = ([key, tiebreak]) => key < limit[0] || (key === limit[0] && tiebreak < limit[1]);
  assert(limit ? held.every(isBelow) : seen === held.length, 'refused keys and their threshold');
  return {
    name: string(stratum.name),
    share: number(stratum.share),
    weight: number(stratum.weight),
    ceiling: number(stratum.ceiling, Number.MIN_VALUE, 1),
    count: number(stratum.count, 1, 1e100),
    alike: stratum.alike === true,
    entered: stratum.entered !== false,
    seen,
    threshold: limit,
    held: held.sort(byFirst),
  };
}

export function readVerdicts(text: string, budget: number) {
  return list(JSON.parse(text), budget)
    .map((verdict) => {
      const [stratum, limit, exactCount, count] = list(verdict, 4);
      return [
        string(stratum),
        threshold(limit),
        exactCount === null ? null : number(exactCount, 1),
        number(count, 0),
      ];
    })
    .sort(byFirst);
}
