import { createTraceState, type TraceState } from '@opentelemetry/api';
import { passes } from './threshold.ts';

/** What a trace brings along in the `ot` entry of its tracestate. */
export interface Incoming {
  /** An explicit random number. */
  readonly rv: string | undefined;
  /** The threshold it has passed, as 14 digits. */
  readonly th: string | undefined;
}

/**
 * What this package's samplers have to say of a tracestate. No header can forge that.
 * - `overruled`: the request was recorded whatever its caller said, so `th` does not apply.
 * - `own`: the sampler wrote `th` for its own decision.
 * - `keyed`: it also chose the random number.
 */
export const verdicts: WeakMap<TraceState, 'overruled' | 'own' | 'keyed'> = new WeakMap();

const NOTHING: Incoming = { rv: undefined, th: undefined };
const RV = /(?:^|;)rv:([0-9a-f]{14})(?:;|$)/;
const TH = /(?:^|;)th:([0-9a-f]{1,14})(?:;|$)/;

// Limits of W3C Trace Context. Parsers drop what exceeds them, which could be our own entry.
const MAX_LENGTH = 512;
const MAX_MEMBERS = 32;
const MAX_VALUE_LENGTH = 256;

/** Ignores a malformed `rv` or `th`, and a `th` that the trace cannot have passed. */
export function readIncoming(traceId: string, state: TraceState | undefined): Incoming {
  const ot = state?.get('ot');
  if (!ot) return NOTHING;
  const rv = RV.exec(ot)?.[1];
  const th = TH.exec(ot)?.[1]?.padEnd(14, '0');
  return { rv, th: th !== undefined && passes(rv ?? traceId, th) ? th : undefined };
}

/**
 * `state` with exactly this `th` and `rv`. Other `ot` keys and other vendors' entries stay, except
 * that the last ones make room when the result would exceed a limit.
 */
export function writeTraceState(state: TraceState | undefined, { th, rv }: Incoming): TraceState {
  const fields = (state?.get('ot') ?? '').split(';').filter((field) => !/^(th:|rv:|$)/.test(field));
  if (rv !== undefined) fields.unshift(`rv:${rv}`);
  if (th !== undefined) fields.unshift(`th:${th.replace(/0+$/, '') || '0'}`);
  const ot = joinWithin(fields, ';', MAX_VALUE_LENGTH).trimEnd();

  const members = (state?.serialize() ?? '').split(',').filter((entry) => !/^(ot=|$)/.test(entry));
  if (ot !== '') members.unshift(`ot=${ot}`);
  return createTraceState(joinWithin(members.slice(0, MAX_MEMBERS), ',', MAX_LENGTH));
}

function joinWithin(parts: string[], separator: string, maxLength: number): string {
  const text = parts.join(separator);
  if (text.length <= maxLength) return text;
  return text.slice(0, Math.max(0, text.lastIndexOf(separator, maxLength)));
}
