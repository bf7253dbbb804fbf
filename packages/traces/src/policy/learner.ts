import { copyOf } from './names.ts';
import { CAMEL_CASE, ID, MORE, type Segment } from './segments.ts';
import { readName } from './tokens.ts';
import { isEstablished, Vocabulary, type Room, type Word } from './vocabulary.ts';

/** The limits below are for this budget. They grow with a larger one, up to the largest. */
const DEFAULT_BUDGET = 100;
const LARGEST_BUDGET = 10_000;

/** The least used is forgotten when this many positions and texts are held, and 10 more for each spare place. */
const MAX_SIZE = 10_000;
const FORGET_MILLIS = 300_000;

/** The largest fixed set of words in one position of a path, and of any other names. */
const MAX_WORDS = 48;
const MAX_NAMES = 256;

/**
 * How many values a position names before it asks whether they repeat. Each may be a user's name
 * and takes a stratum, so few are trusted once a minute has had many new templates. Names that an
 * application reported are seldom values, so they are trusted while the budget has room for them.
 */
const TRUSTED_WORDS = 12;
const TRUSTED_WORDS_WHEN_BUSY = 3;
const BUSY_TEMPLATES_PER_MINUTE = 24;
const TRUSTED_NAMES = 40;
const TRUSTED_REPORTED = 80;

/**
 * A position has a vocabulary for each form of word, so that `/blog/archive` stands out among slugs.
 * If one in a path is open, so are the later ones: where there is `ada`, there is also `ada-lovelace`.
 * The exception is reserved words, which are counted only to find the rarest call of a batch.
 */
const [PLAIN, MIXED, CODE, RESERVED] = [0, 1, 2, 3];

/** Many resources lead to the same verb, so that is no sign of a variable. */
const VERB =
  /^(list|all|get|find|search|query|detail|count|new|add|create|edit|update|save|delete)/;

/** A batch's name has at most this many calls. */
const MAX_NEW_IN_NAME = 4;

/** A template, and how often it has come. */
export interface Learned {
  readonly text: string;
  uses: number;
  /** It is the name as it came, and all its words keep their names. A caller may remember it. */
  readonly isSettled?: boolean;
}

/** Where a segment stands in its path. */
interface Place {
  /** It begins a path or a name, or follows a space. */
  readonly isStart: boolean;
  readonly isLast: boolean;
  /** The path's last word, if it comes later. */
  readonly ending: string;
}

/** What follows one beginning of a template. */
class Position {
  readonly text: string;
  /** What stands before each segment: `/` in a path, and nothing in a name. */
  readonly glue: string;
  uses = 0;
  /** By form. It has holes, which `some` and `forEach` skip. */
  readonly vocabularies: Vocabulary<Position>[] = [];
  /** What follows `:id`, another placeholder or a batch of new words. */
  readonly placeholders = new Map<string, Position>();
  /** For the first word of a path or a name: the templates that begin with it, and their beginnings by depth. */
  readonly branches: Vocabulary[] = [];
  /** For the start of a path, the same for paths of one segment, where a site has its slugs. */
  pages: Position | undefined;
  /** For the start of a source's names, those that need no more reading. */
  settled: Map<string, Learned> | undefined;
  /** How many more IDs than words it has seen. */
  idSurplus = 0;
  hasOpened = false;
  endsTemplate = false;

  constructor(text: string, glue: string) {
    this.text = text;
    this.glue = glue;
  }
}

/** A batch is named after its rarest call, or after all its new ones if it has several. */
export function nameOfBatch(calls: readonly Learned[]): string {
  const news = calls.filter(({ uses }) => uses === 1).map(({ text }) => text);
  if (news.length > 1) return news.slice(0, MAX_NEW_IN_NAME).join();
  return calls.reduce((one, other) => (other.uses < one.uses ? other : one)).text;
}

/**
 * Learns templates such as `/repos/:id/:id/issues/:id` from paths, and `orders.new.:id` from other
 * names. A segment is a variable if it has the shape of an ID, or if its position's vocabulary is
 * open. A new word anywhere else is named at once, as it may be the rare endpoint.
 */
export class Learner {
  budget = DEFAULT_BUDGET;
  /** By mount point for paths, and by source for other names. */
  readonly #roots = new Map<string, Position>();
  readonly #room: Room = { scale: 1, spare: 0 };
  /** How many positions and texts were left by the last forgetting, or have been added since. */
  #size = 0;
  #forgotAt = Date.now();
  #minute = 0;
  #newTemplates = 0;

  /** Learns from a reported name. Each source, such as `job`, has vocabularies of its own. */
  name(source: string, text: string, minDigits = 4): Learned {
    const settled = this.#roots.get(source)?.settled?.get(text);
    if (settled) {
      settled.uses++;
      return settled;
    }
    const root = this.#root(source, '');
    let [position, isStart, isSettled] = [root, true, true];
    const steps: Position[] = [];
    for (const segment of readName(text, minDigits)) {
      const from = position;
      position = this.#step(from, segment, { isStart, isLast: true, ending: '' });
      if (steps.length > 0 || segment.shape !== 'placeholder') steps.push(position);
      isStart ||= segment.text === ' ';
      if (segment.shape === 'placeholder') continue;
      const word = wordAt(from, segment);
      isSettled &&= word !== undefined && isEstablished(word);
      isStart = false;
    }
    if (steps.length > 1) position = this.#fit(steps, TRUSTED_REPORTED);
    if (!isSettled || position.text !== text) return position;
    const learned = { text: position.text, uses: position.uses, isSettled };
    (root.settled ??= new Map()).set(copyOf(text), learned);
    this.#size++;
    return learned;
  }

  /** Learns from the segments that follow a mount point, and returns their template. */
  path(mount: string, segments: readonly Segment[]): string {
    let position = this.#root(mount, '/');
    const steps: Position[] = [];
    const lastWord = segments.findLastIndex(isWord);
    const lastText = segments[lastWord]?.text ?? '';
    for (const [index, segment] of segments.entries()) {
      const isStart = !mount && index === 0;
      const isLast = index === segments.length - 1;
      const ending = index < lastWord && !VERB.test(lastText) ? lastText : '';
      if (isStart && isLast) position = used((position.pages ??= this.#position('', '/')));
      steps.push((position = this.#step(position, segment, { isStart, isLast, ending })));
    }
    if (steps.length > 1) position = this.#fit(steps, TRUSTED_NAMES);
    if (!position.endsTemplate) this.#newTemplates++;
    position.endsTemplate = true;
    return position.text || '/';
  }

  /** The template that has been learned for these segments, if any. It learns nothing. */
  find(mount: string, segments: readonly Segment[]): string | undefined {
    let position = this.#roots.get(mount);
    if (segments.length === 1) position = position?.pages ?? position;
    for (const segment of segments) {
      if (!position) return undefined;
      const word = wordAt(position, segment);
      const isFixed = segment.shape === 'reserved' || !position.hasOpened;
      if (segment.shape === 'placeholder') position = position.placeholders.get(segment.text);
      else if (word && (isFixed || isEstablished(word))) position = word.next;
      else if (isId(segment, position) || position.hasOpened)
        position = position.placeholders.get(ID.text);
      else return undefined;
    }
    return position?.endsTemplate ? position.text || '/' : undefined;
  }

  #root(key: string, glue: string): Position {
    this.#keepBounds();
    let root = this.#roots.get(key);
    if (!root) this.#roots.set(key, (root = this.#position('', glue)));
    return used(root);
  }

  #step(from: Position, segment: Segment, place: Place): Position {
    if (segment.shape === 'placeholder') return this.#placeholder(from, segment.text);
    if (segment === ID) from.idSurplus++;
    if (isId(segment, from)) return this.#placeholder(from, ID.text);
    from.idSurplus--;
    const values = segment.batch ?? [segment];
    const words = values.flatMap((value) => this.#word(from, value, place) ?? []);
    if (words.length === 0) return this.#variable(from);
    const name = words.length > 1 ? nameOfBatch(words) : words[0]!.text;
    const word = words.find(({ text }) => text === name);
    if (!word) return this.#placeholder(from, name);
    return used((word.next ??= this.#position(from.text + from.glue + name, from.glue)));
  }

  /** Counts a value, and returns its word unless it is a variable. */
  #word(from: Position, { text, shape }: Segment, place: Place): Word<Position> | undefined {
    const form = formOf(shape, place);
    const isPath = from.glue !== '';
    const vocabulary = (from.vocabularies[form] ??= new Vocabulary(
      isPath ? MAX_WORDS : MAX_NAMES,
      this.#room,
    ));
    const before = vocabulary.size;
    const word = vocabulary.add(text);
    if (word && place.ending) vocabulary.addEnding(word, place.ending);
    this.#size += vocabulary.size - before;
    if (!word || form === RESERVED) return word;
    // Only this tells procedures from names such as `ada.lovelace`.
    if (form === CODE && word.uses === 1 && CAMEL_CASE.test(text)) vocabulary.limit = MAX_NAMES;

    const isOpen = isPath ? this.#isOpen(from, form) : vocabulary.isOpen(TRUSTED_REPORTED);
    if (!isOpen) word.named++;
    // In a reported name, such a word stays named, so that a flood cannot take a quiet job's name.
    const leads = place.isStart && (vocabulary.isDominant(word) || (!isPath && word.named > 0));
    return !isOpen || leads || isEstablished(word) ? word : undefined;
  }

  #isOpen({ vocabularies }: Position, form: number): boolean {
    const isBusy = this.#newTemplates >= BUSY_TEMPLATES_PER_MINUTE + this.#room.spare;
    const trusted = isBusy ? TRUSTED_WORDS_WHEN_BUSY : TRUSTED_WORDS;
    return vocabularies.some(
      (one, index) => index <= form && one.isOpen(index === CODE ? TRUSTED_NAMES : trusted),
    );
  }

  /** The first time, what followed the words is handed on, so that it need not be learned again. */
  #variable(from: Position): Position {
    const variable = this.#placeholder(from, ID.text);
    if (!from.hasOpened) {
      from.hasOpened = true;
      from.vocabularies.forEach((vocabulary, form) => {
        if (form === RESERVED || !vocabulary.isOpen(TRUSTED_WORDS_WHEN_BUSY)) return;
        for (const word of vocabulary.words.values())
          if (word.next && !isEstablished(word)) this.#absorb(variable, word.next);
      });
    }
    return variable;
  }

  #absorb(into: Position, from: Position): void {
    // In a name, a separator stands before the next word.
    if (!from.glue)
      for (const [text, next] of from.placeholders)
        this.#absorb(this.#placeholder(into, text), next);
    from.vocabularies.forEach((vocabulary, form) => {
      for (const { text, uses } of vocabulary.words.values()) {
        (into.vocabularies[form] ??= new Vocabulary(vocabulary.limit, this.#room)).add(text, uses);
        this.#size++;
      }
    });
  }

  /**
   * A tree of pages, or an ID in several pieces, can have few values in each position and yet more
   * templates than there is room for. A template is then cut where the tree becomes too wide.
   */
  #fit(steps: readonly Position[], trusted: number): Position {
    const { branches } = steps[0]!;
    const whole = (branches[0] ??= new Vocabulary(MAX_NAMES, this.#room));
    if (this.#fits(whole, steps.at(-1)!, trusted)) return steps.at(-1)!;
    for (let depth = 1; depth < steps.length; depth++) {
      const branch = (branches[depth] ??= new Vocabulary(MAX_WORDS, this.#room));
      if (!this.#fits(branch, steps[depth]!, TRUSTED_WORDS_WHEN_BUSY))
        return this.#placeholder(steps[depth - 1]!, MORE.text);
    }
    return steps.at(-1)!;
  }

  #fits(branch: Vocabulary, { text }: Position, trusted: number): boolean {
    const word = branch.add(text);
    if (word?.uses === 1) this.#size++;
    if (!word) return false;
    if (branch.isOpen(trusted)) return isEstablished(word) || branch.isDominant(word);
    word.named++;
    return true;
  }

  #placeholder(from: Position, text: string): Position {
    let next = from.placeholders.get(text);
    if (!next)
      from.placeholders.set(text, (next = this.#position(from.text + from.glue + text, from.glue)));
    return used(next);
  }

  #position(text: string, glue: string): Position {
    this.#size++;
    return new Position(text, glue);
  }

  #keepBounds(): void {
    const budget = Math.min(Math.max(this.budget, DEFAULT_BUDGET), LARGEST_BUDGET);
    this.#room.scale = budget / DEFAULT_BUDGET;
    this.#room.spare = budget - DEFAULT_BUDGET;
    const now = Date.now();
    const minute = Math.floor(now / 60_000);
    if (minute !== this.#minute) [this.#minute, this.#newTemplates] = [minute, 0];
    if (Math.abs(now - this.#forgotAt) >= FORGET_MILLIS) {
      this.#forgotAt = now;
      this.#size = sweepAll(this.#roots, forgetUnused);
    }
    const most = MAX_SIZE + 10 * this.#room.spare;
    if (this.#size >= most) while (this.#size > most / 2) this.#size = sweepAll(this.#roots, fade);
  }
}

/** What a sweep does to a position. It returns whether the position stays. */
type Visit = (position: Position) => boolean;

function forgetUnused({ branches, vocabularies }: Position): boolean {
  branches.forEach((branch) => branch.forget(TRUSTED_NAMES));
  vocabularies.forEach((vocabulary) => vocabulary.forget(TRUSTED_WORDS));
  return true;
}

function fade(position: Position): boolean {
  for (const [text, learned] of position.settled ?? []) {
    // Settled names are used without a visit to their root.
    position.uses = Math.max(position.uses, learned.uses);
    if ((learned.uses /= 2) < 1) position.settled!.delete(text);
  }
  return (position.uses /= 2) >= 1;
}

/** Returns how many positions and texts remain from here on, which is 0 if this position goes. */
function sweep(position: Position | undefined, stays: Visit): number {
  if (!position || !stays(position)) return 0;
  const pages = sweep(position.pages, stays);
  if (!pages) position.pages = undefined;
  let size = 1 + pages + (position.settled?.size ?? 0) + sweepAll(position.placeholders, stays);
  position.branches.forEach((branch) => (size += branch.size));
  position.vocabularies.forEach((vocabulary) => {
    size += vocabulary.size;
    for (const word of vocabulary.words.values()) {
      const below = sweep(word.next, stays);
      if (!below) word.next = undefined;
      size += below;
    }
  });
  return size;
}

function sweepAll(positions: Map<string, Position>, stays: Visit): number {
  let size = 0;
  for (const [key, position] of positions) {
    const below = sweep(position, stays);
    if (!below) positions.delete(key);
    size += below;
  }
  return size;
}

function used(position: Position): Position {
  position.uses++;
  return position;
}

function wordAt({ vocabularies }: Position, { text }: Segment): Word<Position> | undefined {
  return vocabularies.find((one) => one?.words.has(text))?.words.get(text);
}

function formOf(shape: Segment['shape'], { isLast }: Place): number {
  if (shape === 'code') return isLast ? CODE : MIXED;
  return shape === 'plain' ? PLAIN : shape === 'reserved' ? RESERVED : MIXED;
}

function isWord({ shape }: Segment): boolean {
  return shape !== 'id' && shape !== 'placeholder';
}

function isId(segment: Segment, { idSurplus }: Position): boolean {
  return segment === ID || (segment.isOdd === true && idSurplus > 0);
}
