import { checkObject, warnOfUnknown } from '@otel-reservoir/common';
import type { BudgetOptions, ReservoirSpanProcessorOptions } from './options.ts';
import { resolveSettings, type Settings } from './settings.ts';

const BUDGETS = ['tracesPerWindow', 'spansPerWindow', 'bytesPerWindow'] as const;
/** By default these follow the budget up. They never follow it down, as they hold the last window. */
const LIMITS = [
  'maxBufferedSpans',
  'maxBufferedBytes',
  'maxQueueSize',
  'maxRememberedTraces',
] as const;

/** The settings of the open window. Readers keep this object, and never a copy of `settings`. */
export class Configuration {
  #settings: Settings;
  #next: Settings;
  #options: ReservoirSpanProcessorOptions;

  constructor(options: ReservoirSpanProcessorOptions) {
    const settings = (this.#settings = this.#next = resolveSettings(options));
    const given = Object.keys(settings).map((name) => [name, Reflect.get(options, name)] as const);
    this.#options = { ...Object.fromEntries(given), exporter: settings.exporter };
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
    const next = resolveSettings({ ...options, maxStrata: undefined });
    const limits = LIMITS.map(
      (name) => [name, Math.max(next[name], this.#settings[name])] as const,
    );
    const maxStrata = options.maxStrata! < next.tracesPerWindow ? options.maxStrata : undefined;
    this.#next = resolveSettings({ ...options, ...Object.fromEntries(limits), maxStrata });
    this.#options = options;
  }

  nextWindow(): void {
    this.#settings = this.#next;
  }
}
