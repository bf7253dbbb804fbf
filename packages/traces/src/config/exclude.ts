// Turns the patterns of `exclude`, as people write them, into those that `Exclusions` matches.
import { diag } from '@opentelemetry/api';
import {
  checkList,
  fail,
  itemsOf,
  parseEach,
  show,
  type Rule,
  type Source,
} from '@otel-reservoir/common';
import { KINDS, type Pattern } from '../policy/exclusions.ts';

type Note = Source['note'];

/** Spaces separate only paths and kinds. A span name may have some, as in `/chat receive`. */
const SEPARATOR =
  /(?<=(?:^|\s)(?:\*?\/|\^|https?:)\S*)[,;\s]+(?=\*?\/|\^|https?:|[A-Z]+ \/)|[,;\s]+(?=kind:)|(?<=kind:\w+)[,;\s]+/;
const METHOD = '(?:get|head|post|put|patch|delete|options)';
const LEADING_METHOD = new RegExp(`^(${METHOD})[\\s:]+/`, 'i');
/** `GET,HEAD /healthz`. Taken apart, its `GET` would match every request that has no route. */
const METHODS_AND_PATH = new RegExp(
  `(?<![^\\s,;"'[])(${METHOD}(?:\\s*[,|/]\\s*${METHOD})+)\\s+(/[^\\s,;"'\\]]*)`,
  'gi',
);
/** `/^\/health/i`, as it is written in JavaScript. */
const LITERAL = /^\/(\^.*|.*\\\/.*|.*\$)\/(i?)$/;
/** What no wildcard pattern or route has. Express's own routes may have `(.*)` or `(\d+)`. */
const REGULAR =
  /^\^|\$$|\||\\[./]|^\.\*|[^/]\/\.[*+]$|\.\+|\\[dw][+*](?!\))|\]\+|\[\d|^[^:]*[\w)/]\?$/;
/** Stray quotes or brackets, an attribute's name, a host, or a path that a Windows shell has rewritten. */
const UNLIKELY = /^[^\w/*]|["'`，]|[:=]\/|^[\w.-]+:\d+\//;

export function exclusions(): Rule<readonly Pattern[]> {
  return {
    parse(text, source) {
      const items = itemsOf(text.replace(METHODS_AND_PATH, eachMethod)).flatMap(split);
      const name = /[,;\n]|^\[/.test(text)
        ? undefined
        : items.find((one) => / [^/]+$|^[^A-Z ]+ /.test(one));
      if (name) source.note(`has the span name ${show(name)}. Put a comma after each pattern`);
      return parseEach(items, (item) => patternOf('exclude', item, source.note), source);
    },
    resolve(name, items) {
      const note: Note = (remark) => diag.warn(`otel-reservoir: ${name} ${remark}`);
      return checkList(name, items as Pattern[]).flatMap((item) => {
        if (item instanceof RegExp) return new RegExp(item, item.flags.replace(/[gy]/g, ''));
        if (typeof item !== 'string' || !item.trim()) fail(name, 'a pattern or a RegExp', item);
        return split(item).map((one) => patternOf(name, one, note));
      });
    },
  };
}

function eachMethod(_all: string, methods: string, path: string): string {
  return methods
    .replace(/\W*(\w+)/g, (_, method: string) => ` ${method.toUpperCase()} ${path}`)
    .trim();
}

function split(item: string): string[] {
  const text = item
    .replace(METHODS_AND_PATH, eachMethod)
    .trim()
    .replace(/^- /, '')
    .replace(LEADING_METHOD, (_all, verb: string) => `${verb.toUpperCase()} /`)
    .replace(/\bkind\s*[:=]\s*/gi, 'kind:')
    .replace(/\s*\|\s*/g, '|');
  return text.split(SEPARATOR).filter(Boolean);
}

function patternOf(name: string, text: string, note: Note): Pattern {
  if (text.startsWith('kind:') && !KINDS.has(text.toLowerCase()))
    fail(name, `one of ${[...KINDS.keys()].join(', ')}`, text);
  if (/\?\w+=/.test(text)) fail(name, 'a path without its query', text);
  // `/{a,b}` is a shell's way to write alternatives.
  const choices = /\{([^{}"]*[^\d{}"],[^{}]*)\}/.exec(text);
  if (choices) {
    const all = choices[1]!
      .split(',')
      .map((one) => fromWildcards(text.replace(choices[0], () => one.trim())));
    return new RegExp(all.join('|'));
  }
  if (LITERAL.test(text) || REGULAR.test(text)) return regularExpression(name, text);
  const plain = text.replace(/^https?:\/\/[^/]+(?=\/)/i, '');
  if (/^[^*]*\.\*$/.test(plain))
    note(`reads ${show(plain)} as a name with any extension. For any ending, leave out the dot`);
  else if (UNLIKELY.test(plain))
    note(`takes ${show(plain)} as it is, though no path looks like that`);
  else return plain;
  // In this form it gets no second note when the settings are checked again.
  return new RegExp(fromWildcards(plain));
}

/** One without an anchor must match a whole text. Each also matches itself, as it may be a route. */
function regularExpression(name: string, text: string): RegExp {
  const [, literal, flags] = LITERAL.exec(text) ?? [];
  try {
    const source = literal ?? (/^\^|\$$/.test(text) ? text : `^/?(?:${text})/?$`);
    return new RegExp(`${source}|^${escaped(text)}$`, flags);
  } catch {
    return fail(name, 'a valid regular expression', text);
  }
}

function fromWildcards(text: string): string {
  return `^/?${text.split(/\*+/).map(escaped).join('.*')}$`;
}

function escaped(text: string): string {
  return text.replace(/\W/g, '\\$&');
}
