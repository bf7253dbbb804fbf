import { createHash } from 'node:crypto';
import { messageOf, show, untraced, type Warnings } from '@otel-reservoir/common';
import type { WindowReport } from './options.ts';
import type { Trace } from '../policy/types.ts';
import { Exclusions } from '../policy/exclusions.ts';
import type { Settings } from './settings.ts';

/** Longer stratum names are shortened to this many characters. */
export const MAX_STRATUM_LENGTH = 256;
/** Weights are held within this factor of 1, so that no key overflows or underflows. */
export const MAX_WEIGHT = 1e150;

/** The user's callbacks, made safe: one that throws or returns nonsense yields the default. */
export class Callbacks {
  readonly #settings: Pick<Settings, 'stratify' | 'weight' | 'share' | 'onWindow'>;
  readonly #warnings: Warnings;
  readonly #exclusions: Exclusions | undefined;

  constructor(settings: Settings, warnings: Warnings) {
    this.#settings = settings;
    this.#warnings = warnings;
    if (settings.exclude.length > 0) this.#exclusions = new Exclusions(settings.exclude);
  }

  stratum(trace: Trace): string {
    const { stratify } = this.#settings;
    if (!stratify) return '';
    try {
      const name: unknown = stratify(trace);
      if (typeof name === 'string') return name.length > MAX_STRATUM_LENGTH ? shorten(name) : name;
      this.#returned('stratify', 'a string', name);
    } catch (error) {
      this.#threw('stratify', error);
    }
    return '';
  }

  excludes({ root, spans }: Trace): boolean {
    return this.#exclusions?.excludes(root, spans) ?? false;
  }

  /** 0 leaves the trace out, and `Infinity` gives it priority. */
  weight(trace: Trace): number {
    if (this.excludes(trace)) return 0;
    const { weight } = this.#settings;
    if (!weight) return 1;
    try {
      const value: unknown = weight(trace);
      if (value === 0 || value === Infinity) return value;
      if (isPositive(value)) return Math.min(Math.max(value, 1 / MAX_WEIGHT), MAX_WEIGHT);
      this.#returned('weight', 'a number of at least 0', value);
    } catch (error) {
      this.#threw('weight', error);
    }
    return 1;
  }

  share(stratum: string, previousCount: number): number {
    const { share } = this.#settings;
    if (!share) return 1;
    try {
      const value: unknown = share(stratum, previousCount);
      if (isPositive(value)) return value;
      this.#returned('share', 'a finite number above 0', value);
    } catch (error) {
      this.#threw('share', error);
    }
    return 1;
  }

  report(report: WindowReport): void {
    const { onWindow } = this.#settings;
    if (!onWindow) return;
    new Promise((resolve) => resolve(untraced(() => onWindow(report)))).catch((error: unknown) =>
      this.#warnings.error('onWindow', 'the onWindow callback failed', error),
    );
  }

  #returned(option: string, rule: string, value: unknown): void {
    // An async callback that rejects would otherwise end the process.
    if (value instanceof Promise) value.catch(() => undefined);
    const message = `${option} must return ${rule}, got ${show(value)}. The default is used instead`;
    this.#warnings.once(option, message);
  }

  #threw(option: string, error: unknown): void {
    this.#warnings.once(option, `${option} threw, so the default is used: ${messageOf(error)}`);
  }
}

function isPositive(value: unknown): value is number {
  return typeof value === 'number' && value > 0 && value < Infinity;
}

/** The hash keeps long names apart. The buffer makes a copy: a slice would retain the whole name. */
function shorten(name: string): string {
  const hash = createHash('sha256').update(name).digest('hex').slice(0, 15);
  return Buffer.from(`${name.slice(0, MAX_STRATUM_LENGTH - 16)}…${hash}`).toString();
}
