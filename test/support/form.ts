/** Whether this is `npm run test:slow`, which also runs every test file that imports this one. */
const LONG = process.env.TEST_FORM === 'long';

/** A number of trials, or a list of cases: one for `npm test`, one for `npm run test:slow`. */
export function quickOrLong<T>(quick: T, long: T): T {
  return LONG ? long : quick;
}

/** The first `count` of the cases for `npm test`, and all of them for `npm run test:slow`. */
export const firstOrAll = <T>(count: number, cases: T[]) =>
  quickOrLong(cases.slice(0, count), cases);
