import type { Ledger } from '../ledger.ts';
import { books, losses } from './books.ts';
import { cap, flood } from './cap.ts';
import { exemplars, lines } from './linked.ts';
import { exactTotals, fairness, spending } from './strata.ts';
import { duplicates, exclusions, needlessMarks, whole } from './whole.ts';

/** The promises that a single run can break. Each check yields a sentence for each breach. */
export const CHECKS = {
  cap,
  flood,
  whole,
  needlessMarks,
  duplicates,
  exclusions,
  books,
  losses,
  lines,
  exemplars,
  exactTotals,
  fairness,
  spending,
};

/** Gives the first breach that each check finds, and how many it finds. */
export function breachesOf(ledger: Ledger): string[] {
  return Object.entries(CHECKS).flatMap(([name, check]) => {
    const found = [...check(ledger)];
    return found.length > 0 ? [`${name} (${found.length}): ${found[0]}`] : [];
  });
}
