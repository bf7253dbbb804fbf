// Receivers, servers and libraries quote what they were given. So all text that is not our own passes
// through `hideSecrets` before it is printed or reported: `messageOf` and `Warnings` see to that.
import { unescape } from 'node:querystring';
import { inspect } from 'node:util';
import { shared } from './ending.ts';

export const HEADER_VARIABLES: readonly string[] = ['', 'TRACES_', 'METRICS_', 'LOGS_'].map(
  (signal) => `OTEL_EXPORTER_OTLP_${signal}HEADERS`,
);

export const HEADER_FORM = 'the form is name=value, with commas between headers';

/** How Node and gRPC refuse a header. The rest of such a message is the header's text. */
const REFUSED =
  /(Header name must be|Invalid (character in header|value ".*" for header)|Metadata (key|string value) ").*/s;
const PUBLIC_HEADER = /^(content-|transfer-|accept|user-agent$|host$|connection$)/i;
const CREDENTIAL_NAME = /auth|key|token|secret|pass|sig|cookie/i;
/** A text of this length is not in a message by chance. */
const LONG = 8;
const LONG_PATH_SEGMENT = 16;
/** A token within a longer value, such as a DSN or `id:token`. */
const TOKEN = /[\w+-]{12,}/g;

interface Known {
  readonly given: Set<string>;
  /** Tokens may change with every request, and an answer can quote only those of its own. */
  ofLatestRequest: string[];
}

function known(): Known {
  return shared('secrets', () => ({ given: new Set(), ofLatestRequest: [] }));
}

/** Has a password or a salt hidden from now on. Anything but text is ignored. */
export function keepSecret(secret: unknown): void {
  if (typeof secret === 'string') known().given.add(secret);
}

export function keepSecretsOfUrl(url: string): void {
  for (const secret of inUrl(url)) keepSecret(secret);
}

export function keepSecretsOfHeaders(headers: object): void {
  for (const secret of inPairs(Object.entries(headers))) keepSecret(secret);
}

/** Has the credentials of the request that is being answered hidden, wherever they were set. */
export function keepSecretsOfRequest(headers: object, url = ''): void {
  known().ofLatestRequest = [...inPairs(Object.entries(headers)), ...inUrl(url)];
}

export function hideSecrets(text: string): string {
  const plain = [...known().given, ...known().ofLatestRequest, ...inVariables()];
  const forms = plain.flatMap((one) => [one, unescape(one), JSON.stringify(one).slice(1, -1)]);
  // All are found before any is replaced, because two may begin alike.
  const hidden = new Uint8Array(text.length + 1);
  for (const secret of new Set(forms.filter(Boolean))) mark(text, secret, hidden);
  return withoutMarked(text, hidden).replace(
    REFUSED,
    `a header is not valid. In ${HEADER_VARIABLES[0]}, ${HEADER_FORM}`,
  );
}

/** The error itself, or one with only its name and message if any of its fields or causes has a secret. */
export function withoutSecretFields(error: Error): Error {
  const whole = inspect(error, { depth: 4, maxStringLength: null, customInspect: false });
  if (hideSecrets(whole) === whole) return error;
  const clean = new Error(hideSecrets(String(error.message)));
  return Object.assign(clean, { name: error.name });
}

/** A short secret is hidden as a whole word. A long one is hidden even if the quote is cut short. */
function mark(text: string, secret: string, hidden: Uint8Array): void {
  const [start, isShort] = [secret.slice(0, LONG), secret.length < LONG];
  for (let at = text.indexOf(start); at >= 0; at = text.indexOf(start, at + 1)) {
    let end = at + start.length;
    while (end < text.length && text[end] === secret[end - at]) end++;
    if (!isShort || !/[a-z\d]/i.test(text.charAt(at - 1) + text.charAt(end)))
      hidden.fill(1, at, end);
  }
}

/** Puts `…` for each run of marked characters. `hidden` ends with an unmarked one. */
function withoutMarked(text: string, hidden: Uint8Array): string {
  let [shown, from] = ['', 0];
  for (let at; (at = hidden.indexOf(1, from)) >= 0; from = hidden.indexOf(0, at))
    shown += `${text.slice(from, at)}…`;
  return shown + text.slice(from);
}

function inVariables(): string[] {
  return Object.entries(process.env).flatMap(([name, value = '']) => {
    if (/^OTEL_\w+_(ENDPOINT|URL)$/.test(name)) return inUrl(value.trim());
    if (!HEADER_VARIABLES.includes(name)) return [];
    // A pair without a name may be a token by itself.
    const pairs = value.split(',').map((pair) => /^(?:([^=:]*)[=:])?(.*)/s.exec(pair)!);
    return inPairs(pairs.map(([, header = '', text]) => [header, unescape(text!)]));
  });
}

/** The words of headers or query parameters. A short one counts only under a credential's name. */
function inPairs(pairs: [name: string, value: unknown][]): string[] {
  return pairs.flatMap(([name, value]) => {
    if (PUBLIC_HEADER.test(name)) return [];
    const [, scheme, rest] = /^\s*(?:(Bearer|Basic|ApiKey) +)?(.*)/is.exec(String(value))!;
    const login = /basic|apikey/i.test(scheme ?? '') ? Buffer.from(rest!, 'base64').toString() : '';
    const words = [...rest!.split(/[\s,;"']+/), login.slice(login.indexOf(':') + 1)];
    words.push(...(rest!.match(TOKEN) ?? []));
    return words.filter(({ length }) => length >= LONG || CREDENTIAL_NAME.test(name));
  });
}

function inUrl(url: string): string[] {
  // A password need not be escaped as it should, so no parser can be trusted to find it.
  const [, user = '', password] = /^(?:\w+:\/\/)?([^:]*)(?::(.*))?@/s.exec(url) ?? [];
  const [path = '', query] = url.replace(/^\w+:\/\/[^/?]*/, '').split('?');
  return [
    password || user,
    password ? Buffer.from(unescape(`${user}:${password}`)).toString('base64') : '',
    ...path.split('/').filter(({ length }) => length >= LONG_PATH_SEGMENT),
    ...inPairs([...new URLSearchParams(query)]),
  ];
}
