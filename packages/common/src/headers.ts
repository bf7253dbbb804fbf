// Headers hold credentials, and errors quote them. Nothing that is printed may.

export const HEADER_VARIABLES: readonly string[] = ['', 'TRACES_', 'METRICS_', 'LOGS_'].map(
  (signal) => `OTEL_EXPORTER_OTLP_${signal}HEADERS`,
);

export const HEADER_FORM = 'the form is name=value, with commas between headers';

/** How Node and gRPC refuse a header. The rest of such a message is the header's text. */
const REFUSED =
  /(Header name must be|Invalid (character in header|value ".*" for header)|Metadata (key|string value) ").*/s;
/** A shorter word, such as "Bearer", is no credential, and may well be part of a message. */
const LONG_WORDS = /[^\s,;:=]{8,}/g;

/** The text without a header that was refused, and without the values that a receiver may echo. */
export function hideHeaders(text: string): string {
  let rest = text.replace(
    REFUSED,
    `a header is not valid. In ${HEADER_VARIABLES[0]}, ${HEADER_FORM}`,
  );
  for (const variable of HEADER_VARIABLES) {
    const values = (process.env[variable] ?? '').replace(/(^|,)\s*[\w-]+\s*[=:]/g, ' ');
    const decoded = values.replace(/%([\da-f]{2})/gi, (_, hex: string) =>
      String.fromCharCode(parseInt(hex, 16)),
    );
    for (const word of decoded.match(LONG_WORDS) ?? []) rest = rest.replaceAll(word, '…');
  }
  return rest;
}

/** The error itself, or one without its stack and cause if it quotes a header. */
export function withoutHeaders(error: Error): Error {
  const message = hideHeaders(String(error.message));
  return message === String(error.message) ? error : new Error(message);
}
