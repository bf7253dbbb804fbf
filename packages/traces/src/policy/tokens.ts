// Reads the names that applications and libraries report: of spans, queues, jobs, errors and so on.
import { hide } from './name-table.ts';
import {
  CAMEL_CASE,
  ID,
  isRandom,
  MAX_WORD_LENGTH,
  MORE,
  readValue,
  type Segment,
} from './segments.ts';

const MAX_LENGTH = 256;
const MAX_SEGMENTS = 32;

/** It stands for an ID while a name is read. */
const BLANK = '\uFDD2';
const QUERY = /(\/[^\s/?#]*)[?#].*/s;
/** An e-mail address, an IPv6 or MAC address, or joined numbers as in a time or a position. */
const COMPOUND_ID =
  /[\w.+-]+(@|%40)[\w.-]+|\b[\da-fA-F]{1,4}(::?[\da-fA-F]{1,4}){3,}\b|\d+(([.:]|,-?)\d+){2,}Z?/g;
const PIECE = /[\p{L}\p{M}\d_-]+/gu;
const HEXADECIMAL = /(?<![a-z])(?=[a-f]*\d)(?=\d*[a-f])[\da-f]{7,}(?![a-z])/i;
/** The word in `import4711203`. */
const STEM = /^(?=.*[g-z])[a-z]{3,}(?=\d+$)/i;
const ADJACENT_IDS = new RegExp(`${BLANK}([-_.:]*${BLANK}|[-_.:]\\d+\\b)+`, 'g');
/** Splits at every space and mark of punctuation, and keeps it. */
const SEPARATOR = new RegExp(`([ -/:-@[-\`{-~${BLANK}])`);

/** A path, or a URL from its host on, and whatever follows it. */
const PATH = /(?<=^|[\s='"(]|:\/?)\/.*/s;
/** The ways to write a parameter, a wildcard or a pattern in a route. */
const PARAMETER = /\/[:[<$(^*]|[{\\]|\*$|[.-]:[a-z]/i;
const FILE_TYPE = /\.(json|xml|txt|html?|csv|pdf|ya?ml|php|ico|js|css|png|svg)$/;

/**
 * The words of a name and the separators between them, with `ID` for each value. A number of fewer
 * than `minDigits` is a word, as in `shard-7`, until the learner finds too many of them.
 */
export function readName(name: string, minDigits: number): Segment[] {
  const cleared = name
    .slice(0, MAX_LENGTH)
    .replace(QUERY, '$1')
    .replace(/\p{C}/gu, ' ')
    .replace(COMPOUND_ID, BLANK)
    .replace(PIECE, (piece) =>
      hasId(piece, minDigits) ? piece.replace(/[^_-]+/g, wordOrBlank) : piece,
    )
    .replace(ADJACENT_IDS, BLANK);
  const texts = cleared.split(SEPARATOR).filter((text) => text !== '');
  const segments = texts.slice(0, MAX_SEGMENTS).map(readToken);
  return texts.length > MAX_SEGMENTS ? [...segments, MORE] : segments;
}

export function hasParameter(route: string): boolean {
  return PARAMETER.test(route.replace(QUERY, '$1'));
}

/** Whether a path is made of words only, as a route without parameters is. */
export function isStatic(path: string): boolean {
  return path.split('/').every((segment) => {
    const word = segment.replace(FILE_TYPE, '').replace(/^\.|[-_]?\d{1,3}$/g, '');
    const read = readValue(word);
    return word === '' || (read !== ID && !read.isOdd && !/[.:~]/.test(word));
  });
}

/** Hides the path in a name's template, unless the name came with a route that has parameters. */
export function hidePath(template: string, name?: string): string {
  if (!template.includes('/')) return template;
  return template.replace(PATH, (path) =>
    path === '/' || (template === name && hasParameter(path)) ? path : hide(path),
  );
}

function hasId(piece: string, minDigits: number): boolean {
  if (piece.length > MAX_WORD_LENGTH) return true;
  const numbers = piece.match(/\d+/g);
  if (!numbers) return false;
  return (
    numbers.some(({ length }) => length >= minDigits) || HEXADECIMAL.test(piece) || isRandom(piece)
  );
}

/** Beside an ID, only a clear word is kept. Anything else may be a part of the ID. */
function wordOrBlank(text: string): string {
  const read = /\d|^.{1,2}$|^[a-fA-F]{4}$|[a-z][A-Z]$/.test(text)
    ? ID
    : readValue(text[0]!.toLowerCase() + text.slice(1));
  return read !== ID && !read.isOdd ? text : `${STEM.exec(text)?.[0] ?? ''}${BLANK}`;
}

function readToken(text: string): Segment {
  if (text === BLANK) return ID;
  if (SEPARATOR.test(text)) return { text, shape: 'placeholder' };
  if (/\d/.test(text)) return { text, shape: 'mixed', isOdd: !/\D/.test(text) || isRandom(text) };
  return { text, shape: CAMEL_CASE.test(text) ? 'code' : 'plain', isOdd: isRandom(text) };
}
