/** A reported route that may be only the beginning of a request's path. */
export interface Mount {
  /** The route without its wildcard: `/api` for `/api/*`, and '' for `/`. */
  readonly prefix: string;
  /** The prefix's segments in lower case, with '' for a parameter. */
  readonly segments: readonly string[];
}

export const NO_MOUNT: Mount = { prefix: '', segments: [] };

/** The ways to write "and all the rest": `*`, `{*rest}`, `(.*)`, `:rest+`, `{rest*}` and `[...rest]`. */
const REST =
  /\{?\/?\{?\*+\w*\}?$|\/\(\.[*+]\)\??$|\/:\w+(\*|\+|\(\.?\*\)\*?)$|\/\{\w+\*\}$|\/\[\[?\.\.\.\w+\]\]?$/;
/** tRPC's adapters take the procedure as one parameter. */
const PROCEDURE = /(?<=\/trpc)\/(:\w+|\[\w+\])$/;
const LITERAL = /^[\w.~@-]+$/;
const PARAMETER = /^(:\w+|\{\w+\}|\[\w+\])$/;

/** It returns nothing for a route whose length is unknown, such as one with an optional part. */
export function mountOf(route: string): Mount | undefined {
  const beginning = route.replace(REST, '').replace(PROCEDURE, '');
  const texts = beginning.split('/').filter((text) => text !== '');
  if (!texts.every((text) => LITERAL.test(text) || PARAMETER.test(text))) return undefined;
  const segments = texts.map((text) => (LITERAL.test(text) ? text.toLowerCase() : ''));
  // A longer path is as likely to have a base path in front, and nothing here could tell.
  if (beginning === route && texts.length > 0 && !segments.some(Boolean)) return undefined;
  return { prefix: texts.map((text) => `/${text}`).join(''), segments };
}

/** A quick test that allocates nothing. It is true of every path that `restOf` finds a rest of. */
export function mayGoBeyond({ prefix, segments }: Mount, target: string): boolean {
  if (target === prefix) return false;
  let slash = 0;
  for (let i = 0; i < segments.length && slash >= 0; i++) slash = target.indexOf('/', slash + 1);
  return slash >= 0;
}

/** The segments of a path that follow the mount. There are none if the path is not below it. */
export function restOf({ segments }: Mount, texts: readonly string[]): string[] {
  const isBelow = segments.every((one, i) => one === '' || one === texts[i]?.toLowerCase());
  return isBelow ? texts.slice(segments.length) : [];
}
