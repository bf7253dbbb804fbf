// The top of the tree of strata: the classes of request, their shares, and the names of their pools.
import { MAX_STRATUM_LENGTH } from '../config/callbacks.ts';

/** Requests with priority leave their own strata for this one. */
export const PRIORITY = '(priority)';
/** Under a budget in spans or bytes, what stored traces add later competes here. It takes no place. */
export const LATE = '(late)';
/** The requests of a trace ID that has reached its bound move here, so that they take one place. */
export const CROWDED = '(shared trace ID)';

/**
 * `share` is a class's claim on the budget, relative to the others. What it does not need is lent.
 * The first places of its kinds, or of the ordinary routes, come before any second place, up to the
 * part `firstPlaces` of the budget. These parts add up to more than 1, and where the budget cannot
 * meet them all they are cut by `share`. Where there is no place for each class, the last are pooled.
 */
export const CLASSES = {
  [LATE]: { share: 25, firstPlaces: 0 },
  [PRIORITY]: { share: 1e150, firstPlaces: 0.5 },
  error: { share: 25, firstPlaces: 0.4 },
  slow: { share: 12, firstPlaces: 0.05 },
  handled: { share: 8, firstPlaces: 0.1 },
  refused: { share: 5, firstPlaces: 0.08 },
  ok: { share: 50, firstPlaces: 0.75 },
};

export type Class = keyof typeof CLASSES;

/** What says where a stratum is in the tree. */
export interface Label {
  readonly name: string;
  /** What `autoStrata()` found: '' or a class and a kind, as in `error TypeError`. Other strata have none. */
  readonly outcome: string | undefined;
  /** Whether it stands for many names. */
  readonly isPool: boolean;
}

/** The user's name for a stratum, with a `_` in front if it would be taken for one of ours. */
export function unreserved(name: string): string {
  if (!name.startsWith('(')) return name;
  const isOurs = [PRIORITY, LATE, CROWDED].includes(name) || name.startsWith(poolOf('').name);
  return isOurs ? `_${name}`.slice(0, MAX_STRATUM_LENGTH) : name;
}

export function classOf(outcome: string): Class {
  if (outcome === '') return 'ok';
  const [word = ''] = outcome.split(' ', 1);
  return Object.hasOwn(CLASSES, word) ? (word as Class) : 'ok';
}

/** An outcome without the place of the throw: `error TypeError` for `error TypeError at #771e4c0a`. */
export function causeOf(outcome: string): string {
  return outcome.split(' at ', 1)[0]!;
}

/** The pool of a kind or a class: `(overflow) error TypeError`, `(overflow) error` or `(overflow)`. */
export function poolOf(outcome: string): Label {
  return { name: `(overflow) ${outcome}`.trimEnd(), outcome, isPool: true };
}
