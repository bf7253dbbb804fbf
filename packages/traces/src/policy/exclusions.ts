import { SpanKind, type Attributes } from '@opentelemetry/api';

/** What is known of a span from its start. */
export interface SpanStart {
  readonly name: string;
  readonly kind: SpanKind;
  readonly attributes: Attributes;
  readonly parentSpanContext?: unknown;
}

export type Pattern = string | RegExp;

/** A text pattern is held as the pieces between its wildcards. */
type Matcher = readonly string[] | RegExp;

export const KINDS = new Map([
  ['kind:internal', SpanKind.INTERNAL],
  ['kind:server', SpanKind.SERVER],
  ['kind:client', SpanKind.CLIENT],
  ['kind:producer', SpanKind.PRODUCER],
  ['kind:consumer', SpanKind.CONSUMER],
]);

/** A caller's path could make a regular expression backtrack, so none sees a longer text. */
const MAX_REGULAR_LENGTH = 256;

/** The `exclude` option: patterns for routes, paths and span names, and kinds of parentless spans. */
export class Exclusions {
  readonly #kinds: SpanKind[] = [];
  readonly #names: Matcher[] = [];
  readonly #paths: { method: string | undefined; matcher: Matcher }[] = [];

  constructor(patterns: readonly Pattern[]) {
    for (const pattern of patterns) {
      const kind = KINDS.get(String(pattern).toLowerCase());
      if (kind !== undefined) this.#kinds.push(kind);
      else if (typeof pattern === 'string') this.#addText(pattern);
      else {
        this.#names.push(pattern);
        this.#paths.push({ method: undefined, matcher: pattern });
      }
    }
  }

  /** Looks at a part's root, and at the routes that a framework puts on server spans below it. */
  excludes(root: SpanStart, spans: readonly SpanStart[]): boolean {
    if (!root.parentSpanContext && this.#kinds.includes(root.kind)) return true;
    const { name, attributes } = root;
    if (this.#names.some((matcher) => matches(matcher, name))) return true;
    const target = attributes['url.path'] ?? attributes['http.target'];
    const path = typeof target === 'string' ? target.split('?', 1)[0] : undefined;
    if (this.#hasPath(root, path) || this.#hasPath(root, attributes['http.route'])) return true;
    return spans.some(
      (span) => span.kind === SpanKind.SERVER && this.#hasPath(span, span.attributes['http.route']),
    );
  }

  /** As a path, a pattern may have a method in front, and its outer slashes are optional. */
  #addText(pattern: string): void {
    this.#names.push(pattern.split('*'));
    const [, method, path = pattern] = /^([A-Z]+) (\/.*)$/.exec(pattern) ?? [];
    const rooted = path.replace(/^(?![/*])/, '/');
    for (const text of new Set([path, rooted, rooted.replace(/(?<=.)\/$/, '')]))
      this.#paths.push({ method, matcher: text.split('*') });
  }

  #hasPath({ attributes }: SpanStart, path: unknown): boolean {
    if (typeof path !== 'string') return false;
    const used = attributes['http.request.method'] ?? attributes['http.method'];
    return this.#paths.some(
      ({ method = used, matcher }) => method === used && matches(matcher, path),
    );
  }
}

function matches(matcher: Matcher, text: string): boolean {
  if (matcher instanceof RegExp) return text.length <= MAX_REGULAR_LENGTH && matcher.test(text);
  const [first, last] = [matcher[0]!, matcher[matcher.length - 1]!];
  if (matcher.length === 1) return text === first;
  let from = text.startsWith(first) ? first.length : -1;
  for (let i = 1; i < matcher.length - 1 && from >= 0; i++) {
    const found = text.indexOf(matcher[i]!, from);
    from = found < 0 ? -1 : found + matcher[i]!.length;
  }
  return from >= 0 && text.length - last.length >= from && text.endsWith(last);
}
