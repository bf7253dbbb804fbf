const KNOWN_PATH = /(\/v1\/traces|\/api\/v2\/spans)\/?$/;

/** An endpoint without what could be a secret: credentials, a query, or a path of the user's own. */
export function withoutSecrets(endpoint: string): string {
  const hasScheme = /^[a-z]+:\/\//i.test(endpoint);
  const text = hasScheme ? endpoint : `grpc://${endpoint}`;
  if (!URL.canParse(text)) return 'an endpoint that is not a URL';
  const { protocol, host, pathname, search, hash } = new URL(text);
  const known = KNOWN_PATH.exec(pathname)?.[0] ?? '';
  const path = (pathname.length - known.length > 1 ? '/…' : '') + known;
  // A password with an unescaped `/`, `?` or `#` in it is read as the port.
  const misread = (pathname + search + hash).includes('@');
  return (hasScheme ? `${protocol}//` : '') + (misread ? '…' : host) + path;
}
