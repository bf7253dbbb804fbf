import { copyOf } from './names.ts';

/** A vocabulary forgets only after this many uses, so that a quiet one gathers enough evidence. */
const USES_BEFORE_FORGETTING = 1000;
/** A word that has been in this many names keeps its name, whatever arrives beside it later. */
const ESTABLISHED = 32;

/** An ending is shared once this many words have led to it. */
const WORDS_SHARING = 8;
const MAX_ENDINGS = 32;

export interface Word<Next> {
  readonly text: string;
  uses: number;
  /** How many of its uses came while the vocabulary was closed. */
  named: number;
  isRecent: boolean;
  next?: Next;
}

/**
 * The values seen in one place. It is open if they look like a sample of more than `maxWords`, as
 * user names do, and closed if they look like a fixed set, as the names of procedures do.
 */
export class Vocabulary<Next = never> {
  /** It holds at most one more than `maxWords`. */
  readonly words = new Map<string, Word<Next>>();
  maxWords: number;
  #uses = 0;
  #recentUses = 0;
  #usedOnce = 0;
  #wasOpen = false;
  /** For the last words of paths, who led to them and how often. */
  #endings: Map<string, { words: Set<Word<Next>>; uses: number }> | undefined;
  #usesWithSharedEnding = 0;

  constructor(maxWords: number) {
    this.maxWords = maxWords;
  }

  /** Counts a value. It returns nothing for a new one if there is no room. */
  add(text: string, uses = 1): Word<Next> | undefined {
    this.#uses += uses;
    this.#recentUses += uses;
    let word = this.words.get(text);
    if (!word) {
      if (this.words.size > this.maxWords) return undefined;
      word = { text: copyOf(text), uses: 0, named: 0, isRecent: true, next: undefined };
      this.words.set(word.text, word);
    }
    if (word.uses === 1) this.#usedOnce--;
    if ((word.uses += uses) === 1) this.#usedOnce++;
    word.isRecent = true;
    return word;
  }

  /** Notes what followed a word. Thirty tenants lead to the same pages, and thirty sections do not. */
  addEnding(word: Word<Next>, text: string): void {
    const endings = (this.#endings ??= new Map<string, { words: Set<Word<Next>>; uses: number }>());
    let ending = endings.get(text);
    if (!ending) {
      if (endings.size >= MAX_ENDINGS) return;
      endings.set(copyOf(text), (ending = { words: new Set(), uses: 0 }));
    }
    ending.uses++;
    if (ending.words.size < WORDS_SHARING) ending.words.add(word);
    if (ending.words.size < WORDS_SHARING) return;
    this.#usesWithSharedEnding += ending.uses;
    ending.uses = 0;
  }

  /** Up to `trusted` values are taken for a fixed set without any evidence. */
  isOpen(trusted: number): boolean {
    if (this.#wasOpen || this.#isSurelyOpen(trusted)) return true;
    // The share of uses that brought a value seen only once estimates the share still unseen (Good,
    // 1953), so there are about size / (1 - that share) values in all.
    const { size } = this.words;
    return size > trusted && size * this.#uses > this.maxWords * (this.#uses - this.#usedOnce);
  }

  /** Whether a word takes so much of the traffic that it is hardly one of many. */
  isDominant({ uses }: Word<Next>): boolean {
    return uses >= 8 && uses * 8 > this.#uses;
  }

  /** Drops the words that have not been used since the last time, and so lets it close again. */
  forget(trusted: number): void {
    if (this.#recentUses < USES_BEFORE_FORGETTING) return;
    this.#wasOpen = this.#isSurelyOpen(trusted);
    this.#endings = undefined;
    this.#uses = this.#recentUses = this.#usedOnce = this.#usesWithSharedEnding = 0;
    for (const word of this.words.values()) {
      if (!word.isRecent) this.words.delete(word.text);
      else this.#uses += word.uses;
      if (word.isRecent && word.uses === 1) this.#usedOnce++;
      word.isRecent = false;
    }
  }

  /** How many texts it holds. */
  get size(): number {
    return this.words.size + (this.#endings?.size ?? 0);
  }

  #isSurelyOpen(trusted: number): boolean {
    const { size } = this.words;
    if (size > this.maxWords) return true;
    return size > trusted && this.#usesWithSharedEnding * 2 > this.#recentUses;
  }
}

export function isEstablished({ named }: Word<unknown>): boolean {
  return named >= ESTABLISHED;
}
