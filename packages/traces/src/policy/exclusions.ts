import { SpanKind, type Attributes } from '@opentelemetry/api';

/** What is known of a span from its start. */
export interface SpanStart {
  readonly name: string;
  readonly kind: SpanKind;
  readonly attributes: Attributes;
  readonly parentSpanContext?: unknown;
}

const KINDS = new Map([
  ['kind:internal', SpanKind.INTERNAL],
  ['kind:server', SpanKind.SERVER],
  ['kind:client', SpanKind.CLIENT],
  ['kind:producer', SpanKind.PRODUCER],
  ['kind:consumer', SpanKind.CONSUMER],
]);

/** The `exclude` option: patterns for routes, paths and span names, and kinds of parentless spans. */
export class Exclusions {
  readonly #kinds: SpanKind[];
  /** Each pattern as the texts between its wildcards. */
  readonly #patterns: string[][];

  constructor(patterns: readonly string[]) {
    const kindOf = (pattern: string): SpanKind | undefined => KINDS.get(pattern.toLowerCase());
    this.#kinds = patterns.flatMap((pattern) => kindOf(pattern) ?? []);
    this.#patterns = patterns
      .filter((one) => kindOf(one) === undefined)
      .map((one) => one.split('*'));
  }

  /** Looks at a part's root, and at the routes that a framework puts on server spans below it. */
  excludes(root: SpanStart, spans: readonly SpanStart[]): boolean {
    if (!root.parentSpanContext && this.#kinds.includes(root.kind)) return true;
    const { name, attributes } = root;
    const target = attributes['url.path'] ?? attributes['http.target'];
    const path = typeof target === 'string' ? target.split('?', 1)[0] : undefined;
    if (this.#matches(name) || this.#matches(path) || this.#matches(attributes['http.route']))
      return true;
    return spans.some(
      (span) => span.kind === SpanKind.SERVER && this.#matches(span.attributes['http.route']),
    );
  }

  #matches(text: unknown): boolean {
    return typeof text === 'string' && this.#patterns.some((pieces) => matches(pieces, text));
  }
}

/** A regular expression could be made to backtrack by a caller's path. This cannot. */
function matches(pieces: readonly string[], text: string): boolean {
  const [first, last] = [pieces[0]!, pieces[pieces.length - 1]!];
  if (pieces.length === 1) return text === first;
  let from = text.startsWith(first) ? first.length : -1;
  for (let i = 1; i < pieces.length - 1 && from >= 0; i++) {
    const found = text.indexOf(pieces[i]!, from);
    from = found < 0 ? -1 : found + pieces[i]!.length;
  }
  return from >= 0 && text.length - last.length >= from && text.endsWith(last);
}
