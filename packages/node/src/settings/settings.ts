import {
  isOptionError,
  messageOf,
  problemOf,
  tidy,
  uncommented,
  type OptionsOf,
  type Rules,
  type Source,
} from '@otel-reservoir/common';
import { printable } from '../print/format.ts';
import { warn } from '../warn.ts';
import type { Group } from './groups.ts';

/** The variables, or the properties of one component in a file. */
export interface Origin {
  /** The keys as they were typed, with their texts. */
  readonly entries: readonly (readonly [string, string])[];
  /** A key as the user knows it. */
  readonly label: (key: string) => string;
  /** The standard variables, where they apply. */
  readonly variables?: NodeJS.ProcessEnv;
}

/** Settings written as text, under snake-case keys. A bad one is reported and left out. */
export class Settings {
  readonly label: Origin['label'];
  readonly #variables: Origin['variables'];
  readonly #entries = new Map<string, { key: string; text: string }>();
  readonly #read = new Set<Rules>();

  constructor({ entries, label, variables }: Origin) {
    for (const [key, text] of entries)
      if (tidy(text) !== '') this.#entries.set(letters(key), { key, text: tidy(text) });
    this.label = label;
    this.#variables = variables;
  }

  has(key: string): boolean {
    return this.#entries.has(letters(key));
  }

  /** The keys that are set and belong to none of the groups, as they were typed. */
  unknownTo(groups: readonly Group[]): string[] {
    const known = groups.flatMap((group) => this.keysOf(group)).map(letters);
    return [...this.#entries].flatMap(([typed, { key }]) => (known.includes(typed) ? [] : key));
  }

  warnOfUnknown(groups: readonly Group[]): void {
    const known = groups.flatMap((group) => this.keysOf(group));
    for (const key of this.unknownTo(groups)) {
      const near = known.filter((one) => letters(one).includes(letters(key)));
      const meant = near.toSorted((a, b) => a.length - b.length)[0];
      const hint = meant ? `. Did you mean ${this.label(meant)}?` : '';
      this.#tell(this.label(key), `is ignored: there is no such setting${hint}`);
    }
  }

  /** Call this when all is set up. It names the settings of a group that nothing has asked for. */
  warnOfUnread(groups: readonly Group[]): void {
    for (const group of groups) {
      if (!group.needs || this.#read.has(group.rules)) continue;
      for (const key of this.keysOf(group).filter((one) => this.has(one)))
        this.#tell(this.label(key), `is ignored: it needs ${this.label(group.needs)}`);
    }
  }

  keysOf(group: Group): string[] {
    return Object.entries(group.rules)
      .filter(([, { parse, variable }]) => parse && !(variable && this.#variables))
      .map(([option]) => keyOf(group, option));
  }

  /** The options of a group that are set and well formed. */
  read<Table extends Rules>(group: Group<Table>): OptionsOf<Table> {
    this.#read.add(group.rules);
    const options: Record<string, unknown> = {};
    for (const [option, { parse, verbatim }] of Object.entries(group.rules)) {
      const { label, typed = '' } = this.#find(group, option);
      const text = verbatim ? typed : uncommented(typed);
      if (!parse || text === '') continue;
      const source: Source = {
        note: (remark) => this.#tell(label, remark),
        read: (rules) => this.read({ rules }),
      };
      try {
        options[option] = parse(text, source);
      } catch (error) {
        // A text that is taken whole may be a secret.
        source.note(
          `is ignored: it ${verbatim ? `must be ${messageOf(error)}` : problemOf(error, text)}`,
        );
      }
    }
    return options;
  }

  /**
   * Calls `make` with the group's settings and, above them, the options given in code. The
   * constructors check ranges. If one refuses an option that came from text, `make` is called again
   * without it. An error in `given` is thrown.
   */
  build<Table extends Rules, Given extends OptionsOf<Table>, Made>(
    group: Group<Table>,
    given: Given,
    make: (options: OptionsOf<Table> & Given) => Made,
  ): Made {
    const fromCode = Object.entries(given).filter(([, value]) => value !== undefined);
    const fromText = new Map(Object.entries(this.read(group)));
    for (const [option] of fromCode) fromText.delete(option);
    const all = (): Record<string, unknown> => Object.fromEntries([...fromText, ...fromCode]);
    const drop = (option: string, why: string): void => {
      fromText.delete(option);
      this.#tell(this.#find(group, option).label, `is ignored: it ${why}`);
    };
    for (const [option, { needs }] of Object.entries(group.rules)) {
      if (needs && fromText.get(option) !== undefined && !all()[needs])
        drop(option, `needs ${this.#find(group, needs).label}`);
    }
    for (;;) {
      try {
        return make(all() as OptionsOf<Table> & Given);
      } catch (error) {
        if (!isOptionError(error) || !fromText.has(error.option)) throw error;
        drop(error.option, error.problem);
      }
    }
  }

  #find(group: Group, option: string): { label: string; typed: string | undefined } {
    const { variable } = group.rules[option]!;
    if (variable && this.#variables) return { label: variable, typed: this.#variables[variable] };
    const key = keyOf(group, option);
    return { label: this.label(key), typed: this.#entries.get(letters(key))?.text };
  }

  #tell(label: string, remark: string): void {
    warn(printable(`${label} ${remark}`));
  }
}

function keyOf({ prefix = '' }: Group, option: string): string {
  return prefix + option.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
}

/** `DRYRUN`, `dry-run` and `dryRun` are all `dry_run`. */
function letters(key: string): string {
  return key.toLowerCase().replace(/[-_.]/g, '');
}
