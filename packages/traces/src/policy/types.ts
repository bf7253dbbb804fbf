import { flag, type OptionsOf } from '@otel-reservoir/common';
import type { ReadableSpan } from '../span/sdk-types.ts';
import type { Name } from './name-table.ts';

/** One request, message or job in this process, at the moment it competes for a place. */
export interface Trace {
  /** Its first span, or the outermost of work that came later. It is open only if it competes early. */
  readonly root: ReadableSpan;
  /** The spans that have ended, in that order. */
  readonly spans: readonly ReadableSpan[];
  /** Whether any has the error status, or is a root or consumer with an exception and no status. */
  readonly hasError: boolean;
  /** The root's duration, or its age if it is still open. */
  readonly durationMillis: number;
}

/** What the processor passes as a `Trace`. The further fields are for the built-in policies. */
export interface ObservedTrace extends Trace {
  /** The first error that was logged during the request, such as `TypeError at cart.js:41:9`. */
  readonly loggedError?: string;
  readonly notes?: Notes;
}

/**
 * What `autoStrata()` found. It reaches the processor this way whatever is wrapped around that
 * function, and through copies of the trace. The processor clears it for each request.
 */
export interface Notes {
  /**
   * A class and perhaps a kind, such as `error TypeError`, `handled 404`, `refused 429` or
   * `slow 16x`. It is '' for an ordinary request, and has no text from a path or a stack.
   */
  outcome: string | undefined;
  /** The request's route. While it is set, nothing more is learned from the request. */
  baseline: Name | undefined;
  /** The text behind the digests in the name, if it has any. It must not leave the process. */
  learned: string | undefined;
  /** The processor sets this to its `tracesPerWindow`, which bounds how many names are learned. */
  budget: number;
}

export function blankNotes(): Notes {
  return { outcome: undefined, baseline: undefined, learned: undefined, budget: 100 };
}

export interface NameOptions extends OptionsOf<typeof NAME_OPTIONS> {}

export const NAME_OPTIONS = {
  /** Puts text from paths into names, and so into `sampling.stratum`, in place of digests. Default: false. */
  exportLearnedNames: flag(),
};

export type Stratify = (trace: Trace) => string;
export type Weight = (trace: Trace) => number;
/** `previousCount` is how many traces the stratum had in the previous window, or 0. */
export type Share = (stratum: string, previousCount: number) => number;
