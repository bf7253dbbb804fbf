import { checkObject, warnOfUnknown } from '@otel-reservoir/common';
import type { BudgetOptions, ReservoirSpanProcessorOptions } from './options.ts';
import { resolveSettings, type Settings } from './settings.ts';

const BUDGETS = ['tracesPerWindow', 'spansPerWindow', 'bytesPerWindow'] as const;
/** By default these follow the budget up. They follow it down once the larger windows have left. */
const LIMITS = [
  'maxBufferedSpans',
  'maxBufferedBytes',
  'maxQueueSize',
  'maxRememberedTraces',
] as const;

/** The settings of the open window. Readers keep this object, and never a copy of `settings`. */
export class Configuration {
  #settings: Settings;
  /** Those that the options give, for the open window and for the next. */
  #chosen: Settings;
  #next: Settings;
  #options: ReservoirSpanProcessorOptions;

  constructor(options: ReservoirSpanProcessorOptions) {
    const settings = (this.#settings = this.#chosen = this.#next = resolveSettings(options));
    const given = Object.keys(settings).map((name) => [name, Reflect.get(options, name)] as const);
    const { exporter, exclude } = settings;
    this.#options = { ...Object.fromEntries(given), exporter, exclude };
  }

  get settings(): Settings {
    return this.#settings;
  }

  /** Changes the budget of the next window, or throws if a value is bad. */
  update(change: BudgetOptions): void {
    warnOfUnknown(checkObject('the argument', change), BUDGETS);
    const options = { ...this.#options };
    for (const name of BUDGETS) {
      if (name !== 'tracesPerWindow' && change[name] === Infinity) options[name] = undefined;
      else if (change[name] !== undefined) options[name] = change[name];
    }
    // The default of 100 traces stays in force. One that came from a budget in spans or bytes follows that.
    if ((this.#options.spansPerWindow ?? this.#options.bytesPerWindow) === undefined)
      options.tracesPerWindow ??= this.#next.tracesPerWindow;
    const { tracesPerWindow } = resolveSettings({ ...options, maxStrata: undefined });
    const maxStrata = options.maxStrata! < tracesPerWindow ? options.maxStrata : undefined;
    this.#next = resolveSettings({ ...options, maxStrata });
    this.#options = options;
  }

  /** `queued` is how many spans wait for the exporter. */
  nextWindow(queued: number): void {
    const next = this.#next;
    const last = queued > next.maxQueueSize / 2 ? this.#settings : this.#chosen;
    const limits = LIMITS.map((name) => [name, Math.max(last[name], next[name])] as const);
    this.#chosen = next;
    this.#settings =
      last === next ? next : Object.freeze({ ...next, ...Object.fromEntries(limits) });
  }
}
