import { CAMEL_CASE, ID, LOCALE, MORE, type Segment } from './segments.ts';
import { isEstablished, Vocabulary, type Word } from './vocabulary.ts';

/** All is forgotten when this many positions and texts are held. */
const MAX_SIZE = 10_000;
const FORGET_MILLIS = 300_000;

/** The largest fixed set of words in one position, and of procedures or of templates in a branch. */
const MAX_WORDS = 48;
const MAX_NAMES = 256;

/**
 * How many values a position names before it asks whether they repeat. Each may be a user's name
 * and takes a stratum, so few are trusted once a minute has had many new templates.
 */
const TRUSTED_WORDS = 12;
const TRUSTED_WORDS_WHEN_BUSY = 3;
const BUSY_TEMPLATES_PER_MINUTE = 24;
const TRUSTED_NAMES = 40;

/**
 * A position has a vocabulary for each form of word, so that `/blog/archive` stands out among slugs.
 * If one is open, so are the later ones: where there is `ada`, there is also `ada-lovelace`. The
 * exception is reserved words, which are counted only to find the rarest call of a batch.
 */
const [PLAIN, MIXED, CODE, RESERVED] = [0, 1, 2, 3];

/** Many resources lead to the same verb, so that is no sign of a variable. */
const VERB =
  /^(list|all|get|find|search|query|detail|count|new|add|create|edit|update|save|delete)/;

/** A batch's name has at most this many calls. */
const MAX_NEW_IN_NAME = 4;

/** Where a segment stands in its path. */
interface Place {
  readonly isStart: boolean;
  readonly isLast: boolean;
  /** The path's last word, if it comes later. */
  readonly ending: string;
}

/** What follows one beginning of a template. */
class Position {
  readonly template: string;
  /** By form. It has holes, which `some` and `forEach` skip. */
  readonly vocabularies: Vocabulary<Position>[] = [];
  /** What follows `:id`, another placeholder or a batch of new words. */
  readonly placeholders = new Map<string, Position>();
  /** For the first segment of a template, the templates that begin with it. */
  branch: Vocabulary | undefined;
  /** For the start of a path, the same for paths of one segment, where a site has its slugs. */
  pages: Position | undefined;
  /** How many more IDs than words it has seen. */
  idSurplus = 0;
  hasOpened = false;
  endsTemplate = false;

  constructor(template: string) {
    this.template = template;
  }
}

/**
 * Learns templates such as `/repos/:id/:id/issues/:id` from paths. A segment is a variable if it
 * has the shape of an ID, or if its position's vocabulary is open. A new word anywhere else is named
 * at once, as it may be the rare endpoint.
 */
export class Templates {
  readonly #roots = new Map<string, Position>();
  /** How many positions and texts were left by the last forgetting, or have been added since. */
  #size = 0;
  #forgotAt = Date.now();
  #minute = 0;
  #newTemplates = 0;

  /** Learns from the segments that follow `prefix`, and returns their template, prefix included. */
  learn(prefix: string, segments: readonly Segment[]): string {
    this.#keepTime();
    let position = this.#roots.get(prefix);
    if (!position) this.#roots.set(prefix, (position = this.#position(prefix)));
    let first: Position | undefined;
    let lastWord = segments.length - 1;
    while (lastWord > 0 && !isWord(segments[lastWord]!)) lastWord--;
    const lastText = segments[lastWord]?.text ?? '';
    for (const [index, segment] of segments.entries()) {
      const isStart = !prefix && !first;
      const isLast = index === segments.length - 1;
      const ending = index < lastWord && !VERB.test(lastText) ? lastText : '';
      if (isStart && isLast) position = position.pages ??= this.#position(position.template);
      position = this.#step(position, segment, { isStart, isLast, ending });
      if (segment !== LOCALE) first ??= position;
    }
    if (first && first !== position && !this.#fitsBranch(first, position))
      position = this.#placeholder(first, MORE.text);
    if (!position.endsTemplate) this.#newTemplates++;
    position.endsTemplate = true;
    return position.template || '/';
  }

  /** The template that has been learned for these segments, if any. It learns nothing. */
  find(prefix: string, segments: readonly Segment[]): string | undefined {
    let position = this.#roots.get(prefix);
    for (const [index, segment] of segments.entries()) {
      if (index === segments.length - 1) position = position?.pages ?? position;
      if (!position) return undefined;
      const known = position.vocabularies.find((one) => one?.words.has(segment.text));
      const word = known?.words.get(segment.text);
      const isFixed = segment.shape === 'reserved' || !position.hasOpened;
      if (segment.shape === 'placeholder') position = position.placeholders.get(segment.text);
      else if (word && (isFixed || isEstablished(word))) position = word.next;
      else if (isId(segment, position) || position.hasOpened)
        position = position.placeholders.get(ID.text);
      else return undefined;
    }
    return position?.endsTemplate ? position.template || '/' : undefined;
  }

  #step(from: Position, segment: Segment, place: Place): Position {
    if (segment.shape === 'placeholder') return this.#placeholder(from, segment.text);
    if (segment === ID) from.idSurplus++;
    if (isId(segment, from)) return this.#placeholder(from, ID.text);
    from.idSurplus--;
    const values = segment.batch ?? [segment];
    const words = values.flatMap((value) => this.#word(from, value, place) ?? []);
    if (words.length === 0) return this.#variable(from);

    // A batch is named after its rarest call, or after all its new ones if it has several.
    const rarest = words.reduce((one, other) => (other.uses < one.uses ? other : one));
    const news = words.filter(({ uses }) => uses === 1).map(({ text }) => text);
    if (news.length > 1) return this.#placeholder(from, news.slice(0, MAX_NEW_IN_NAME).join());
    return (rarest.next ??= this.#position(`${from.template}/${rarest.text}`));
  }

  /** Counts a value, and returns its word unless it is a variable. */
  #word(from: Position, { text, shape }: Segment, place: Place): Word<Position> | undefined {
    const form = formOf(shape, place);
    const vocabulary = (from.vocabularies[form] ??= new Vocabulary(MAX_WORDS));
    const before = vocabulary.size;
    const word = vocabulary.add(text);
    if (word && place.ending) vocabulary.addEnding(word, place.ending);
    this.#size += vocabulary.size - before;
    if (!word || form === RESERVED) return word;
    // Only this tells procedures from names such as `ada.lovelace`.
    if (form === CODE && word.uses === 1 && CAMEL_CASE.test(text)) vocabulary.maxWords = MAX_NAMES;

    const isBusy = this.#newTemplates >= BUSY_TEMPLATES_PER_MINUTE;
    const trusted = isBusy ? TRUSTED_WORDS_WHEN_BUSY : TRUSTED_WORDS;
    const isOpen = from.vocabularies.some(
      (one, index) => index <= form && one.isOpen(index === CODE ? TRUSTED_NAMES : trusted),
    );
    if (!isOpen) word.named++;
    const stays = isEstablished(word) || (place.isStart && vocabulary.isDominant(word));
    return !isOpen || stays ? word : undefined;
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
    from.vocabularies.forEach((vocabulary, form) => {
      for (const { text, uses } of vocabulary.words.values()) {
        (into.vocabularies[form] ??= new Vocabulary(vocabulary.maxWords)).add(text, uses);
        this.#size++;
      }
    });
  }

  /** A tree of files or pages can have few values in each position, and yet very many templates. */
  #fitsBranch(first: Position, { template }: Position): boolean {
    const branch = (first.branch ??= new Vocabulary(MAX_NAMES));
    const word = branch.add(template);
    if (word?.uses === 1) this.#size++;
    if (!word) return false;
    if (branch.isOpen(TRUSTED_NAMES)) return isEstablished(word) || branch.isDominant(word);
    word.named++;
    return true;
  }

  #placeholder(from: Position, text: string): Position {
    let next = from.placeholders.get(text);
    if (!next) from.placeholders.set(text, (next = this.#position(`${from.template}/${text}`)));
    return next;
  }

  #position(template: string): Position {
    this.#size++;
    return new Position(template);
  }

  #keepTime(): void {
    const now = Date.now();
    const minute = Math.floor(now / 60_000);
    if (minute !== this.#minute) [this.#minute, this.#newTemplates] = [minute, 0];
    if (Math.abs(now - this.#forgotAt) >= FORGET_MILLIS) {
      this.#forgotAt = now;
      this.#size = 0;
      for (const root of this.#roots.values()) this.#size += forget(root);
    }
    if (this.#size < MAX_SIZE) return;
    this.#roots.clear();
    this.#size = 0;
  }
}

/** Returns how many positions and texts remain from here on. */
function forget(position: Position | undefined): number {
  if (!position) return 0;
  position.branch?.forget(TRUSTED_NAMES);
  let size = 1 + (position.branch?.size ?? 0) + forget(position.pages);
  for (const next of position.placeholders.values()) size += forget(next);
  position.vocabularies.forEach((vocabulary) => {
    vocabulary.forget(TRUSTED_WORDS);
    size += vocabulary.size;
    for (const { next } of vocabulary.words.values()) size += forget(next);
  });
  return size;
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
