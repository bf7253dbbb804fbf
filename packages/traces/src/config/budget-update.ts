import { checkObject, messageOf, warnOfUnknown, type Warnings } from '@otel-reservoir/common';
import type { BudgetOptions, ReservoirSpanProcessorOptions } from './options.ts';
import { resolveSettings, type Settings } from './settings.ts';

const NAMES = ['tracesPerWindow', 'spansPerWindow', 'bytesPerWindow'] as const;

/** Holds a change of budget until the next window. Limits that were left to their defaults follow it. */
export class BudgetUpdate {
  readonly #settings: Settings;
  readonly #warnings: Warnings;
  #options: ReservoirSpanProcessorOptions;
  #next: Settings | undefined;

  constructor(options: ReservoirSpanProcessorOptions, settings: Settings, warnings: Warnings) {
    const known = Object.keys(settings).map((name) => [name, Reflect.get(options, name)] as const);
    this.#options = { ...Object.fromEntries(known), exporter: settings.exporter };
    this.#settings = settings;
    this.#warnings = warnings;
  }

  /** Returns whether the change is valid. */
  request(change: BudgetOptions): boolean {
    try {
      warnOfUnknown(checkObject('the argument', change), NAMES);
      const options = { ...this.#options };
      for (const name of NAMES) {
        const lifted = name !== 'tracesPerWindow' && change[name] === Infinity;
        options[name] = lifted
          ? undefined
          : change[name] === undefined
            ? options[name]
            : change[name];
      }
      // The default of 100 traces stays in force. One that came from a budget in spans or bytes follows that.
      const { spansPerWindow, bytesPerWindow } = this.#options;
      if ((spansPerWindow ?? bytesPerWindow) === undefined)
        options.tracesPerWindow ??= (this.#next ?? this.#settings).tracesPerWindow;
      const { tracesPerWindow } = resolveSettings({ ...options, maxStrata: undefined });
      const maxStrata = options.maxStrata! < tracesPerWindow ? options.maxStrata : undefined;
      this.#next = resolveSettings({ ...options, maxStrata });
      this.#options = options;
      return true;
    } catch (error) {
      this.#warnings.warn('update', `update() is ignored: ${messageOf(error)}`, 0);
      return false;
    }
  }

  /** Puts a requested change into the settings. */
  apply(): void {
    Object.assign(this.#settings, this.#next);
    this.#next = undefined;
  }
}
