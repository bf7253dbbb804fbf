import { isOptionError, messageOf, show } from '@otel-reservoir/common';
import { warn } from '../warn.ts';
import type { Group } from './groups.ts';
import { tidy, type Parse } from './values.ts';

interface AnyGroup {
  readonly prefix?: string;
  readonly parsers: object;
}

/** Settings written as text, under snake-case keys. A bad one is reported and left out. */
export class Settings {
  /** A key as the user knows it. */
  readonly label: (key: string) => string;
  readonly #texts: ReadonlyMap<string, string>;

  constructor(entries: readonly (readonly [string, string])[], label: (key: string) => string) {
    const tidied = entries.map(([key, text]) => [key.toLowerCase(), tidy(text)] as const);
    this.#texts = new Map(tidied.filter(([, text]) => text !== ''));
    this.label = label;
  }

  has(key: string): boolean {
    return this.#texts.has(key);
  }

  text(key: string): string | undefined {
    return this.#texts.get(key);
  }

  warnOfUnknown(groups: readonly AnyGroup[]): void {
    const known = groups.flatMap((group) =>
      Object.keys(group.parsers).map((option) => keyOf(group, option)),
    );
    for (const key of this.#texts.keys()) {
      if (!known.includes(key)) warn(`${this.label(key)} is ignored: there is no such setting`);
    }
  }

  /** The options of a group that are set and well formed. */
  read<Options>(group: Group<Options>): Partial<Options> {
    const options: Record<string, unknown> = {};
    for (const [option, parse] of Object.entries<unknown>(group.parsers)) {
      const key = keyOf(group, option);
      const text = this.#texts.get(key);
      if (text === undefined) continue;
      try {
        options[option] = (parse as Parse<unknown>)(text);
      } catch (error) {
        // A URL may hold a password.
        const found = key.endsWith('_url') ? '' : `, got ${show(text)}`;
        warn(`${this.label(key)} is ignored: it must be ${messageOf(error)}${found}`);
      }
    }
    return options as Partial<Options>;
  }

  /**
   * Calls `make` with the group's settings and, above them, the options given in code. The
   * constructors check ranges. If one refuses an option that came from text, `make` is called again
   * without it. An error in `given` is thrown.
   */
  build<Options, Made>(
    group: Group<Options>,
    given: Partial<Options>,
    make: (options: Partial<Options>) => Made,
  ): Made {
    const fromCode = Object.entries(given).filter(([, value]) => value !== undefined);
    const fromText = new Map(Object.entries(this.read(group)));
    for (const [option] of fromCode) fromText.delete(option);
    for (;;) {
      try {
        return make(Object.fromEntries([...fromText, ...fromCode]) as Partial<Options>);
      } catch (error) {
        if (!isOptionError(error) || !fromText.delete(error.option)) throw error;
        warn(`${this.label(keyOf(group, error.option))} is ignored: it ${error.problem}`);
      }
    }
  }
}

function keyOf({ prefix = '' }: AnyGroup, option: string): string {
  return prefix + option.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
}
