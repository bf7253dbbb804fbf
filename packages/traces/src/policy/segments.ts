/**
 * What a segment of a path is, by its shape alone:
 * - `id`: a value, such as a number, a hash, a date, an e-mail address or a long slug
 * - `reserved`: `login`, or another word that sites keep from their users
 * - `plain`: `invoices`
 * - `code`: `getUser` or `user.me`
 * - `mixed`: any other word, such as `reset-password` or `user12`
 * - `placeholder`: it is not learned, as `:file` and the separators in a name are not
 */
type Shape = 'id' | 'reserved' | 'plain' | 'code' | 'mixed' | 'placeholder';

export interface Segment {
  readonly text: string;
  readonly shape: Shape;
  /** It could be a word or a short random ID, as `html2pdf` and `xK3fab` could. */
  readonly isOdd?: boolean;
  /** The values of a segment with commas, which is how tRPC writes a batch of calls. */
  readonly batch?: readonly Segment[];
}

export const ID: Segment = { text: ':id', shape: 'id' };
const FILE: Segment = { text: ':file', shape: 'placeholder' };
export const MORE: Segment = { text: '*', shape: 'placeholder' };

/** A template ends with `/*` after this many segments. */
const MAX_DEPTH = 8;
const MAX_BATCH = 64;
export const MAX_WORD_LENGTH = 64;

const RESERVED = new Set(
  `about account admin api auth callback cart checkout create dashboard delete download edit export
  feed graphql health healthz help import list login logout me metrics new register search settings
  signin signup stats status update upload v1 v2 v3 webhook webhooks`.split(/\s+/),
);

const PLAIN = /^\p{Lu}?[\p{Ll}\p{Lo}\p{Lm}\p{M}]+$/u;
const DOTTED = /^[a-z_$]\w*(\.[a-z_$]\w*)+$/i;
export const CAMEL_CASE = /[a-z][A-Z][a-z]/;

/** Any other character, such as `@`, `%`, `=` or a space, comes from a value. */
const WORD = /^[_.$-]*\d?\p{L}[\p{L}\p{M}\d_.:~$-]*$/u;
/** Four digits in all, a separate number of three, or hexadecimal. */
const NUMBERED = /(\d\D*){4}|[_.:~-]\d{3}|^(?=.*\d)[\da-f]{5,}$|^[a-f]{8,}$/i;
/** A type and a token, as in `cus_NffrFeUfNV2Hib`. */
const PREFIXED = /^[a-z]{2,8}_(?=.*[A-Z])[a-zA-Z\d]{12,}$/;
/** Five words or more are a title. */
const SENTENCE = /^([^-]+-+){4}/;

/** Versions, abbreviations and the like, which would otherwise look random. */
const FAMILIAR =
  /(?<![a-z\d])(v\d\d?((alpha|beta)\d?)?|[a-z]{1,4}\d?|[a-z]\d\d?[a-z]|2fa)(?![a-z\d])/gi;
const PIECES = /[A-Z]?[a-z]+|[A-Z]+(?![a-z])|\d+(?=[a-zA-Z])/g;
const UNSPEAKABLE = /^.$|^[^aeiouy]+$|[^aeiouy]{6}|.{24}/i;
const RARE_PAIRS = /(?<!e)x[^aeiouy]|[jqvz][^aeiouy]|[^aeiouy][jqxz]/gi;
/** Capitals or digits where camel case would not put them. */
const UNTIDY = /^[A-Z]|[A-Z]{2}[a-z]|\d[a-zA-Z]|[A-Z]{5}/;

const STATIC_FILE =
  /.\.([cm]?js|css|(js|css)\.map|wasm|png|jpe?g|gif|svg|webp|avif|ico|woff2?|[ot]tf|eot|mp[34]|webm)$/i;

/** The segments of a path or a URL, without its origin, its query and its fragment. */
export function splitPath(target: string): string[] {
  const path = /^(?:\w+:\/\/[^/?#]*)?(\/[^?#]*)/.exec(target)?.[1] ?? '';
  return path.split('/').filter((text) => text !== '');
}

/** Gives the segments their shapes. */
export function readSegments(texts: readonly string[]): Segment[] {
  // A site has many static files, so they share a name for each top folder.
  const isFile = STATIC_FILE.test(texts.at(-1) ?? '');
  const segments = texts.slice(0, isFile ? Math.min(1, texts.length - 1) : MAX_DEPTH).map(read);
  if (isFile || texts.length > MAX_DEPTH) segments.push(isFile ? FILE : MORE);
  return segments;
}

function read(raw: string): Segment {
  // A session's ID may follow a semicolon.
  const text = decode(raw.includes(';') ? raw.slice(0, raw.indexOf(';')) : raw);
  if (!text.includes(',')) return readValue(text);
  const batch = [...new Set(text.split(',', MAX_BATCH))].map(readValue);
  return batch.includes(ID) ? ID : { ...batch[0]!, batch };
}

function decode(text: string): string {
  try {
    return text.includes('%') ? decodeURIComponent(text) : text;
  } catch {
    return text;
  }
}

export function readValue(text: string): Segment {
  if (RESERVED.has(text)) return { text, shape: 'reserved' };
  if (text.length > MAX_WORD_LENGTH || !WORD.test(text)) return ID;
  if (NUMBERED.test(text) || SENTENCE.test(text)) return ID;
  const unfamiliar = text.replace(FAMILIAR, '');
  const oddities = countOddities(unfamiliar);
  if (isRandom(text, oddities)) return ID;
  const isOdd = oddities >= 2 || UNTIDY.test(unfamiliar);
  if (DOTTED.test(text) || CAMEL_CASE.test(text)) return { text, shape: 'code', isOdd };
  return { text, shape: oddities < 2 && PLAIN.test(text) ? 'plain' : 'mixed', isOdd };
}

export function isRandom(
  text: string,
  oddities = countOddities(text.replace(FAMILIAR, '')),
): boolean {
  return (oddities >= 4 && text.length <= 6 * oddities) || (oddities >= 1 && PREFIXED.test(text));
}

/** Random text keeps changing between digits and cases, and its pieces cannot be spoken. */
function countOddities(text: string): number {
  let count = 0;
  for (const piece of text.match(PIECES) ?? [])
    count += Math.max(Number(UNSPEAKABLE.test(piece)), piece.match(RARE_PAIRS)?.length ?? 0);
  return count;
}
