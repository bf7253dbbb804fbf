import { copyOf } from './names.ts';

/** A vocabulary forgets only after this many uses, so that a quiet one gathers enough evidence. */
const USES_BEFORE_FORGETTING = 1000;
/** A word that has been in this many names keeps its name, whatever arrives beside it later. */
const ESTABLISHED = 32;

/** An ending is shared once this many words have led to it. */
const WORDS_SHARING = 8;
const MAX_ENDINGS = 32;

/** How far the budget exceeds the default one, for which the limits on words are stated. */
export interface Room {
  /** The budget's multiple of the default one, and at least 1. A vocabulary trusts that many times as many words. */
  scale: number;
  /** The places beyond the default budget. Each lets a vocabulary hold one more word. */
  spare: number;
}

export interface Word<Next> {
  readonly text: string;
  uses: number;
  /** How many of its uses came while the vocabulary was closed. */
  named: number;
  isRecent: boolean;
  next?: Next;
}

/**
 * The values seen in one place. It is open if they look like a sample of a larger set, as
 * user names do, and closed if they look like a fixed set, as the names of procedures do.
 */
export class Vocabulary<Next = never> {
  /** It holds at most one more than the largest fixed set. */
  readonly words = new Map<string, Word<Next>>();
  /** The largest fixed set under the default budget. */
  limit: number;
  readonly #room: Room;
  #uses = 0;
  #recentUses = 0;
  #usedOnce = 0;
  #wasOpen = false;
  /** For the last words of paths, who led to them and how often. */
  #endings: Map<string, { words: Set<Word<Next>>; uses: number }> | undefined;
  #sharedEndings = 0;
  #usesWithSharedEnding = 0;

  constructor(limit: number, room: Room) {
    this.limit = limit;
    this.#room = room;
  }

  /** Counts a value. It returns nothing for a new one if there is no room. */
  add(text: string, uses = 1): Word<Next> | undefined {
    this.#uses += uses;
    this.#recentUses += uses;
    let word = this.words.get(text);
    if (!word) {
      if (this.words.size > this.#maxWords) return undefined;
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
    if (ending.words.size < WORDS_SHARING && ending.words.add(word).size === WORDS_SHARING)
      this.#sharedEndings++;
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
    if (size <= trusted * this.#room.scale) return false;
    return size * this.#uses > this.#maxWords * (this.#uses - this.#usedOnce);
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
    this.#uses = this.#recentUses = this.#usedOnce = 0;
    this.#sharedEndings = this.#usesWithSharedEnding = 0;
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

  get #maxWords(): number {
    return this.limit + this.#room.spare;
  }

  #isSurelyOpen(trusted: number): boolean {
    const { size } = this.words;
    if (size > this.#maxWords) return true;
    // Words that lead to the same pages keep their names if the budget has room for every pair.
    if (size <= trusted || size * this.#sharedEndings <= this.#room.spare) return false;
    return this.#usesWithSharedEnding * 2 > this.#recentUses;
  }
}

export function isEstablished({ named }: Word<unknown>): boolean {
  return named >= ESTABLISHED;
}
