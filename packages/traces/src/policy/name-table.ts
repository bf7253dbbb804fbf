import { createHash } from 'node:crypto';
import { Baseline } from './baseline.ts';

const MIN_NAMES = 4096;
const MAX_NAME_LENGTH = 1024;

/** Two characters that are no part of any text enclose what must not be exported. */
const [OPEN, CLOSE] = ['\uFDD0', '\uFDD1'];
const HIDDEN = new RegExp(`${OPEN}([^${CLOSE}]*)${CLOSE}`, 'g');
const MARKS = new RegExp(`[${OPEN}${CLOSE}]`, 'g');

/** Marks a part of a name as text from a path, a stack or a log. It becomes a digest in the `Name`. */
export function hide(text: string): string {
  return `${OPEN}${text.replace(MARKS, '')}${CLOSE}`;
}

/** A name as it may leave the process, and what is known of the requests that have it. */
export class Name {
  /** With digests: `shop GET #771e4c0a`. */
  readonly text: string;
  /** What the digests stand for: `/items/:id`. */
  readonly learned: string | undefined;
  readonly baseline = new Baseline();
  /** How often it was asked for. The number fades when names have to be forgotten. */
  uses = 0;

  constructor(marked: string, showsAll: boolean) {
    const hidden: string[] = [];
    this.text = marked.replace(HIDDEN, (_, text: string) => {
      if (showsAll) return text;
      hidden.push(text);
      return `#${createHash('sha256').update(text).digest('hex').slice(0, 8)}`;
    });
    this.learned = hidden.join(' ') || undefined;
  }
}

/** A bounded number of names, by their marked texts. A flood of new ones displaces only its like. */
export class NameTable {
  readonly #names = new Map<string, Name>();
  readonly #showsAll: boolean;

  constructor(showsAll: boolean) {
    this.#showsAll = showsAll;
  }

  of(marked: string, budget: number): Name {
    const name = this.#names.get(marked) ?? this.#create(marked, Math.max(MIN_NAMES, 4 * budget));
    name.uses++;
    return name;
  }

  #create(marked: string, most: number): Name {
    const name = new Name(marked, this.#showsAll);
    if (marked.length > MAX_NAME_LENGTH) return name;
    if (this.#names.size >= most) this.#forgetLeastUsed();
    this.#names.set(marked, name);
    return name;
  }

  #forgetLeastUsed(): void {
    const all = [...this.#names].sort(([, a], [, b]) => a.uses - b.uses);
    for (const [marked] of all.splice(0, all.length / 2)) this.#names.delete(marked);
    for (const [, name] of all) name.uses /= 2;
  }
}
